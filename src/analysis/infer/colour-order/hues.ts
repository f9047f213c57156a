// Which hues natural scenes have more of than their twins with red and blue exchanged.

import { pause, type ByteSource } from '../../../decode/byte-source';
import type { LogColours } from './log-colours';

/** The hue circle is cut into this many steps from green to magenta, on the side of red and on that of blue. */
const STEPS = 8;

/**
 * Natural log-odds for each e-fold by which a hue outweighs its mirror image, from yellow-green to crimson. The mirror
 * images run from sea green to violet.
 *
 * From a ridge logistic regression on the tuning part's colour captures and their crops, and on 124 photographs: the
 * tuning part's Kodak ones and 108 from Debian's opencv-doc, python3-skimage and wallpaper packages. Each photograph
 * was cropped 20 ways: 10 through five cameras' colour matrices under lights from tungsten to shade, with shading,
 * clipping and noise, and 10 as pictures with errors of white balance. One in eight was turned over or on its side.
 */
const WEIGHTS = {
  /** Strong colours are foliage, wood, skin and red paint more often than their mirror images. */
  vivid: [-0.08, 0.42, 0.35, 0.17, 0.32, 0.49, 0.23],
  /** The sky is above. */
  upper: [-0.2, 0.16, -0.5, -0.39, -0.28, 0.37, 0.06],
  /** Yellow and orange surfaces are light, while blue ones are dark. */
  bright: [0.16, 0.49, 0.33, 0.2, -0.23, 0.16, 0.21],
};

/** Hues are counted over one cell in this many. */
const SPARSE = 3;
/** The saturations, in natural logarithms, at which a cell has half its weight: as a colour, and as a vivid one. */
const HALF_COLOURED = 0.15;
const HALF_VIVID = 0.4;
/** A hue counts by the logarithm of its share of the cells, so small objects count too, down to this share. */
const LEAST_SHARE = 0.002;

/** log(R/G) and log(B/G) of what is taken for grey. */
type Grey = [red: number, blue: number];
const NEUTRAL: Grey = [0, 0];

function unclippedCells({ width, clipped }: LogColours): number[] {
  const cells: number[] = [];
  for (let at = width + 1; at < clipped.length; at += SPARSE) if (!clipped[at]) cells.push(at);
  return cells;
}

/**
 * The mean colour at edges, which a large plain surface does not sway. With a `power`, bright edges count for more:
 * highlights have the colour of the light.
 */
function greyAtEdges({ red, blue, light, width }: LogColours, cells: number[], power: number): Grey {
  let reds = 0;
  let blues = 0;
  let total = 0;
  for (let index = 0; index < cells.length; index++) {
    const at = cells[index];
    const edge = Math.abs(light[at] - light[at - 1]) + Math.abs(light[at] - light[at - width]);
    const weight = edge * Math.exp(power * light[at]);
    reds += weight * red[at];
    blues += weight * blue[at];
    total += weight;
  }
  return total > 0 ? [reds / total, blues / total] : NEUTRAL;
}

/** The log-odds from one histogram of hues. `cellWeight` is given a cell and the square of its saturation. */
function weighHues(
  { red, blue }: LogColours,
  cells: number[],
  [greyRed, greyBlue]: Grey,
  weights: number[],
  cellWeight: (at: number, square: number) => number,
): number {
  const warm = new Float64Array(STEPS + 2);
  const cool = new Float64Array(STEPS + 2);
  for (let index = 0; index < cells.length; index++) {
    const at = cells[index];
    const r = red[at] - greyRed;
    const b = blue[at] - greyBlue;
    const share = cellWeight(at, r * r + b * b - r * b) / cells.length;
    const hue = (STEPS / Math.PI) * Math.atan2(Math.sqrt(3) * Math.abs(r - b), -(r + b));
    const step = Math.floor(hue);
    const side = r > b ? warm : cool;
    side[step] += share * (step + 1 - hue);
    side[step + 1] += share * (hue - step);
  }
  // Green and magenta are their own mirror images.
  const excess = (step: number): number => Math.log(warm[step] + LEAST_SHARE) - Math.log(cool[step] + LEAST_SHARE);
  return weights.reduce((sum, weight, index) => sum + weight * excess(index + 1), 0);
}

/** The log-odds that red and blue are the right way round. Exchanging them changes only the sign. */
export async function hueEvidence(logColours: LogColours, isBalanced: boolean, source: ByteSource): Promise<number> {
  const { light } = logColours;
  const cells = unclippedCells(logColours);
  if (cells.length === 0) return 0;
  const grey = greyAtEdges(logColours, cells, 0);
  const white = greyAtEdges(logColours, cells, 2);
  const usualLight = cells.reduce((sum, at) => sum + light[at], 0) / cells.length;

  const coloured = (square: number): number => square / (square + HALF_COLOURED ** 2);
  const vivid = (_: number, square: number): number => (square * square) / (square * square + HALF_VIVID ** 4);
  const upper = (at: number, square: number): number => coloured(square) * (1 - at / light.length) ** 2;
  const bright = (at: number, square: number): number =>
    coloured(square) / (1 + Math.exp(4 * (usualLight - light[at])));
  const histograms = [
    [isBalanced ? NEUTRAL : white, WEIGHTS.vivid, vivid],
    [grey, WEIGHTS.upper, upper],
    [white, WEIGHTS.bright, bright],
  ] as const;
  let logOdds = 0;
  for (const [centre, weights, cellWeight] of histograms) {
    await pause(source);
    logOdds += weighHues(logColours, cells, centre, weights, cellWeight);
  }
  return logOdds;
}
