// Whether a picture goes on across a straight border, such as the frame's sides or ends. A door frame or a horizon
// cuts a picture too, but it leaves the frame's own edges unrelated.

import { range, times } from '../../../lists';
import { alignUp, clamp, mean, meanDistance } from '../../../numbers';
import type { RowSpan } from '../patches';
import type { ByteRows } from './byte-rows';
import { componentOf, fisher, readLines, slopesOf, sumOf } from './lines';

/** Samples in a cell, in a line of up to WIDE of them. Coarse cells show a noisy scene. */
const SIZES = [1, 4, 16];
const WIDE = 512;
const LEAST_CELLS = 12;
const MOST_ROWS = 512;
/** The far lines lie this share of the frame from the border. */
const FAR = 1 / 16;

/** Log odds for each unit of a sign, within the range in which it tells. docs/architecture.md says how they were fitted. */
const PEAK = { weight: 0.9, least: -3, most: 8 };
const STEP = { weight: -5.5, least: -0.2, most: 3 };
const FIT = { weight: 4, least: -1, most: 1.5 };
/** The log odds of a border between plain lines. */
const PLAIN = -3.1;
export const CUT = -6;
export const JOINED = -1;
export const WELL_JOINED = 2;

/** Six lines along a border: on each side a far one, and the two nearest. */
interface Border {
  lines: Float64Array[];
  /** Samples along a line from one to the next of its colours. */
  period: number;
}

/** Cells of the mosaic from a border to each of its lines, in a frame that is so many across. */
function offsetsIn(cells: number): number[] {
  const far = Math.max(3, Math.round(FAR * cells));
  return [-1 - far, -2, -1, 0, 1, far];
}

function cellsOf(line: Float64Array, size: number): Float64Array {
  if (size === 1) return line;
  const cells = new Float64Array(Math.floor(line.length / size));
  for (let cell = 0, x = 0; cell < cells.length; cell++) {
    let sum = 0;
    for (const end = x + size; x < end; x++) sum += line[x];
    cells[cell] = sum;
  }
  return cells;
}

/** Steps under this are as good as none. */
function floorOf([farBefore, first, before, after, last, farAfter]: Float64Array[]): number {
  const beside = (meanDistance(first, before) + meanDistance(after, last)) / 2;
  return beside / 10 + meanDistance(farBefore, farAfter) / 1000 || 1;
}

/** The mean logarithm of the steps from one line to another, which is moved `aside`. */
function costOf(a: Float64Array, b: Float64Array, floor: number, aside = 0): number {
  let sum = 0;
  let product = 1;
  for (let x = 0, other = aside; x < a.length; x++, other++) {
    if (other === a.length) other = 0;
    // One logarithm serves many steps.
    product *= 1 + Math.abs(a[x] - b[other]) / floor;
    if (product < 1e200) continue;
    sum += Math.log(product);
    product = 1;
  }
  return (sum + Math.log(product)) / a.length;
}

/** How much more the step across the border costs than the steps beside it. */
function stepOf(lines: Float64Array[]): number {
  const [[, first, before, after, last], floor] = [lines, floorOf(lines)];
  return costOf(before, after, floor) - (costOf(first, before, floor) + costOf(after, last, floor)) / 2;
}

/** Whether the far lines are as alike as neighbours are, as in a flat field with its shading. Then so are the nearest. */
function isMirrored(lines: Float64Array[]): boolean {
  const [farBefore, first, before, after, last, farAfter] = lines;
  return meanDistance(farBefore, farAfter) < (meanDistance(first, before) + meanDistance(after, last)) / 2;
}

/** How much more the nearest lines lose by being moved apart than the far ones do. */
function fitOf(lines: Float64Array[]): number {
  const [[farBefore, , before, after, , farAfter], floor] = [lines, floorOf(lines)];
  const aside = 2 * Math.ceil(before.length / 16);
  const lossOf = (a: Float64Array, b: Float64Array): number => costOf(a, b, floor, aside) - costOf(a, b, floor);
  return lossOf(before, after) - Math.max(0, lossOf(farBefore, farAfter));
}

/**
 * Standard errors by which the nearest lines share more detail than the far ones. Those share as much if a post runs
 * through the picture, or if the scene is symmetrical.
 */
function peakOf([farBefore, , before, after, , farAfter]: Float64Array[]): number {
  const across = (a: Float64Array, b: Float64Array): number => fisher(slopesOf(a, 1), slopesOf(b, 1));
  return (across(before, after) - Math.max(0, across(farBefore, farAfter))) * Math.sqrt(before.length);
}

function oddsOf({ weight, least, most }: typeof PEAK, bySize: number[]): number {
  return weight * clamp(mean(bySize), least, most);
}

/** The log odds that the picture goes on across a border. */
function joinOf({ lines, period }: Border): number {
  const { length } = lines[0];
  const least = Math.ceil(period / 2);
  const most = least * Math.floor(length / LEAST_CELLS / least);
  if (most === 0) return PLAIN;
  const sizes = SIZES.map(size => Math.min(most, size * alignUp(length / WIDE, least)));
  const cells = sizes.map(size => lines.map(line => cellsOf(line, size)));
  let odds = PLAIN + oddsOf(STEP, cells.map(stepOf));
  if (cells.every(isMirrored)) return Math.min(odds, PLAIN);
  // Most borders are settled by the cheapest signs.
  if (odds + FIT.weight * FIT.most + PEAK.weight * PEAK.most < JOINED) return odds;
  odds += oddsOf(FIT, cells.map(fitOf));
  if (odds + PEAK.weight * PEAK.most < JOINED) return odds;
  return odds + oddsOf(PEAK, cells.map(peakOf));
}

/** Of the rows from `position` on, and those before it. */
export async function rowsJoin(rows: ByteRows, position: number): Promise<number> {
  const { count, down, period, frame } = rows;
  const { columns } = componentOf(rows);
  const offsets = offsetsIn(count / down);
  const lines = offsets.map(() => new Float64Array(columns));
  const wanted = offsets.flatMap(offset => times(down, row => (offset - offsets[0]) * down + row));
  await readLines(rows, position + offsets[0] * period, wanted, columns, (samples, row) => {
    const line = lines[Math.floor(wanted.indexOf(row) / down)];
    for (let x = 0; x < columns; x++) line[x] += samples[x];
  });
  return joinOf({ lines, period: frame.layout.mosaic?.width ?? 1 });
}

/** Reads the columns around byte `at` of some rows, and gives the log odds that they join in any span of those. */
export async function columnJoins(rows: ByteRows, within: RowSpan, at: number): Promise<(span: RowSpan) => number> {
  const { down, frame } = rows;
  const { columns, packings } = componentOf(rows);
  const { bytes, samples: group } = packings[0];
  const cell = frame.layout.mosaic?.width ?? 1;
  const offsets = offsetsIn(columns / cell);
  const reach = alignUp(-offsets[0] * cell, group.length);
  const every = down * Math.ceil((within.to - within.from) / MOST_ROWS);
  const wanted = range(within.from, within.to).filter(row => (row - within.from) % every < down);
  const lines = offsets.map(() => new Float64Array(wanted.length));
  let index = 0;
  await readLines(rows, at - (reach / group.length) * bytes, wanted, 2 * reach, samples => {
    for (let line = 0; line < lines.length; line++)
      lines[line][index] = sumOf(samples, reach + offsets[line] * cell, cell);
    index++;
  });
  const indexOf = (row: number): number => down * Math.ceil((row - within.from) / every);
  return ({ from, to }) =>
    joinOf({ lines: lines.map(line => line.subarray(indexOf(from), indexOf(to))), period: down });
}
