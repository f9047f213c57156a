// Places in a plane where what follows does not continue the rows above.

import { times } from '../../../lists';
import { withWorkspace } from '../../../simd/workspace';
import type { ByteRows } from './byte-rows';
import { meanBits } from './survey';

/** Bits a byte by which a surveyed row must exceed those around it to be looked at. */
const LEAST_SUSPECT = 0.1;
const MOST_SUSPECTS = 6;
const LEAST_BREAK = 0.12;
const CALM_PERIODS = 3;
const MOST_CLEAR = 3;
/** Breaks recur if the last of those has this share of the first one's excess. */
const LEAST_RIVAL = 0.5;

/** One period of rows from `position` is unlike the period before it. All costs are in bits a byte. */
export interface Break {
  position: number;
  /** The cost of the period before or after, given its other neighbour: the higher of the two. */
  usual: number;
  /** As `usual`, for the cheapest of the few periods on each side. A lens blurs an edge into the nearest. */
  calm: number;
  /** How much more than `usual` this period costs. */
  excess: number;
}

/** The rows that stand out most from those around them. A break inside a row touches one row more than a period. */
function suspectRows(steps: Float32Array, down: number, from: number, to: number): number[] {
  const suspects: { row: number; excess: number }[] = [];
  const last = steps.length - 1;
  for (let row = Math.max(from, down + 1); row < to && row + down + 1 < last; row++) {
    const before = (steps[row - 1] + steps[Math.max(down, row - 2)]) / 2;
    const after = (steps[row + down + 1] + steps[row + down + 2]) / 2;
    let excess = 0;
    for (let y = row; y <= row + down; y++) excess += (steps[y] - (before + after) / 2) / down;
    excess -= Math.abs(before - after) / 2;
    if (excess > LEAST_SUSPECT) suspects.push({ row, excess });
  }
  const rows: number[] = [];
  for (const { row } of suspects.sort((a, b) => b.excess - a.excess))
    if (rows.length < MOST_SUSPECTS && rows.every(other => Math.abs(other - row) > down + 1)) rows.push(row);
  return rows;
}

/** The likeliest break at any position from `from` to `to`. */
export function breakWithin(rows: ByteRows, from: number, to: number): Promise<Break> {
  const { period } = rows;
  const length = to - from + (2 * CALM_PERIODS + 2) * period;
  return withWorkspace(async workspace => {
    const [bytesAt, room] = [workspace.allocate(length), workspace.allocate(length)];
    await rows.readInto(workspace.bytes(bytesAt, length), from - (CALM_PERIODS + 1) * period);
    const first = bytesAt + (CALM_PERIODS + 1) * period;
    const found = workspace.kernels.costliestPeriod(first, period, to - from, room);
    const costAt = (periods: number): number => meanBits(workspace, first + found + periods * period, period, period);
    const [before, after] = [-1, 1].map(side => times(CALM_PERIODS, index => costAt(side * (index + 1))));
    const usual = Math.max(before[0], after[0]);
    const calm = Math.max(Math.min(...before), Math.min(...after));
    return { position: from + found, usual, calm, excess: costAt(0) - usual };
  });
}

/** The clearest first. */
export async function findBreaks(rows: ByteRows, steps: Float32Array): Promise<Break[]> {
  const breaks: Break[] = [];
  // The edges of later planes must not crowd out a fault in this one.
  const later = suspectRows(steps, rows.down, rows.count - rows.down, steps.length);
  for (const row of [...suspectRows(steps, rows.down, 0, rows.count - rows.down), ...later])
    breaks.push(await breakWithin(rows, (row - 1) * rows.stride, (row + 2) * rows.stride));
  const sorted = breaks.filter(({ excess }) => excess > LEAST_BREAK).sort((a, b) => b.excess - a.excess);
  return sorted.filter(
    (one, index) => sorted.findIndex(other => Math.abs(other.position - one.position) < rows.period) === index,
  );
}

/** Bits a byte that chance does not reach in a period of rows. */
export function leastClear({ period }: ByteRows): number {
  return Math.max(0.2, 10 / Math.sqrt(period));
}

/** The few breaks within the plane that are beyond chance. */
export function clearOf(rows: ByteRows, breaks: Break[]): Break[] {
  const end = (rows.count - 2) * rows.stride;
  return breaks.filter(({ position, excess }) => position < end && excess > leastClear(rows)).slice(0, MOST_CLEAR);
}

/** Whether none of them stands out. A chart or a tiled wall breaks off again and again. */
export function areRecurring(rows: ByteRows, breaks: Break[]): boolean {
  const clear = clearOf(rows, breaks);
  return clear.length === MOST_CLEAR && clear[MOST_CLEAR - 1].excess >= LEAST_RIVAL * clear[0].excess;
}
