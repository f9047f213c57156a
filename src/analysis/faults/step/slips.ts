// A slip shows twice: a shift mends its break, and a seam runs down from there. Either can prove it, and both give its size.

import { modulo } from '../../../numbers';
import { isDrawn, type RowSpan } from '../patches';
import { areRecurring } from './breaks';
import type { ByteRows } from './byte-rows';
import { WELL_JOINED } from './joins';
import { Junction, type Match, matchAcross, placeShift } from './match';
import { findSeam, type Seam } from './seams';
import type { SurveyedPlane } from './plane';
import { lowestStretch, seamOf, type Stretch } from './stretches';

export const MOST_SLIPS = 8;
const MOST_MATCHED = 4;
/** Bits a byte. Quieter rows are drawn, and one colour bar may well be another with its colours shifted. */
const LEAST_NOISE = 0.2;
const LEAST_MENDED = 0.75;
/** Standard errors by which a shift must beat no shift: the best of all shifts, and the one that a seam names. */
const LEAST_LEAD = { alone: 4.5, withSeam: 1.5 };
const FAR_PERIODS = 6;
/** A seam's first row is seldom more than this far from its slip. */
const NEAR_PERIODS = 4;
/** Bytes on each side of a seam's first row that are searched for its slip. */
const MOST_SEARCHED = 1 << 18;

/** From `position` on, rows are shifted against those above. */
export interface Slip {
  position: number;
  /** Less any whole periods of rows. */
  lost: number;
  /** Where it is `unknown`, `lost` only puts the samples and colours right. */
  size: 'exact' | 'rough' | 'unknown';
  /** Whether the picture's sides moved too, which they do not where the scene moved between two frames. */
  hasSeam: boolean;
  /** Whether its row is known only from where its seam begins, which may be a few rows off. */
  isRowRough?: boolean;
  /** The rows in which it lies, if its own is in doubt. */
  within?: RowSpan;
}

/** A slanting edge matches a pixel or two aside, and some pipelines leave an odd pixel or two at the end of each row. */
function isSlight({ across, stride, rowBytes, frame }: ByteRows, bytes: number): boolean {
  const { width, mosaic } = frame.layout;
  const most = Math.max(across, (2 * (mosaic?.width ?? 1) * rowBytes) / width);
  return [modulo(bytes, stride), modulo(-bytes, stride)].some(way => way % across === 0 && way <= most);
}

function isNear(rows: ByteRows, lost: number): boolean {
  return rows.apart(lost, 0) <= rows.across;
}

/** The breaks that a shift mends beyond doubt, from the top down. */
async function provenMatches({ rows, breaks, phaseOf }: SurveyedPlane): Promise<Match[]> {
  const inside = breaks.filter(
    ({ position, usual }) => position < (rows.count - rows.down) * rows.stride && usual > LEAST_NOISE,
  );
  const matches: Match[] = [];
  for (const one of inside.slice(0, MOST_MATCHED)) {
    const match = await matchAcross(rows, one);
    if (!match || match.mended < LEAST_MENDED) continue;
    const { junction, lost } = match;
    const isAside = isSlight(rows, lost) && rows.apart(lost, 0, rows.period) < rows.stride / 2;
    if (isAside || junction.lead(lost, 0) < LEAST_LEAD.alone || !(await junction.isLocal(lost))) continue;
    // A thin line or a blank row matches itself half a row on, but the rows on its two sides match as they are.
    if ((await Junction.at(rows, one.position, 1)).lead(lost, 0) > LEAST_LEAD.withSeam) matches.push(match);
  }
  const isDrawing = matches.length > 0 && (await isDrawn(rows.frame, { from: 0, to: rows.count }));
  const changesPhase = ({ junction: { position } }: Match): boolean => {
    const row = Math.round(position / rows.stride);
    return phaseOf({ from: 0, to: row }) !== phaseOf({ from: row, to: rows.count });
  };
  return matches
    .filter(match => !isDrawing || changesPhase(match))
    .sort((a, b) => a.junction.position - b.junction.position);
}

/** The seams below a slip give its size to the byte, if the rows at the slip bear them out. */
function sized({ junction, lost, isSole }: Match, above: Seam, below?: Seam): Slip {
  const { rows, position } = junction;
  const bySeams = below && junction.withWholeRows(above.at - below.at);
  if (below && bySeams && !junction.rulesOut(lost, bySeams)) {
    const isExact = bySeams === lost || (above.isExact && below.isExact);
    return { position, lost: bySeams, size: isExact ? 'exact' : 'rough', hasSeam: true };
  }
  const hasSeam = bySeams !== undefined && below?.at !== above.at && rows.apart(bySeams, lost) <= 4 * rows.across;
  return { position, lost, size: !isSole ? 'unknown' : lost % rows.stride === 0 ? 'exact' : 'rough', hasSeam };
}

/** Whether rows some way below need the shift too. In plain rows that proves it only if it splits the samples. */
async function lastsBelow({ junction: { rows, position }, lost, isSole }: Match): Promise<boolean> {
  if (!rows.splitsSamples(lost) && !isSole) return false;
  const reach = Math.min(
    FAR_PERIODS,
    Math.floor(Math.min(position, rows.count * rows.stride - position) / rows.period) - 1,
  );
  return (await Junction.at(rows, position, Math.max(0, reach))).lead(lost, 0) > LEAST_LEAD.alone;
}

