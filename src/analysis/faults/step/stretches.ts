// Runs of rows that are all out of step by the same bytes, as their seam shows.

import { range } from '../../../lists';
import { mean } from '../../../numbers';
import type { RowSpan } from '../patches';
import { type Break, clearOf } from './breaks';
import type { ByteRows } from './byte-rows';
import { JOINED, sidesJoin, WELL_JOINED } from './joins';
import { findPaddingEnd } from './padding';
import { findSeam, onsetOf, type Seam, seamByRow } from './seams';
import type { RowSurvey } from './survey';

const LEAST_ROWS = 12;

/** What is known of a plane before any fault is looked for. */
export interface SurveyedPlane {
  rows: ByteRows;
  survey: RowSurvey;
  /** The clearest first. They go on through any further planes. */
  breaks: Break[];
}

export interface Stretch {
  /** Its first row. */
  from: number;
  seam: Seam;
}

/** The seam of rows that begin inside their first sample or pixel. */
async function splitSeamOf({ rows, survey }: Omit<SurveyedPlane, 'breaks'>, span: RowSpan): Promise<Seam | undefined> {
  const joins = (length: number): boolean =>
    rows.splitsSamples(length) && sidesJoin(rows, survey.ends, span, 1, length) > JOINED;
  const lengths = range(1, rows.across).filter(joins);
  const seam = lengths.length > 0 ? await findSeam(rows, span) : undefined;
  return seam && lengths.includes(seam.at) ? seam : undefined;
}

/** The seam of some rows, if their padding has moved or their sides join. A break inside a row hints at its column. */
export async function seamOf(
  { rows, survey }: SurveyedPlane,
  span: RowSpan,
  hints: number[] = [],
): Promise<Seam | undefined> {
  if (span.to - span.from < LEAST_ROWS) return undefined;
  const padded = await findPaddingEnd(rows, span);
  if (padded) return padded;
  const join = sidesJoin(rows, survey.ends, span, 1);
  const isWhole = span.from === 0 && span.to === rows.count;
  const isRotated = isWhole && sidesJoin(rows, survey.ends, span, 0) > WELL_JOINED;
  if (join < JOINED && !isRotated) return isWhole ? splitSeamOf({ rows, survey }, span) : undefined;
  const seam = await findSeam(rows, span, join > WELL_JOINED ? hints : []);
  return seam?.at === 0 ? undefined : seam;
}

/** The seam that reaches down to row `to`, and the row at which it begins. */
export async function lowestStretch(
  plane: SurveyedPlane,
  to: number,
  hints: number[] = [],
): Promise<Stretch | undefined> {
  const { rows, survey, breaks } = plane;
  const belowBreaks = clearOf(rows, breaks)
    .map(({ position }) => Math.ceil(position / rows.stride))
    .filter(row => row < to);
  // A slip leaves the sides unrelated above it. Where they join there too, the scene is symmetrical.
  const lowParts = [1, 2, 3, 4].map(halvings => to - (to >> halvings));
  const isSymmetrical = (): boolean => sidesJoin(rows, survey.ends, { from: 0, to: to >> 1 }, 1) > JOINED;
  for (const from of [0, ...belowBreaks, ...(to < 2 * LEAST_ROWS || isSymmetrical() ? [] : lowParts)]) {
    const seam = await seamOf(plane, { from, to }, from === 0 ? hints : []);
    if (!seam) continue;
    const leads = await seamByRow(rows, { from: 0, to }, seam.at, 0);
    const onset = onsetOf(leads);
    // Rows that tell nothing either way, as in a clipped sky, count as part of the seam.
    const isAbsentAbove = onset * mean(leads, 0, onset) < -6 * mean(leads, onset);
    if (isAbsentAbove) return { seam: (await seamOf(plane, { from: onset, to }, [seam.at])) ?? seam, from: onset };
    if (from === 0 || mean(leads, 0, from) > 0) return { seam, from: 0 };
  }
  return undefined;
}
