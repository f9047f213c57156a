// A tear has detail on both sides, and none of it crosses. At a horizon or a letterbox one side is plain, and under a
// shadow or a blind the detail goes on at another brightness.

import type { Frame } from '../../../decode/frame';
import { readSamples } from '../../../decode/rows';
import { range, times } from '../../../lists';
import { mean, meanDistance, median, quantile } from '../../../numbers';
import { mainComponent } from '../patches';
import { alike, fisher, slopesOf } from './lines';

/** Cells of the mosaic, in a line of up to WIDE of them. Fine ones show a small movement, and coarse ones a noisy scene. */
const SIZES = [1, 2, 4, 8, 16];
const WIDE = 640;
const FINE_SIZES = 3;
const LEAST_CELLS = 12;
/** What two lines of a hazy sky share, they still share this many cells aside. */
const ASIDE = 3;
const QUARTERS = 4;
const PIECES = 12;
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
  /** Standard errors by which the row of that jog belongs to the upper part before it, and to the lower after it. */
  split: number;
  /** How alike the lines are within the plainer side, as Fisher's z. */
  coherence: number;
  /** Up to 1, for a border that is brighter on the same side all along, as a horizon or a shadow is. */
  oneSided: number;
  /** The logarithm of the share of the step that is left two lines on. A wire or a blank row leaves little. */
  lasting: number;
}

function detailOf(a: Float64Array, b: Float64Array): number {
  const aside = alike(a.subarray(ASIDE), b.subarray(0, -ASIDE)) + alike(b.subarray(ASIDE), a.subarray(0, -ASIDE));
  return (alike(a, b) - aside / 2) * Math.sqrt(a.length);
}

function linkOf(above: Float64Array, below: Float64Array): number {
  const length = Math.floor(above.length / QUARTERS);
  const quarter = (slopes: Float64Array, at: number): Float64Array => slopes.subarray(at * length, (at + 1) * length);
  return Math.max(...times(QUARTERS, at => fisher(quarter(above, at), quarter(below, at)))) * Math.sqrt(length);
}

function oneSidedOf(above: Float64Array, below: Float64Array): number {
  const size = Math.floor(above.length / PIECES);
  const steps = times(PIECES, at => mean(below, at * size, (at + 1) * size) - mean(above, at * size, (at + 1) * size));
  return Math.abs(mean(steps)) / mean(steps.map(Math.abs)) || 0;
}

function blurOf([first, above, below, last]: Float64Array[]): number {
  const steps = below.map((level, x) => Math.abs(level - above[x]));
  const large = quantile(steps, 0.7);
  const shares: number[] = [];
  for (let x = 0; x < steps.length; x++)
    if (steps[x] >= large && steps[x] > 0) shares.push((last[x] - first[x]) / (below[x] - above[x]) - 1);
  return shares.length > 0 ? median(shares) : 0;
}

function lastingOf([farAbove, first, above, below, last, farBelow]: Float64Array[]): number {
  const step = meanDistance(above, below);
  const left = [
    meanDistance(farAbove, below),
    meanDistance(first, last),
    meanDistance(above, farBelow),
    meanDistance(farAbove, farBelow),
  ];
  return Math.log(Math.min(...left) / step);
}

/** For each sample of a row, from 1 if it is like the row above to -1 if it is like the row below. */
function leansOf(above: Float64Array, row: Float64Array, below: Float64Array): Float64Array {
  const leans = new Float64Array(row.length);
  for (let x = 0; x < row.length; x++) {
    const up = Math.abs(row[x] - above[x]);
    const down = Math.abs(row[x] - below[x]);
    leans[x] = (down - up) / (down + up) || 0;
  }
  return leans;
}

function jogOf(leans: Float64Array, cut: number): number {
  const [from, to] = [cut - JOG_PIXELS, cut + JOG_PIXELS];
  return Math.min(mean(leans, 0, cut), mean(leans, from, cut), -mean(leans, cut, to), -mean(leans, cut));
}

function splitOf(leans: Float64Array, cut: number): number {
  return Math.min(mean(leans, 0, cut) * Math.sqrt(cut), -mean(leans, cut) * Math.sqrt(leans.length - cut));
}

function addCells(line: Float64Array, row: Float64Array, from: number, to: number, across: number): void {
  for (let site = 0; site < across; site++) {
    // Math.ceil would give -0, and an index that is no small integer slows the loop.
    const first = Math.floor((from - site + across - 1) / across);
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
  const leans = cut > 0 ? leansOf(rows[2 * down], rows[3 * down], rows[4 * down]) : undefined;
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
    get coherence(): number {
      return mean(times(FINE_SIZES, scaleAt).map(([a, b, c, d]) => Math.min(fisher(a, b), fisher(c, d))));
    },
    get oneSided(): number {
      return oneSidedOf(lines[1], lines[2]);
    },
    get lasting(): number {
      return lastingOf(all);
    },
    get blur(): number {
      return blurOf(lines);
    },
    get jog(): number {
      return leans ? jogOf(leans, cut) : 0;
    },
    get split(): number {
      return leans ? splitOf(leans, cut) : 0;
    },
  };
}
