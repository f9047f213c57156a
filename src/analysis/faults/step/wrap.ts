// A picture that begins inside the frame has a seam from top to bottom, or it goes on from the frame's end at its start.

import { modulo } from '../../../numbers';
import { isDrawn } from '../patches';
import { areRecurring, breakWithin } from './breaks';
import type { ByteRows } from './byte-rows';
import { CUT, JOINED, rowsJoin, WELL_JOINED } from './joins';
import { findLateBytes } from './late-bytes';
import { findPaddingEnd } from './padding';
import type { SurveyedPlane } from './plane';
import type { Seam } from './seams';
import { isSlight } from './slips';
import type { Stretch } from './stretches';
import { type Edges, isBesideEdge, placeWrap, type Wrap } from './wrap-place';
import { findStart, isInBorder, type Start } from './wrap-start';

/** Log odds at the frame's ends that prove a wrap with no start to be seen. */
const BEYOND_DOUBT = 4;

/**
 * The log odds that the rows go on across the end of the frame, or of its first plane. A wrap cuts neither, whereas a
 * row that is lost or added moves the plane's end alone.
 */
async function endsJoin({ rows }: SurveyedPlane, phase: number): Promise<number> {
  const { extents } = rows.frame;
  const joins: number[] = [];
  for (const { start } of extents.slice(0, 2))
    if (start - extents[0].start < rows.reach) joins.push(await rowsJoin(rows, start - extents[0].start + phase));
  return joins[0] < CUT ? joins[0] : Math.max(...joins);
}

/** The bytes of its row at which the picture may begin: in the first row, or at the clearest break. */
export async function wrapHints({ rows, breaks }: SurveyedPlane): Promise<number[]> {
  const first = await breakWithin(rows, -(rows.stride >> 1), rows.stride);
  return [first, ...breaks.slice(0, 1)].map(({ position }) => modulo(position, rows.stride));
}

/**
 * Whether there is more than a seam to show for a wrap. Alone, it may be the edge of a border, or an edge in a
 * symmetrical scene. A start in the first rows is little help: a healthy picture begins there too.
 */
async function isProven(
  rows: ByteRows,
  seam: Seam,
  start: Start | undefined,
  { sides, ends }: Edges,
): Promise<boolean> {
  if (start && !isInBorder(rows, start.position)) return true;
  if (!isBesideEdge(rows, seam) && (start || ends > JOINED)) return true;
  if (seam.isExact && rows.splitsSamples(seam.at)) return true;
  if (start && (seam.isExact || sides > WELL_JOINED)) return true;
  return seam.isExact && (await findPaddingEnd(rows, { from: 0, to: rows.count })) !== undefined;
}

/** Whether the frame's ends prove a wrap. The less they show, the more its start must. */
async function isProvenByEnds({ rows, breaks }: SurveyedPlane, { seam, start }: Wrap, ends: number): Promise<boolean> {
  // A drawing may repeat itself from top to bottom by design.
  if (await isDrawn(rows.frame, { from: 0, to: rows.count })) return false;
  // So may a chart, by chance.
  if (!start) return ends > BEYOND_DOUBT && !areRecurring(rows, breaks);
  // Black rows at the top and the bottom join the ends of a healthy picture, and break off where the scene begins.
  const isBorder = isInBorder(rows, start.position) && !(start.isExact && seam?.isExact);
  return ends > 0 && start.position >= rows.stride && !isBorder;
}

export async function findWrap(plane: SurveyedPlane, lowest?: Stretch): Promise<Wrap | undefined> {
  const { rows, phaseOf, sidesJoin } = plane;
  if (rows.plane > 0) return undefined;
  const [whole, half] = [{ from: 0, to: rows.count }, rows.count >> 1];
  const phase = phaseOf(whole);
  const ends = await endsJoin(plane, phase);
  const areJoined = ends > JOINED;
  const isSplit =
    phase > 0 && phaseOf({ from: 0, to: half }) === phase && phaseOf({ from: half, to: rows.count }) === phase;
  const late = !areJoined && (await findLateBytes(plane));
  if (late) return { phase, seam: late, start: await findStart(rows, late.at) };
  if (!lowest && !areJoined && !isSplit) return undefined;
  const edges = { phase, sides: await sidesJoin(whole), ends };
  // Any phase, right or wrong, makes a seam in the group that the rows' edge cuts.
  const isOfPhase = lowest && phase > 0 && rows.apart(lowest.seam.at, 0) < rows.groupBytes;
  if (lowest && !isOfPhase && (areJoined || isSplit || (lowest.from === 0 && !isSlight(rows, lowest.seam.at)))) {
    const start = await findStart(rows, lowest.seam.at);
    if (await isProven(rows, lowest.seam, start, edges)) return { phase, seam: lowest.seam, start };
  }
  if (!areJoined && !isSplit) return undefined;
  const wrap = await placeWrap(rows, edges);
  if (areJoined && (await isProvenByEnds(plane, wrap, edges.ends))) return wrap;
  return isSplit ? { ...wrap, isInDoubt: true } : undefined;
}
