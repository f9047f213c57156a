// A frame that was read while it was being written shares a part with another frame, byte for byte.

import { readBytes } from '../../../decode/byte-source';
import { type Frame, openFrame } from '../../../decode/frame';
import { range } from '../../../lists';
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
  part: 'upper' | 'lower';
}

/** A part of fewer rows may be a border or a caption. */
const LEAST_STALE_ROWS = 8;
/** Noise changes more than this share of the bytes from one frame to the next. */
const LEAST_CHANGED = 0.25;
/** A driver fills its buffers in turn, and each from the top, so a stale lower part may be this many frames old. */
const MOST_BUFFERS = 8;

function shareChanged(a: Uint8Array, b: Uint8Array): number {
  let changed = 0;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) changed++;
  return changed / a.length;
}

/** Where the first plane equals another frame's on one side of a row, and differs all over on the other. */
async function findStalePart(frame: Frame, other: Frame): Promise<Stale | undefined> {
  const { pitch, rowBytes, rows } = frame.layout.planes[0];
  const changedIn = async (row: number): Promise<number> => {
    const [own, others] = [frame, other].map(({ extents }) => extents[0].start + row * pitch);
    return shareChanged(await readBytes(frame.source, own, rowBytes), await readBytes(frame.source, others, rowBytes));
  };
  let [upper, lower] = [LEAST_STALE_ROWS, rows - 1 - LEAST_STALE_ROWS];
  const isUpperStale = (await changedIn(upper)) === 0;
  if (isUpperStale === ((await changedIn(lower)) === 0)) return undefined;
  while (lower - upper > 1) {
    const middle = (upper + lower) >> 1;
    if (((await changedIn(middle)) === 0) === isUpperStale) upper = middle;
    else lower = middle;
  }
  for (let index = 0; index < 8; index++) {
    const [above, below] = [upper - 1, lower + 1].map((row, side) => row + ((side * (rows - 1) - row) * index) / 8);
    const [stale, fresh] = isUpperStale ? [above, below] : [below, above];
    if ((await changedIn(Math.round(stale))) > 0 || (await changedIn(Math.round(fresh))) < LEAST_CHANGED)
      return undefined;
  }
  return { index: other.index, row: lower, part: isUpperStale ? 'upper' : 'lower' };
}

/** Of two frames that share a part, the torn one breaks there. Where neither shows it, it is the later. */
export async function findStale({ rows, breaks }: SurveyedPlane): Promise<Stale | undefined> {
  const { frame, stride, count } = rows;
  const { source, layout, index, sequence } = frame;
  const older = clearOf(rows, breaks).length > 0 ? range(2, MOST_BUFFERS + 1).map(back => index - back) : [];
  for (const at of [index - 1, index + 1, ...older].filter(one => one >= 0 && Math.max(one, index) < sequence.whole)) {
    const other = await openFrame(source, layout, at);
    const stale = await findStalePart(frame, other);
    if (!stale || (stale.part === 'upper' && older.includes(at))) continue;
    const { row, part } = stale;
    if (await isDrawn(frame, part === 'upper' ? { from: 0, to: row } : { from: row, to: count })) continue;
    const excessIn = async (one: ByteRows): Promise<number> =>
      (await breakWithin(one, (row - 1) * stride, (row + 1) * stride)).excess;
    const lead = (await excessIn(rows)) - (await excessIn(new ByteRows(other, 0)));
    if (Math.abs(lead) > leastClear(rows) / 2) {
      if (lead > 0) return stale;
    } else if (at === index - 1) {
      const earlier = at > 0 ? await findStalePart(other, await openFrame(source, layout, at - 1)) : undefined;
      if (!earlier || earlier.part === part) return stale;
    }
  }
  return undefined;
}
