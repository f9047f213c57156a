// Runs of rows that are all out of step by the same bytes, as their seam shows.

import { mean } from '../../../numbers';
import type { RowSpan } from '../patches';
import { clearOf } from './breaks';
import { CUT, JOINED, WELL_JOINED } from './joins';
import { findPaddingEnd } from './padding';
import type { SurveyedPlane } from './plane';
import { findSeam, onsetOf, type Seam, seamByRow } from './seams';

const LEAST_ROWS = 12;
/**
 * Log odds for a seam that nothing else bears out: that the sides join, and its lead. Several spans are tried, and plain
 * sides would pass JOINED in one of them by chance.
 */
const ALONE = { join: 2, lead: 5 };

export interface Stretch {
  /** Its first row. */
  from: number;
  seam: Seam;
}

/** The seam of some rows, if their padding has moved or their sides join. A break inside a row hints at its column. One that `isAlone` has no slip to bear it out. */
export async function seamOf(
  { rows, sidesJoin, phaseOf }: SurveyedPlane,
  span: RowSpan,
  hints: number[] = [],
  isAlone = false,
): Promise<Seam | undefined> {
  if (span.to - span.from < LEAST_ROWS) return undefined;
  const padded = await findPaddingEnd(rows, span);
  if (padded) return padded;
  const join = await sidesJoin(span);
  if (join < (isAlone ? ALONE.join : JOINED)) return undefined;
  const seam = await findSeam(rows, span, phaseOf(span), join > WELL_JOINED ? hints : []);
  return seam && seam.at > 0 && (!isAlone || (seam.lead ?? 0) > ALONE.lead) ? seam : undefined;
}

/** The seam that reaches down to row `to`, and the row at which it begins. */
export async function lowestStretch(
  plane: SurveyedPlane,
  to: number,
  hints: number[] = [],
): Promise<Stretch | undefined> {
  const { rows, breaks, sidesJoin } = plane;
  const belowBreaks = clearOf(rows, breaks)
    .map(({ position }) => Math.ceil(position / rows.stride))
    .filter(row => row < to);
  const lowParts = to < 2 * LEAST_ROWS ? [] : [1, 2, 3, 4].map(halvings => to - (to >> halvings));
  for (const [index, from] of [0, ...belowBreaks, ...lowParts].entries()) {
    const seam = await seamOf(plane, { from, to }, from === 0 ? hints : [], true);
    if (!seam) continue;
    // A slip leaves the sides unrelated above it. Where they join there too, the scene is symmetrical.
    if (index > belowBreaks.length && (await sidesJoin({ from: 0, to: to >> 1 })) > JOINED) break;
    const leads = await seamByRow(rows, { from: 0, to }, seam.at, 0);
    const onset = onsetOf(leads);
    // Rows that tell nothing either way, as in a clipped sky, count as part of the seam.
    const isAbsentAbove =
      onset * mean(leads, 0, onset) < -6 * mean(leads, onset) || (await sidesJoin({ from: 0, to: onset })) < CUT;
    if (isAbsentAbove) return { seam: (await seamOf(plane, { from: onset, to }, [seam.at])) ?? seam, from: onset };
    if (from === 0 || mean(leads, 0, from) > 0) return { seam, from: 0 };
  }
  return undefined;
}
