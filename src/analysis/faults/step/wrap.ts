// A picture that begins inside the frame has a seam from top to bottom, or it goes on from the frame's end at its start.

import { modulo } from '../../../numbers';
import { isDrawn } from '../patches';
import { type Break, breakWithin, clearOf, singularOf } from './breaks';
import type { ByteRows } from './byte-rows';
import { JOINED, rowsJoin, sidesFollow, sidesJoin } from './joins';
import { findPaddingEnd } from './padding';
import { findSeam, type Seam } from './seams';
import { isSlight } from './slips';
import type { SurveyedPlane, Stretch } from './stretches';
import { findStart, isInBorder, type Start } from './wrap-start';

/** Standard errors by which the sides must follow: where they are all the proof, and where a start bears them out. */
const LEAST_FOLLOW = { alone: 3, withStart: 1 };

export interface Wrap {
  seam: Seam;
  /** Absent if its row does not show. */
  start?: Start;
}

/** Whether the rows go on across `position`, where a frame or a plane should begin, better than they do at `clearest`. */
async function goesOn(rows: ByteRows, position: number, clearest?: Break): Promise<boolean> {
  if (!clearest || position >= rows.reach) return false;
  return (await breakWithin(rows, position, position)).excess < clearest.excess / 3 && rowsJoin(rows, position);
}

/** Whether the rows go on across the end of the frame, or of its first plane. */
async function endsJoin({ rows, breaks: [clearest] }: SurveyedPlane): Promise<boolean> {
  const { extents } = rows.frame;
  for (const { start } of extents.slice(0, 2)) if (await goesOn(rows, start - extents[0].start, clearest)) return true;
  return false;
}

/** The bytes of its row at which the picture may begin: in the first row, or at the clearest break. */
export async function wrapHints({ rows, breaks }: SurveyedPlane): Promise<number[]> {
  const first = await breakWithin(rows, -(rows.stride >> 1), rows.stride);
  return [first, ...breaks.slice(0, 1)].map(({ position }) => modulo(position, rows.stride));
}

/** Such a seam may be no more than the side of a sensor's overscan or blanking. */
function isBesideEdge({ stride, rowBytes, across }: ByteRows, { at }: Seam): boolean {
  return Math.min(at, rowBytes - at) <= 2 * across + stride / 48;
}

/** Of a frame whose ends join. A seam needs the sides or the clearest break to bear it out. */
async function seamOfJoined({ rows, survey, breaks }: SurveyedPlane): Promise<Seam> {
  const hint = breaks[0].position % rows.stride;
  const whole = { from: 0, to: rows.count };
  const found = await findSeam(rows, whole, [hint]);
  if (found?.at === 0) return found;
  if (sidesJoin(rows, survey.ends, whole, 1) > JOINED) return found ?? { at: hint, isExact: false };
  const isAtBreak = found && rows.apart(found.at, hint) <= rows.stride / 16 && !isBesideEdge(rows, found);
  return isAtBreak ? found : { at: found || rows.apart(hint, 0) <= rows.stride / 8 ? 0 : hint, isExact: false };
}

/**
 * Whether there is more than a seam to show for a wrap. Alone, it may be the edge of a border, or an edge in a
 * symmetrical scene. A start in the first rows is little help: a healthy picture begins there too.
 */
async function isProven({ rows, survey }: SurveyedPlane, { seam, start }: Wrap, areJoined: boolean): Promise<boolean> {
  if (start && !isInBorder(rows, start.position)) return true;
  if (!isBesideEdge(rows, seam) && (start || areJoined)) return true;
  if (seam.isExact && rows.splitsSamples(seam.at)) return true;
  if (sidesFollow(rows, survey.ends) > (start ? LEAST_FOLLOW.withStart : LEAST_FOLLOW.alone)) return true;
  return seam.isExact && (await findPaddingEnd(rows, { from: 0, to: rows.count })) !== undefined;
}

export async function findWrap(plane: SurveyedPlane, lowest?: Stretch): Promise<Wrap | undefined> {
  const { rows, breaks } = plane;
  const { stride, count, frame } = rows;
  // A chart may repeat itself from top to bottom by design.
  const suspects = (frame.extents.length > 1 ? clearOf : singularOf)(rows, breaks);
  if (rows.plane > 0 || (!lowest && suspects.length === 0)) return undefined;
  const areJoined = await endsJoin(plane);
  if (lowest && (areJoined || (lowest.from === 0 && !isSlight(rows, lowest.seam.at)))) {
    const wrap = { seam: lowest.seam, start: await findStart(rows, lowest.seam.at) };
    if (await isProven(plane, wrap, areJoined)) return wrap;
  }
  if (!areJoined || suspects.length === 0 || (await isDrawn(frame, { from: 0, to: count }))) return undefined;
  const seam = await seamOfJoined(plane);
  const start = await findStart(rows, seam.at);
  if (!start || start.position < stride) return undefined;
  // Black rows at the top and the bottom join the ends of a healthy picture, and break off where the scene begins.
  return isInBorder(rows, start.position) && !(start.isExact && seam.isExact) ? undefined : { seam, start };
}