async function slipsOfMatches(plane: SurveyedPlane, matches: Match[]): Promise<Slip[]> {
  const { rows } = plane;
  const rowOf = (index: number): number =>
    index < matches.length ? matches[index].junction.position / rows.stride : rows.count;
  const seamBelow = async (index: number, hint: number): Promise<Seam | undefined> => {
    const span = { from: Math.ceil(rowOf(index)), to: Math.floor(rowOf(index + 1)) };
    return (
      (await seamOf(plane, span, [hint])) ??
      (span.to > span.from + 4 ? findSeam(rows, span, plane.phaseOf(span), [hint]) : undefined)
    );
  };
  let above = (await seamOf(plane, { from: 0, to: Math.floor(rowOf(0)) })) ?? { at: 0, isExact: true };
  const slips: Slip[] = [];
  for (const [index, match] of matches.entries()) {
    const slip = sized(match, above, await seamBelow(index, modulo(above.at - match.lost, rows.stride)));
    // In plain rows or at a short distance, a change of the scene's colour can pass for a change of the colours' order.
    const isProven = isNear(rows, match.lost)
      ? slip.hasSeam && slip.size === 'exact' && !isSlight(rows, slip.lost)
      : match.isSole || (slip.hasSeam && !isSlight(rows, slip.lost));
    // A chessboard's rows are each other's, shifted, again and again.
    const isByDesign =
      !slip.hasSeam &&
      !rows.splitsSamples(slip.lost) &&
      areRecurring(rows, plane.breaks) &&
      (await plane.sidesJoin({ from: Math.ceil(rowOf(0)), to: rows.count })) < WELL_JOINED;
    if (isByDesign || (!isProven && !(await lastsBelow(match)))) continue;
    slips.push(slip);
    above = { at: modulo(above.at - slip.lost, rows.stride), isExact: slip.size === 'exact' };
  }
  return slips;
}

/** Where a seam's slip lies: near its first row, at the place that its shift mends best. */
function junctionOf({ rows }: SurveyedPlane, { from }: Stretch, lost: number, end: number): Promise<Junction> {
  const { stride, count, period } = rows;
  const reach = Math.min(MOST_SEARCHED, stride * Math.max(8, count >> 3));
  const first = Math.max(2 * period, from * stride - reach);
  return placeShift(rows, lost, first, Math.max(first, Math.min(end - period, from * stride + reach)));
}

/**
 * Whether the frame's sides are the picture's own above a seam's first row, and join from there down to `to`. The rows
 * there may be too plain to show the shift, but must not rule it out.
 */
async function sidesProve({ rows, sidesJoin }: SurveyedPlane, { from, seam }: Stretch, to: number): Promise<boolean> {
  if ((await sidesJoin({ from, to })) < WELL_JOINED || (await sidesJoin({ from: 0, to: from })) > -WELL_JOINED)
    return false;
  const [at, reach] = [from * rows.stride, NEAR_PERIODS * rows.period];
  const junction = await placeShift(rows, -seam.at, at - reach, at + reach);
  return junction.lead(0, junction.withWholeRows(-seam.at)) < LEAST_LEAD.withSeam;
}

/** The slips that put a seam at the end of the plane, from the top down. None if it is there from the first row. */
async function slipsOfSeams(plane: SurveyedPlane, lowest: Stretch): Promise<Slip[]> {
  const { rows } = plane;
  const { stride, count } = rows;
  const slips: Slip[] = [];
  for (
    let stretch: Stretch | undefined = lowest;
    stretch && stretch.from > 2 * rows.down && slips.length < MOST_SLIPS;
  ) {
    const { from, seam }: Stretch = stretch;
    const end = slips.at(0)?.position ?? count * stride;
    const above = await lowestStretch(plane, from);
    const sideways = modulo((above?.seam.at ?? 0) - seam.at, stride);
    if (sideways === 0) break;
    const junction = await junctionOf(plane, stretch, sideways, end);
    const lost = junction.withWholeRows(sideways);
    const lead = (await junction.isLocal(lost)) ? junction.lead(lost, 0) : 0;
    const isExact = seam.isExact && (above?.seam.isExact ?? true);
    const size = isExact ? 'exact' : 'rough';
    const isBySides = !above && (await sidesProve(plane, stretch, Math.floor(end / stride)));
    const isAtSeam = Math.abs(junction.position / stride - from) <= NEAR_PERIODS * rows.down;
    // The columns of a border come and go with the scene beside them.
    if (!isBySides && (lead < LEAST_LEAD.withSeam || (!isExact && isSlight(rows, lost)))) break;
    if (lead < (isAtSeam || !isBySides ? LEAST_LEAD.withSeam : LEAST_LEAD.alone))
      slips.unshift({ position: from * stride - 1, lost: sideways, size, hasSeam: true, isRowRough: true });
    else slips.unshift({ position: junction.position, lost, size, hasSeam: true });
    stretch = above;
  }
  return slips;
}

/** `lowest` is the plane's last stretch, if that has a seam. */
export async function findSlips(plane: SurveyedPlane, lowest?: Stretch): Promise<Slip[]> {
  const matches = await provenMatches(plane);
  const slips = matches.length > 0 ? await slipsOfMatches(plane, matches) : [];
  return slips.length === 0 && lowest ? slipsOfSeams(plane, lowest) : slips;
}
