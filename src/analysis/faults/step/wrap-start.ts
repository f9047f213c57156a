// The row in which a picture that wraps round begins.

import type { Layout } from '../../../layout/layout';
import { range, times } from '../../../lists';
import { mean, modulo, quantile } from '../../../numbers';
import { BITS, type ByteRows } from './byte-rows';
import { surveyRows } from './survey';

/** The picture's start breaks the rows this many times as much as any other row does. */
const LEAST_LEAD = 1.25;
const SUSPECTS = 4;
const FAR_PERIODS = 2;
/** Rows of black or of filler at a picture's top and bottom meet in a band, so many rows high. */
const BORDER_ROWS = { usual: 4, most: 10 };
/** The other side of such a band breaks the rows at least this share as much. */
const LEAST_BORDER = 0.3;

export interface Start {
  /** Bytes from the frame's start to the picture's. */
  position: number;
  /** False for the middle of a band, in any row of which the picture may begin. */
  isExact: boolean;
}

export function isInBorder(rows: ByteRows, position: number): boolean {
  return rows.apart(position, 0, rows.reach) <= BORDER_ROWS.most * rows.stride;
}

/** Then a wrap looks the same in each of them. */
export function hasEqualPlanes({ planes }: Layout): boolean {
  return planes.length > 1 && planes.every(({ stride, rows }) => stride * rows === planes[0].stride * planes[0].rows);
}

/** Bits a byte by which rows some way apart differ more across `position` than beside it. A thin line gives none. */
async function lastingChange(rows: ByteRows, position: number): Promise<number> {
  const { period } = rows;
  const lines: Uint8Array[] = [];
  for (const step of [-3, -1, 1, 3]) lines.push(await rows.read(position + step * FAR_PERIODS * period, period));
  const [above, over, below] = times(3, at =>
    mean(Float32Array.from(lines[at], (byte, x) => BITS[(byte - lines[at + 1][x]) & 255])),
  );
  return Math.max(0, over - (above + below) / 2);
}

/** The first and the last row within `reach` of `row` at which the rows break off about as much as there. */
function bandAround(steps: Float32Array, row: number, down: number, reach: number): [top: number, bottom: number] {
  const stepAt = (y: number): number => steps[modulo(y, steps.length)];
  const usualOn = (side: number): number =>
    quantile(
      range(down + 1, 2 * BORDER_ROWS.most).map(rows => stepAt(row + side * rows)),
      0.75,
    );
  const usual = Math.max(usualOn(-1), usualOn(1));
  const peak = mean(range(row, row + down).map(stepAt));
  const broken = range(row - reach, row + down + reach).filter(y => stepAt(y) - usual > LEAST_BORDER * (peak - usual));
  return [Math.min(row, ...broken), Math.max(row, ...broken.map(y => y - down + 1))];
}

/** The start of a picture whose rows begin `at` bytes into a row. Each plane begins with a break. */
export async function findStart(rows: ByteRows, at: number): Promise<Start | undefined> {
  const { stride, down, reach, frame } = rows;
  const { steps } = await surveyRows(rows, at);
  const costFrom = (row: number): number =>
    mean(range(row, row + down).map(y => steps[(y + steps.length) % steps.length]));
  const excesses = Array.from(steps, (_, row) => costFrom(row) - Math.max(costFrom(row - down), costFrom(row + down)));
  const planes = frame.extents
    .map(({ start }) => start - frame.extents[0].start)
    .filter(start => start < reach)
    .map(start => Math.round(start / stride));
  const starts = range(0, hasEqualPlanes(frame.layout) ? (planes.at(1) ?? steps.length) : steps.length);
  // Roots, so that one strong break does not stand in for those of all the planes.
  const excessAt = (row: number): number =>
    mean(planes.map(plane => Math.sqrt(Math.max(0, excesses[(row + plane) % steps.length])))) ** 2;
  const scores = starts.map(excessAt);
  const suspects: { row: number; score: number }[] = [];
  for (const row of starts.sort((a, b) => scores[b] - scores[a])) {
    if (suspects.length === SUSPECTS) break;
    if (suspects.some(other => rows.apart(other.row, row, steps.length) <= BORDER_ROWS.most)) continue;
    suspects.push({ row, score: scores[row] + Math.min(scores[row], await lastingChange(rows, row * stride + at)) });
  }
  const [first, second = { score: 0 }] = suspects.sort((a, b) => b.score - a.score);
  if (first.score <= LEAST_LEAD * second.score) return undefined;
  const [top, bottom] = bandAround(steps, first.row, down, BORDER_ROWS.usual);
  const isExact = bandAround(steps, first.row, down, BORDER_ROWS.most).every(row => row === first.row);
  // Of those rows, the frame's first is the likeliest.
  const row = modulo(-top, steps.length) <= bottom - top ? 0 : Math.round((top + bottom) / 2);
  return { position: modulo(row, steps.length) * stride + at, isExact };
}
