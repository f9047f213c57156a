// A frame that was read while it was being written shares a part with another frame, byte for byte.

import { type Frame, openSibling } from '../../../decode/frame';
import { range } from '../../../lists';
import { mean } from '../../../numbers';
import { evenlySpaced } from '../../spacing';
import { MOST_BUFFERS } from '../neighbours';
import { isDrawn } from '../patches';
import { breakWithin, clearOf, leastClear } from './breaks';
import { ByteRows } from './byte-rows';
import type { SurveyedPlane } from './plane';

/** A part of a frame that is left over from another. */
export interface Stale {
  /** Of the other frame. */
  index: number;
  /** The first row of the lower part. */
  row: number;
  /** The last that it could be, since flat rows may belong to either part. */
  lastRow: number;
  part: 'upper' | 'lower';
}

/** A part of fewer rows, or of under a sixteenth of them, may be a border or a caption. */
const LEAST_STALE_ROWS = 8;
/** Noise changes more than this share of the bytes from one frame to the next. */
const LEAST_CHANGED = 0.25;
const PROBED_ROWS = 16;

/** Of the bytes that differ from the other row's or from their neighbour, the share that do the first. NaN if none do. */
function shareChanged(own: Uint8Array, other: Uint8Array, across: number): number {
  let changed = 0;
  let steady = 0;
  for (let at = 0; at < own.length; at++) {
    if (own[at] !== other[at]) changed++;
    else if (at >= across && own[at] !== own[at - across]) steady++;
  }
  return changed / (changed + steady);
}

/** A flat row, such as a clipped one, is equal in any two frames. */
type RowState = 'changed' | 'equal' | 'flat';

function stateOf(own: Uint8Array, other: Uint8Array, across: number): RowState {
  if (own.some((byte, at) => byte !== other[at])) return 'changed';
  return own.some((byte, at) => at >= across && byte !== own[at - across]) ? 'equal' : 'flat';
}

/** Where the first plane equals another frame's on one side of a row, and differs all over on the other. */
async function findStalePart(frame: Frame, other: Frame, only?: 'lower'): Promise<Stale | undefined> {
  const [own, others] = [new ByteRows(frame, 0), new ByteRows(other, 0)];
  const { stride, rowBytes, across, count } = own;
  const pairAt = async (row: number): Promise<[Uint8Array, Uint8Array]> => [
    await own.read(row * stride, rowBytes),
    await others.read(row * stride, rowBytes),
  ];
  /** The first of some rows that is in one of these states. */
  const firstOf = async (rows: number[], ...states: RowState[]): Promise<[number, RowState] | undefined> => {
    for (const row of rows) {
      const state = stateOf(...(await pairAt(row)), across);
      if (states.includes(state)) return [row, state];
    }
    return undefined;
  };
  const margin = Math.min(LEAST_STALE_ROWS, count >> 4);
  const probed = (length: number): number[] => evenlySpaced(Math.min(PROBED_ROWS, length), length);
  const probes = probed(count - 2 * margin).map(at => margin + at);
  const bottom = await firstOf([count - 1 - margin, ...probes.toReversed()], 'changed', 'equal');
  if (only && bottom?.[1] !== 'equal') return undefined;
  const top = await firstOf([margin, ...probes], 'changed', 'equal');
  if (!top || !bottom || top[1] === bottom[1]) return undefined;

  const isUpperStale = top[1] === 'equal';
  const inner = range(margin, count - margin);
  const fromStaleEnd = isUpperStale ? inner : inner.reverse();
  const [edge] = (await firstOf(fromStaleEnd, 'changed')) ?? top;
  const at = fromStaleEnd.indexOf(edge);
  const shares: number[] = [];
  for (const later of probed(inner.length - at - 1))
    shares.push(shareChanged(...(await pairAt(fromStaleEnd[at + 1 + later])), across));
  // A decoded video leaves blocks as they were wherever nothing moves.
  if (shares.includes(0) || mean(shares.filter(share => share > 0)) < LEAST_CHANGED) return undefined;
  const [last] = (await firstOf(fromStaleEnd.slice(0, at).reverse(), 'equal')) ?? [edge];
  return isUpperStale
    ? { index: other.index, row: last + 1, lastRow: edge, part: 'upper' }
    : { index: other.index, row: edge + 1, lastRow: last, part: 'lower' };
}

/** Of two frames that share a part, the torn one breaks there. Where neither shows it, it is the later. */
export async function findStale({ rows, breaks }: SurveyedPlane): Promise<Stale | undefined> {
  const { frame, stride, count } = rows;
  const { index, sequence } = frame;
  const older = clearOf(rows, breaks).length > 0 ? range(2, MOST_BUFFERS + 1).map(back => index - back) : [];
  for (const at of [index - 1, index + 1, ...older].filter(one => one >= 0 && Math.max(one, index) < sequence.whole)) {
    const other = await openSibling(frame, at);
    const stale = await findStalePart(frame, other, older.includes(at) ? 'lower' : undefined);
    if (!stale) continue;
    const { row, part } = stale;
    if (await isDrawn(frame, part === 'upper' ? { from: 0, to: row } : { from: row, to: count })) continue;
    const excessIn = async (one: ByteRows): Promise<number> =>
      (await breakWithin(one, (row - 1) * stride, (row + 1) * stride)).excess;
    const lead = (await excessIn(rows)) - (await excessIn(new ByteRows(other, 0)));
    if (Math.abs(lead) > leastClear(rows) / 2) {
      if (lead > 0) return stale;
    } else if (at === index - 1) {
      const earlier = at > 0 ? await findStalePart(other, await openSibling(frame, at - 1)) : undefined;
      if (!earlier || earlier.part === part) return stale;
    }
  }
  return undefined;
}
