// A tear has detail on both sides, and none of it crosses. At a horizon or a letterbox one side is plain, and under a
// shadow or a blind the detail goes on at another brightness.

import type { Frame } from '../../../decode/frame';
import { readSamples } from '../../../decode/rows';
import { range, times } from '../../../lists';
import { clamp, correlation, mean, median, quantile } from '../../../numbers';
import { mainComponent } from '../patches';

/** Cells of the mosaic, in a line of up to WIDE of them. Fine ones show a small movement, and coarse ones a noisy scene. */
const SIZES = [1, 2, 4, 8, 16];
const WIDE = 640;
const FINE_SIZES = 3;
const LEAST_CELLS = 12;
/** What two lines of a hazy sky share, they still share this many cells aside. */
const ASIDE = 3;
const QUARTERS = 4;
const TREND_SLOPES = 101;
/** Pixels on each side of a jog that must show it. */
export const JOG_PIXELS = 12;

/** What the samples on the two sides of a border show. Each is worked out when it is read. */
export interface BorderSigns {
  /** Standard errors by which the plainer side has detail that runs from line to line. */
  detail: number;
  /** How alike the finest detail is across the border, as Fisher's z. */
  crossing: number;
  /** Standard errors by which the detail crosses in the quarter where it crosses most, as it does beside an inset. */
  link: number;
  /** The logarithm of the ratio between the two sides' contrast. */
  imbalance: number;
  /** The share of the step that spreads to the lines beside, as it does behind a lens. */
  blur: number;
  /** Up to 1, for a border that rises by one row from a pixel to the next, where a writer was overtaken. */
  jog: number;
}

/** Of up to TREND_SLOPES of these. */
function trendOf(slopes: Float64Array, from: number, to: number): number {
  const count = Math.min(TREND_SLOPES, to - from);
  return median(times(count, index => slopes[from + Math.floor(((index + 0.5) * (to - from)) / count)]));
}

/** The slopes between cells of this size. Their roots are taken, so that no one edge outweighs the rest. */
function slopesOf(line: Float64Array, size: number): Float64Array {
  const slopes = new Float64Array(Math.floor(line.length / size) - 2);
  for (let cell = 0; cell < slopes.length; cell++)
    for (let x = cell * size; x < (cell + 1) * size; x++) slopes[cell] += line[x + 2 * size] - line[x];
  // Vignetting adds a slope that changes evenly from side to side.
  const half = slopes.length >> 1;
  const [left, right] = [trendOf(slopes, 0, half), trendOf(slopes, half, slopes.length)];
  const rise = (right - left) / half;
  for (let x = 0; x < slopes.length; x++) {
    const own = slopes[x] - left - rise * (x - half / 2);
    // A branch on the sign would be guessed wrong half the time.
    slopes[x] = own / Math.sqrt(Math.abs(own) + Number.MIN_VALUE);
  }
  return slopes;
}

const alike = (a: Float64Array, b: Float64Array): number => correlation(a, b) || 0;
const fisher = (a: Float64Array, b: Float64Array): number => Math.atanh(clamp(alike(a, b), -0.98, 0.98));

function detailOf(a: Float64Array, b: Float64Array): number {
  const aside = alike(a.subarray(ASIDE), b.subarray(0, -ASIDE)) + alike(b.subarray(ASIDE), a.subarray(0, -ASIDE));
  return (alike(a, b) - aside / 2) * Math.sqrt(a.length);
}

function linkOf(above: Float64Array, below: Float64Array): number {
  const length = Math.floor(above.length / QUARTERS);
  const quarter = (slopes: Float64Array, at: number): Float64Array => slopes.subarray(at * length, (at + 1) * length);
  return Math.max(...times(QUARTERS, at => fisher(quarter(above, at), quarter(below, at)))) * Math.sqrt(length);
}

function blurOf([first, above, below, last]: Float64Array[]): number {
  const steps = below.map((level, x) => Math.abs(level - above[x]));
  const large = quantile(steps, 0.7);
  const shares: number[] = [];
  for (let x = 0; x < steps.length; x++)
    if (steps[x] >= large && steps[x] > 0) shares.push((last[x] - first[x]) / (below[x] - above[x]) - 1);
  return shares.length > 0 ? median(shares) : 0;
}

/** Of a row whose first `cut` samples belong to the part above, and the rows of its colours on each side. */
function jogOf(above: Float64Array, row: Float64Array, below: Float64Array, cut: number): number {
  const leans = row.map((level, x) => {
    const [up, down] = [Math.abs(level - above[x]), Math.abs(level - below[x])];
    return (down - up) / (down + up) || 0;
  });
  const [from, to] = [cut - JOG_PIXELS, cut + JOG_PIXELS];
  return Math.min(mean(leans, 0, cut), mean(leans, from, cut), -mean(leans, cut, to), -mean(leans, cut));
}

function addCells(line: Float64Array, row: Float64Array, from: number, to: number, across: number): void {
  for (let site = 0; site < across; site++) {
    const first = Math.ceil((from - site) / across);
    for (let cell = first, x = first * across + site; x < to; cell++, x += across) line[cell] += row[x];
  }
}

/**
 * For a border above `row`, which runs one row lower in the first `cut` columns. There are none at the frame's ends, or
 * where rows repeat: in an enlarged picture, every true step looks like a break.
 */
export async function signsAt(frame: Frame, row: number, cut: number): Promise<BorderSigns | undefined> {
  const { mosaic, width } = frame.layout;
  const [across, down] = [mosaic?.width ?? 1, mosaic?.height ?? 1];
  const component = mainComponent(frame.layout);
  const [top, end] = [row - 3 * down, row + 3 * down + Math.sign(cut)];
  if (top < 0 || end > component.rows) return undefined;
  const rows: Float64Array[] = [];
  await readSamples(frame, component, range(top, end), [0, width], samples => rows.push(new Float64Array(samples)));
  // A line has the sum of each cell of the mosaic.
  const cells = Math.floor(width / across);
  const all = times(6, index => {
    const line = new Float64Array(cells);
    for (let y = index * down; y < (index + 1) * down; y++) {
      addCells(line, rows[y + 1], 0, cut, across);
      addCells(line, rows[y], cut, cells * across, across);
    }
    return line;
  });
  if (all.some((line, y) => y > 0 && line.every((level, x) => level === all[y - 1][x]))) return undefined;

  const lines = all.slice(1, 5);
  const scales: Float64Array[][] = [];
  const scaleAt = (index: number): Float64Array[] => {
    const size = Math.min(SIZES[index] * Math.max(1, Math.floor(cells / WIDE)), Math.floor(cells / LEAST_CELLS));
    return (scales[index] ??= lines.map(line => slopesOf(line, size)));
  };
  const middleAt = (index: number): [Float64Array, Float64Array] => [scaleAt(index)[1], scaleAt(index)[2]];
  return {
    get detail(): number {
      return mean(times(FINE_SIZES, scaleAt).map(([a, b, c, d]) => Math.min(detailOf(a, b), detailOf(c, d))));
    },
    get crossing(): number {
      return Math.abs(fisher(...middleAt(0)));
    },
    get link(): number {
      return mean(times(SIZES.length, index => linkOf(...middleAt(index))));
    },
    get imbalance(): number {
      const [above, below] = middleAt(0).map(slopes => mean(slopes.map(Math.abs)) + Number.EPSILON);
      return Math.abs(Math.log(above / below));
    },
    get blur(): number {
      return blurOf(lines);
    },
    get jog(): number {
      return cut > 0 ? jogOf(rows[2 * down], rows[3 * down], rows[4 * down], cut) : 0;
    },
  };
}
