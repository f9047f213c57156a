import { times } from '../../../lists';
import { best } from '../../../numbers';
import type { Thumbnail } from './thumbnail';
import type { LogColours } from './log-colours';

/** Standard errors that are taken off a measured correlation, so that noise gives none. */
const BEYOND_CHANCE = 4;
const BLACKS_TRIED = 33;

/** In a grey scene, a primary above the black level is green above it times a gain. */
interface GreyLine {
  black: number;
  gain: number;
  /** The sum of the squares by which the cells miss it. */
  misfit: number;
}

/** Returns a function that gives the best line for a black level. */
function greyLines(plane: Float32Array, green: Float32Array, clipped: Uint8Array): (black: number) => GreyLine {
  const sums = { count: 0, x: 0, y: 0, xx: 0, xy: 0, yy: 0 };
  for (let at = 0; at < plane.length; at++) {
    if (clipped[at]) continue;
    sums.count++;
    sums.x += green[at];
    sums.y += plane[at];
    sums.xx += green[at] * green[at];
    sums.xy += green[at] * plane[at];
    sums.yy += plane[at] * plane[at];
  }
  return black => {
    const above = (product: number, a: number, b: number): number =>
      product - black * (a + b) + sums.count * black ** 2;
    const xy = above(sums.xy, sums.x, sums.y);
    const gain = xy / above(sums.xx, sums.x, sums.x) || 0;
    return { black, gain, misfit: above(sums.yy, sums.y, sums.y) - gain * xy };
  };
}

/**
 * The grey lines of red and blue, at the black level that fits both best. That lies from zero up to the darkest cells.
 */
function sensorLines({ planes: [red, green, blue] }: Thumbnail, { clipped, black }: LogColours): GreyLine[] {
  const fits = [red, blue].map(plane => greyLines(plane, green, clipped));
  const pairs = times(BLACKS_TRIED, index => fits.map(fit => fit((black * index) / (BLACKS_TRIED - 1))));
  return best(pairs, ([a, b]) => -(a.misfit + b.misfit));
}

/** The part of the mean square that cells share with those `apart` from them, which noise and edges do not have. */
function sharedSquare(values: Float32Array, apart: number): number {
  let products = 0;
  let squares = 0;
  for (let at = apart; at < values.length; at++) {
    products += values[at] * values[at - apart];
    squares += values[at] * values[at];
  }
  return Math.max(0, products - (BEYOND_CHANCE * squares) / Math.sqrt(values.length)) / values.length;
}

/** How far red and blue depart from those of a grey scene, as a share of green's mean level. */
export function colourfulness(thumbnail: Thumbnail, logColours: LogColours, isBalanced: boolean): number {
  const [red, green, blue] = thumbnail.planes;
  const lines = isBalanced ? undefined : sensorLines(thumbnail, logColours);
  const [a, b] = [red, blue].map((plane, index) => {
    const { black = 0, gain = 1 } = lines?.[index] ?? {};
    const residuals = new Float32Array(plane.length);
    for (let at = 0; at < plane.length; at++)
      if (!logColours.clipped[at]) residuals[at] = plane[at] - black - gain * (green[at] - black);
    return sharedSquare(residuals, 2 * thumbnail.width + 2);
  });
  return Math.sqrt(a + b) / logColours.level;
}
