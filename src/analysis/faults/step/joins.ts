// Whether a picture goes on across a line, such as the frame's sides or ends. A door frame is a seam too, but it leaves
// the frame's sides unrelated.

import { range, times } from '../../../lists';
import { mean, median, scattered } from '../../../numbers';
import type { RowSpan } from '../patches';
import { BITS, bitsBetween, type ByteRows } from './byte-rows';

const MOST_JOINED_ROWS = 192;
/** A row is compared with another in so many pieces. */
const PIECES = 128;
/** In a post, distant rows cost under this share of what they usually add to the cost of neighbours. */
const POST_SHARE = 0.4;
/** Standard errors by which neighbours must beat strangers. */
const LEAST_SIGNIFICANCE = 3;
export const JOINED = 0.6;
export const WELL_JOINED = 0.85;

/** Costs in bits a byte, at each of some places along a line. */
interface Crossings {
  /** From one side of the line to the other. */
  over: number[];
  /** Of the same step within one side. */
  within: number[];
  /** From one side to a distant place on the other. */
  far: number[];
}

/** The standard errors by which the mean is above zero. */
function significanceOf(gains: number[]): number {
  const gain = mean(gains);
  return gain / Math.sqrt(mean(gains.map(one => (one - gain) ** 2)) / gains.length) || 0;
}

/**
 * From 0 for sides that are unrelated to 1 for sides that predict each other as well as each predicts itself.
 * Flat sides prove nothing, and give 0.
 */
export function joinOf({ over, within, far }: Crossings): number {
  const gains = far.map((cost, index) => cost - over[index]);
  const gain = mean(gains);
  return significanceOf(gains) > LEAST_SIGNIFICANCE ? gain / Math.max(gain, mean(far) - mean(within)) : 0;
}

export function rowsOf({ from, to }: RowSpan, most: number): number[] {
  return to - from <= most ? range(from, to) : times(most, index => from + Math.floor(scattered(index) * (to - from)));
}

/** The rows of `span` that have a row `back` rows up, in whole periods. */
function joinedRows({ down }: ByteRows, span: RowSpan, back: number): RowSpan {
  const from = span.from + back;
  return { from, to: from + down * Math.floor((span.to - from) / down) };
}

/**
 * How well each row begins as the row `back` rows up ends: 1 where the stream is shifted, 0 where each row is rotated.
 * A shift by less than a period joins only its own `length` bytes.
 */
export function sidesJoin(rows: ByteRows, ends: Uint8Array, span: RowSpan, back: number, length = rows.across): number {
  const { across, down } = rows;
  const { from, to } = joinedRows(rows, span, back);
  const crossings: Crossings = { over: [], within: [], far: [] };
  const tailOf = (row: number): number => (4 * (row - back) + 3) * across;
  const sampled = rowsOf({ from, to }, MOST_JOINED_ROWS);
  for (const row of sampled) {
    const [head, tail] = [4 * row * across, tailOf(row)];
    const distant = from + ((row - from + down * Math.ceil((to - from) / down / 3)) % (to - from));
    crossings.over.push(bitsBetween(ends, head, tail, length));
    crossings.far.push(bitsBetween(ends, head, tailOf(distant), length));
    const beside = bitsBetween(ends, tail, tail - across, length);
    crossings.within.push(length < across ? beside : (bitsBetween(ends, head, head + across, length) + beside) / 2);
  }
  // Some receivers hold a row's last pixel through the blanking, and store it at the start of the next.
  const isHeld = (row: number): boolean => bitsBetween(ends, 4 * row * across, (4 * row + 1) * across, across) === 0;
  const lit = sampled.filter(row => bitsBetween(ends, tailOf(row), tailOf(row) - across, across) > 0);
  return lit.filter(isHeld).length > 0.95 * lit.length ? 0 : joinOf(crossings);
}

/** Standard errors by which rows follow the end of the row above, not the row below. A symmetrical scene gives none. */
export function sidesFollow({ across, count }: ByteRows, ends: Uint8Array): number {
  const costFrom = (row: number, other: number): number =>
    bitsBetween(ends, 4 * row * across, (4 * other + 3) * across, across);
  return significanceOf(range(1, count - 1).map(row => costFrom(row, row + 1) - costFrom(row, row - 1)));
}

/** Whether the rows from `position` on continue those before it. */
export async function rowsJoin(rows: ByteRows, position: number): Promise<boolean> {
  const { period } = rows;
  const bytes = await rows.read(position - 2 * period, 4 * period);
  const length = rows.across * Math.ceil(period / rows.across / PIECES);
  const count = Math.floor(period / length);
  const costs = (cost: (at: number, index: number) => number): number[] =>
    times(count, index => cost(2 * period + index * length, index));
  const over = costs(at => bitsBetween(bytes, at, at - period, length));
  const within = costs(
    at => (bitsBetween(bytes, at, at + period, length) + bitsBetween(bytes, at - period, at - 2 * period, length)) / 2,
  );
  // A post or a door frame that runs from top to bottom joins them in any picture.
  const others: Uint8Array[] = [];
  for (const share of [0.25, 0.5, 0.75])
    others.push(await rows.read(position + period * Math.floor((share * rows.count) / rows.down), period));
  const distantCosts = costs((at, index) => {
    const costOf = (other: Uint8Array): number =>
      mean(times(length, byte => BITS[(bytes[at + byte] - other[index * length + byte]) & 255]));
    return Math.max(...others.map(costOf));
  });
  const near = mean(within);
  const limit = near + POST_SHARE * (median(distantCosts) - near);
  const isPost = distantCosts.map(cost => cost < limit);
  const joinAgainst = (share: number): number => {
    const step = Math.ceil((share * count) / rows.down);
    const distant = (index: number): number =>
      index + (index % (2 * step) < step && index + step < count ? step : -step);
    const far = costs((at, index) => bitsBetween(bytes, at, period + distant(index) * length, length));
    const telling = range(0, count).filter(index => !isPost[index] && !isPost[distant(index)]);
    const picked = (all: number[]): number[] => telling.map(index => all[index]);
    return joinOf({ over: picked(over), within: picked(within), far: picked(far) });
  };
  // Far-off places differ by shading alone, which a sky and a floor may share.
  return joinAgainst(1 / 16) > JOINED || joinAgainst(1 / 4) > WELL_JOINED;
}
