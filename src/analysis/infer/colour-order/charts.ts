import { pause, type ByteSource } from '../../../decode/byte-source';
import { mean } from '../../../numbers';
import type { LogColours } from './log-colours';

const PATCHES = 6;

/** Rows of patches in sRGB: the ColorChecker's second and third, and the standard colour bars after white. */
const CHART_ROWS = [
  [0xd67e2c, 0x505ba6, 0xc15a63, 0x5e3c6c, 0x9dbc40, 0xe0a32e],
  [0x383d96, 0x469449, 0xaf363c, 0xe7c71f, 0xbb5695, 0x0885a1],
  [0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff],
];
/** Keeps the logarithm of an empty primary finite. */
const PEDESTAL = 40;

/** Cells of one patch differ by less than this, in natural logarithms. Ratios of colours are the noisier. */
const FLAT_LIGHT = 0.15;
const FLAT_COLOUR = 0.25;
/** A row of patches is at most this many flat runs, counting the borders between them. */
const MOST_RUNS = 13;
/**
 * How well patches must correlate with a chart's, which gains and saturation do not change. Shading disturbs brightness
 * most, so less is asked of it.
 */
const LEAST_COLOUR_CORRELATION = 0.9;
const LEAST_LIGHT_CORRELATION = 0.7;
/** The root of the summed squares by which the patches' colours must differ from their mean. */
const LEAST_CONTRAST = 0.25;
const LINES_BETWEEN_PAUSES = 16;

/** Red, blue and light as in `LogColours`, for each patch, with a mean of 0 and a length of 1. */
type Patches = Record<'red' | 'blue' | 'light', Float64Array>;

function normalised(values: Float64Array): Float64Array {
  const centred = values.map(value => value - mean(values));
  return centred.map(value => value / Math.hypot(...centred));
}

function patchesOf(colours: number[]): Patches {
  const [r, g, b] = [16, 8, 0].map(shift =>
    Float64Array.from(colours, colour => Math.log(((colour >> shift) & 255) + PEDESTAL)),
  );
  return {
    red: normalised(r.map((v, at) => v - g[at])),
    blue: normalised(b.map((v, at) => v - g[at])),
    light: normalised(g.map((v, at) => 2 * v + r[at] + b[at])),
  };
}

/** A chart may be mirrored or upside down. */
const TEMPLATES = CHART_ROWS.flatMap(colours => [patchesOf(colours), patchesOf(colours.toReversed())]);

/** The root of the summed squares by which a plane's values at the cells differ from their mean. */
function contrastAt(plane: Float32Array, cells: Int32Array): number {
  let sum = 0;
  let squares = 0;
  for (let patch = 0; patch < PATCHES; patch++) {
    const value = plane[cells[patch]];
    sum += value;
    squares += value * value;
  }
  return Math.sqrt(Math.max(0, squares - (sum * sum) / PATCHES));
}

/** The correlation of a plane's values at the cells with a template, times their contrast. */
function productAt(plane: Float32Array, cells: Int32Array, template: Float64Array): number {
  let sum = 0;
  for (let patch = 0; patch < PATCHES; patch++) sum += plane[cells[patch]] * template[patch];
  return sum;
}

/** 1 if the cells have the colours of a chart's row, -1 if they have them with red and blue exchanged, or else 0. */
function orderAt({ red, blue, light }: LogColours, cells: Int32Array): number {
  const ofRed = contrastAt(red, cells);
  if (ofRed < LEAST_CONTRAST) return 0;
  const ofBlue = contrastAt(blue, cells);
  const ofLight = contrastAt(light, cells);
  if (ofBlue < LEAST_CONTRAST || ofLight < LEAST_CONTRAST) return 0;
  const leastRed = LEAST_COLOUR_CORRELATION * ofRed;
  const leastBlue = LEAST_COLOUR_CORRELATION * ofBlue;
  let order = 0;
  for (let index = 0; index < TEMPLATES.length; index++) {
    const template = TEMPLATES[index];
    if (productAt(light, cells, template.light) <= LEAST_LIGHT_CORRELATION * ofLight) continue;
    if (productAt(red, cells, template.red) > leastRed && productAt(blue, cells, template.blue) > leastBlue) order++;
    if (productAt(red, cells, template.blue) > leastRed && productAt(blue, cells, template.red) > leastBlue) order--;
  }
  return Math.sign(order);
}

/** Searches one row or column of a thumbnail at a time. */
class LineSearch {
  private readonly cells = new Int32Array(PATCHES);
  private readonly isFlat: Uint8Array;

  constructor(private readonly logColours: LogColours) {
    this.isFlat = new Uint8Array(Math.max(logColours.width, logColours.height));
  }

  /** The middle of each run of like cells. */
  private findRuns(start: number, step: number, length: number): number[] {
    const { red, blue, light } = this.logColours;
    const middles: number[] = [];
    this.isFlat.fill(0);
    for (let from = 0, to = 1; to <= length; to++) {
      const a = start + from * step;
      const b = start + to * step;
      const isAlike =
        to < length &&
        Math.abs(light[a] - light[b]) < FLAT_LIGHT &&
        Math.max(Math.abs(red[a] - red[b]), Math.abs(blue[a] - blue[b])) < FLAT_COLOUR;
      if (isAlike) continue;
      if (to - from > 1) {
        middles.push((from + to - 1) / 2);
        this.isFlat.fill(1, from, to);
      }
      from = to;
    }
    return middles;
  }

  /** The order, as from `orderAt`, of the first six evenly spaced flat places that have the colours of a chart's row. */
  orderAlong(start: number, step: number, length: number): number {
    const middles = this.findRuns(start, step, length);
    for (let first = 0; first < middles.length; first++) {
      for (let last = first + PATCHES - 1; last < Math.min(middles.length, first + MOST_RUNS); last++) {
        const pitch = (middles[last] - middles[first]) / (PATCHES - 1);
        let patch = 0;
        for (; patch < PATCHES; patch++) {
          const at = Math.round(middles[first] + patch * pitch);
          if (!this.isFlat[at]) break;
          this.cells[patch] = start + at * step;
        }
        const order = patch === PATCHES ? orderAt(this.logColours, this.cells) : 0;
        if (order !== 0) return order;
      }
    }
    return 0;
  }
}

/**
 * How many rows and columns of a thumbnail cross a ColorChecker or colour bars whose colours are right, less those that
 * cross one with red and blue exchanged.
 */
export async function linesOnChart(logColours: LogColours, source: ByteSource): Promise<number> {
  const { width, height } = logColours;
  const search = new LineSearch(logColours);
  let lines = 0;
  for (let line = 0; line < height + width; line++) {
    if (line % LINES_BETWEEN_PAUSES === 0) await pause(source);
    lines +=
      line < height ? search.orderAlong(line * width, 1, width) : search.orderAlong(line - height, width, height);
  }
  return lines;
}
