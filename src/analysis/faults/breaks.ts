// Places in a plane where what follows does not continue the rows above, and the shift that mends each.

import { breathe } from '../../decode/byte-source';
import { range, times } from '../../lists';
import { best, scattered } from '../../numbers';
import { BITS, bitsBetween, type ByteRows } from './byte-rows';

/** Bits a byte by which a surveyed row must exceed those around it to be looked at. */
const LEAST_SUSPECT = 0.3;
const MOST_SUSPECTS = 6;
const LEAST_BREAK = 0.12;
/** Bytes by which every shift is tried, and by which the best of them are tried again. */
const [ROUGH_BYTES, FINE_BYTES] = [48, 768];
const SHORTLIST = 48;
/** The share of a period's bytes that may lie in other bins of the histogram than those of the period before. */
const MOST_UNLIKE = 0.2;
const BIN_BITS = 3;

/** One period of rows from `position` is unlike the period before it. All costs are in bits a byte. */
export interface Break {
  position: number;
  /** The cost of the period before or after, given its other neighbour: the higher of the two. */
  usual: number;
  /** How much more this period costs. */
  excess: number;
}

/** The rows that stand out most from those around them. A break inside a row touches one row more than a period. */
function suspectRows(steps: Float32Array, down: number): number[] {
  const suspects: { row: number; excess: number }[] = [];
  const last = steps.length - 1;
  for (let row = down; row + down <= last; row++) {
    const before = (steps[Math.max(down, row - 1)] + steps[Math.max(down, row - 2)]) / 2;
    const after = (steps[Math.min(last, row + down + 1)] + steps[Math.min(last, row + down + 2)]) / 2;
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

/** The bits for the bytes up to each, given those a period earlier. */
function runningCosts(bytes: Uint8Array, period: number): Float32Array {
  const sums = new Float32Array(bytes.length - period + 1);
  let sum = 0;
  for (let at = 1; at < sums.length; at++) sums[at] = sum += BITS[(bytes[at - 1 + period] - bytes[at - 1]) & 255];
  return sums;
}

function costliest(sums: Float32Array, period: number, last: number): number {
  let found = 0;
  let most = -1;
  for (let at = 0; at <= last; at++) {
    const cost = sums[at + 2 * period] - sums[at + period];
    if (cost <= most) continue;
    most = cost;
    found = at;
  }
  return found;
}

/** The likeliest break at any position from `from` to `to`. */
export async function breakWithin(rows: ByteRows, from: number, to: number): Promise<Break> {
  const period = rows.down * rows.stride;
  const bytes = await rows.read(from - 2 * period, to - from + 4 * period);
  const sums = runningCosts(bytes, period);
  const found = costliest(sums, period, to - from);
  const costAt = (at: number): number => (sums[at + 2 * period] - sums[at + period]) / period;
  const usual = Math.max(costAt(found - period), costAt(found + period));
  return { position: from + found, usual, excess: costAt(found) - usual };
}

/** The clearest first. */
export async function findBreaks(rows: ByteRows, steps: Float32Array): Promise<Break[]> {
  const breaks: Break[] = [];
  for (const row of suspectRows(steps, rows.down))
    breaks.push(await breakWithin(rows, (row - 1) * rows.stride, (row + 2) * rows.stride));
  return breaks.filter(({ excess }) => excess > LEAST_BREAK).sort((a, b) => b.excess - a.excess);
}

/** How the rows after a break fit those before it. */
export interface Match {
  /** The bytes that would be lost there, less any whole periods of rows. */
  lost: number;
  /** The share of the break's excess that this shift removes. */
  mended: number;
  /** Bits a byte by which it beats every shift that is not close to it. */
  lead: number;
}

/** Fills `costs` with the cost of each shift of `before`, which holds its period twice. */
function tryShifts(before: Uint8Array, after: Uint8Array, costs: Float32Array): void {
  for (let index = 0; index < ROUGH_BYTES; index++) {
    const at = Math.floor(scattered(index) * after.length);
    const byte = after[at];
    for (let shift = 0; shift < costs.length; shift++) costs[shift] += BITS[(byte - before[at + shift]) & 255];
  }
}

/** A shift moves bytes and changes none, so it cannot mend rows that hold other values, as those at an edge of the scene do. */
function holdLikeValues(bytes: Uint8Array, period: number): boolean {
  const surplus = new Int32Array(256 >> BIN_BITS);
  for (let at = period; at < 2 * period; at++) {
    surplus[bytes[at] >> BIN_BITS]++;
    surplus[bytes[at + period] >> BIN_BITS]--;
  }
  return surplus.reduce((sum, count) => sum + Math.max(0, count), 0) <= MOST_UNLIKE * period;
}

export async function matchAcross(rows: ByteRows, { position, usual }: Break): Promise<Match> {
  const { stride, across, down } = rows;
  const period = down * stride;
  const bytes = new Uint8Array(3 * period);
  bytes.set(await rows.read(position - period, 2 * period), period);
  if (!holdLikeValues(bytes, period)) return { lost: 0, mended: 0, lead: 0 };
  bytes.copyWithin(0, period, 2 * period);
  const after = bytes.subarray(2 * period);
  const rough = new Float32Array(period);
  tryShifts(bytes, after, rough);
  await breathe(rows.frame.source);

  const places = Int32Array.from(times(FINE_BYTES, index => Math.floor(scattered(index + ROUGH_BYTES) * period)));
  const fine = (shift: number): number => {
    let sum = 0;
    for (let index = 0; index < places.length; index++)
      sum += BITS[(after[places[index]] - bytes[places[index] + shift]) & 255];
    return sum / places.length;
  };
  const whole = (shift: number): number => bitsBetween(bytes, 2 * period, shift, period);
  const near = Math.max(4 * across, stride / 32);
  const apart = (a: number, b: number): number => Math.min(Math.abs(a - b), period - Math.abs(a - b));
  // The best of each stretch, so that one broad dip does not fill the list.
  const stretch = Math.ceil(period / SHORTLIST);
  const shortlist = times(Math.ceil(period / stretch), index => {
    let least = index * stretch;
    for (let at = least; at < Math.min(period, (index + 1) * stretch); at++) if (rough[at] < rough[least]) least = at;
    return least;
  });
  const refined = (shifts: number[]): number => {
    const centre = best(shifts, shift => -fine(shift));
    const steps = Math.min(24, Math.floor(near / across));
    const around = range(-steps, steps + 1).map(step => (centre + step * across + period) % period);
    return best(around, shift => -fine(shift));
  };
  const rougher = refined(shortlist);
  const lost = best(
    range(-2, 3).map(step => (rougher + step * across + period) % period),
    shift => -whole(shift),
  );
  const rival = refined(shortlist.filter(shift => apart(shift, lost) > 2 * near));
  const [unshifted, shifted] = [whole(0), whole(lost)];
  return { lost, mended: (unshifted - shifted) / (unshifted - usual), lead: whole(rival) - shifted };
}
