// Puts breaks, seams and tears together into what happened to the stream.

import { type Frame, openFrame } from '../../decode/frame';
import { range } from '../../lists';
import { mean, modulo } from '../../numbers';
import { type Break, breakWithin, findBreaks, type Match, matchAcross } from './breaks';
import { ByteRows, type Survey, surveyRows } from './byte-rows';
import { isDrawn, type RowSpan } from './patches';
import { findSeam, JOINED, onsetOf, rowsJoin, type Seam, seamByRow, sidesJoin, WELL_JOINED } from './seams';
import { findStalePart, isTorn, type Stale } from './tears';
import { findStart } from './wrap-start';

const LEAST_ROWS = 24;
const LEAST_PERIODS = 32;
/** Longer rows would take too long to match. */
const MOST_STRIDE = 1 << 16;
const LEAST_SEAM_ROWS = 12;
const LEAST_MENDED = 0.6;
const MOST_SLIPS = 8;
/** Breaks that are looked into where no seam calls for it. */
const MOST_CLEAR = 3;

/** The picture begins inside the frame. */
export interface Wrap {
  kind: 'wrap';
  seam: Seam;
  /** Bytes from the frame's start to the picture's, if its row shows. */
  start?: number;
}

/** From `position` on, rows are shifted against those above. */
export interface Slip {
  position: number;
  /** Less any whole periods of rows. */
  lost: number;
  isExact: boolean;
  /** Whether the picture's sides moved too, which they do not where the scene moved between two frames. */
  hasSeam: boolean;
}

export type Shift = { rows: ByteRows } & (Wrap | { kind: 'slips'; slips: Slip[] });
export type Step = Shift | { rows: ByteRows; kind: 'tear'; row: number; stale?: Stale };

/** Bits a byte that chance does not reach over so many bytes. */
function leastClear(bytes: number): number {
  return Math.max(0.2, 10 / Math.sqrt(bytes));
}

function clearOf({ stride, down }: ByteRows, breaks: Break[]): Break[] {
  return breaks.filter(({ excess }) => excess > leastClear(down * stride)).slice(0, MOST_CLEAR);
}

/** The seam of some rows, if their sides join. A break that lies inside a row hints at the seam's column. */
async function seamOf(rows: ByteRows, { ends }: Survey, span: RowSpan, hints: number[]): Promise<Seam | undefined> {
  if (span.to - span.from < LEAST_SEAM_ROWS) return undefined;
  const join = sidesJoin(rows, ends, span, 1);
  const isRotated = span.from === 0 && span.to === rows.count && sidesJoin(rows, ends, span, 0) > WELL_JOINED;
  if (join < JOINED && !isRotated) return undefined;
  const seam = await findSeam(rows, span, join > WELL_JOINED ? hints : []);
  return seam?.at === 0 ? undefined : seam;
}

/** Rows whose pictures' rows all begin at one byte. */
interface Stretch {
  from: number;
  seam: Seam;
}

/** The seam that reaches down to row `to`, and the row at which it begins. */
async function lowestStretch(
  rows: ByteRows,
  survey: Survey,
  breaks: Break[],
  to: number,
  hints: number[] = [],
): Promise<Stretch | undefined> {
  const belowBreaks = clearOf(rows, breaks)
    .map(({ position }) => Math.ceil(position / rows.stride))
    .filter(row => row < to);
  // A slip leaves the sides unrelated above it. Where they join there too, the scene is symmetrical.
  const lowParts = [1, 2, 3, 4].map(halvings => to - (to >> halvings));
  const isSymmetrical = (): boolean => sidesJoin(rows, survey.ends, { from: 0, to: to >> 1 }, 1) > JOINED;
  for (const from of [0, ...belowBreaks, ...(to < 2 * LEAST_SEAM_ROWS || isSymmetrical() ? [] : lowParts)]) {
    const seam = await seamOf(rows, survey, { from, to }, from === 0 ? hints : []);
    if (!seam) continue;
    const leads = await seamByRow(rows, { from: 0, to }, seam.at, 0);
    const onset = onsetOf(leads);
    // Rows that tell nothing either way, as in a clipped sky, count as part of the seam.
    const isAbsentAbove = onset * mean(leads, 0, onset) < -6 * mean(leads, onset);
    if (isAbsentAbove)
      return { seam: (await seamOf(rows, survey, { from: onset, to }, [seam.at])) ?? seam, from: onset };
    if (from === 0 || mean(leads, 0, from) > 0) return { seam, from: 0 };
  }
  return undefined;
}

/** The breaks that a shift mends, clearest first. */
async function mendedBreaks(rows: ByteRows, breaks: Break[]): Promise<(Break & Match)[]> {
  const mended: (Break & Match)[] = [];
  for (const one of breaks.filter(({ position }) => position < (rows.count - rows.down) * rows.stride)) {
    const match = await matchAcross(rows, one);
    if (match.mended > LEAST_MENDED) mended.push({ ...one, ...match });
  }
  return mended;
}

/** Whether a match proves a slip with no seam to bear it out. A slanting edge matches a pixel or two aside. */
function standsAlone({ stride, across, down }: ByteRows, { lost, lead, excess }: Break & Match): boolean {
  const isSlight = lost % across === 0 && Math.min(lost, down * stride - lost) <= 2 * across;
  const least = leastClear(down * stride);
  return !isSlight && excess > least && lead > least;
}

/** A slip that a match has placed. The seams give its size, save that only the match tells the bytes of a pixel apart. */
function slipBetween(rows: ByteRows, above: Seam | undefined, below: Seam, match: Break & Match): Slip | undefined {
  const { stride, across } = rows;
  const lost = modulo((above?.at ?? 0) - below.at, stride);
  const error = modulo(lost - match.lost + stride / 2, stride) - stride / 2;
  if (lost === 0 || Math.abs(error) > Math.max(4 * across, stride / 100)) return undefined;
  const isExact = error === 0 || (error % across === 0 && below.isExact && (above?.isExact ?? true));
  const settled = modulo(match.lost + across * Math.round(error / across), stride) || lost;
  return { position: match.position, lost: settled, isExact, hasSeam: true };
}

/** The slips that put a seam at the end of the plane, in their order. None if it is there from the first row. */
async function slipsBehind(rows: ByteRows, survey: Survey, breaks: Break[], lowest: Stretch): Promise<Slip[]> {
  const { stride, down, count } = rows;
  const mended = await mendedBreaks(rows, lowest.from > 0 ? breaks : clearOf(rows, breaks));
  const stretchAbove = (position: number): Promise<Stretch | undefined> =>
    lowestStretch(rows, survey, breaks, Math.floor(position / stride));
  const slipInto = async ({ from, seam }: Stretch, end: number): Promise<[Slip, Stretch?] | undefined> => {
    for (const match of mended.filter(({ position }) => position < end)) {
      const isBorneOut = from > 0 && Math.abs(match.position / stride - from) < count / 8;
      if (!isBorneOut && match.excess < leastClear(down * stride)) continue;
      const above = await stretchAbove(match.position);
      const slip = slipBetween(rows, above?.seam, seam, match);
      if (slip) return [slip, above];
    }
    const near = breaks.find(({ position }) => position < end && Math.abs(position / stride - from) < count / 16);
    if (from === 0 || !near) return undefined;
    const { position } = near;
    const above = await stretchAbove(position);
    const lost = modulo((above?.seam.at ?? 0) - seam.at, stride);
    // With no match, a shift of a pixel or two may be no more than an odd column at the picture's side.
    if (Math.min(lost, stride - lost) <= (lost % rows.across === 0 ? 2 * rows.across : 0)) return undefined;
    return [{ position, lost, isExact: seam.isExact && (above?.seam.isExact ?? true), hasSeam: true }, above];
  };
  const slips: Slip[] = [];
  for (let stretch: Stretch | undefined = lowest; stretch && slips.length < MOST_SLIPS;) {
    const found = await slipInto(stretch, (slips.at(0)?.position ?? count * stride) - stride);
    if (found) slips.unshift(found[0]);
    stretch = found?.[1];
  }
  return slips;
}

/** Whether the rows go on across `position`, where a frame or a plane should begin, better than they do at `clearest`. */
async function goesOn(rows: ByteRows, position: number, clearest?: Break): Promise<boolean> {
  if (!clearest || rows.plane > 0 || position >= rows.reach || !(await rowsJoin(rows, position))) return false;
  return (await breakWithin(rows, position, position)).excess < clearest.excess / 3;
}

/** Such a seam may be no more than the side of a sensor's overscan or blanking. */
function isBesideEdge({ stride, rowBytes, across }: ByteRows, { at }: Seam): boolean {
  return Math.min(at, rowBytes - at) <= 2 * across + stride / 48;
}

async function findShift(rows: ByteRows, survey: Survey, breaks: Break[]): Promise<Shift | undefined> {
  const { stride, count, frame } = rows;
  const whole = { from: 0, to: count };
  const endsJoin = await goesOn(rows, 0, breaks[0]);
  const planesJoin =
    frame.extents.length > 1 && (await goesOn(rows, frame.extents[1].start - frame.extents[0].start, breaks[0]));
  const origin = endsJoin || planesJoin ? breaks[0] : await breakWithin(rows, -(stride >> 1), stride);
  const hint = modulo(origin.position, stride);
  const lowest = await lowestStretch(rows, survey, breaks, count, [hint]);
  if (lowest) {
    const slips = endsJoin ? [] : await slipsBehind(rows, survey, breaks, lowest);
    if (slips.length > 0) return { rows, kind: 'slips', slips };
    const { seam, from } = lowest;
    // Some pipelines leave an odd pixel or two at the end of each row.
    const isSlight = seam.at % rows.across === 0 && Math.min(seam.at, stride - seam.at) <= 2 * rows.across;
    if (rows.plane === 0 && (endsJoin || planesJoin || (from === 0 && !isSlight))) {
      const start = await findStart(rows, seam.at);
      if (start !== undefined || !isBesideEdge(rows, seam)) return { rows, kind: 'wrap', seam, start };
    }
  }
  const clear = clearOf(rows, breaks);
  // A chart may repeat itself, shifted or from top to bottom, by design.
  if (clear.length === 0 || (await isDrawn(frame, whole))) return undefined;
  const matches = endsJoin ? [] : (await mendedBreaks(rows, clear.slice(0, 2))).filter(one => standsAlone(rows, one));
  if (matches.length === 1) {
    const [{ position, lost }] = matches;
    return { rows, kind: 'slips', slips: [{ position, lost, isExact: lost % stride === 0, hasSeam: false }] };
  }
  if (!endsJoin && !planesJoin) return undefined;
  const isOpen = sidesJoin(rows, survey.ends, whole, 1) > JOINED || Math.min(hint, stride - hint) > stride / 8;
  const found = await findSeam(rows, whole, [hint]);
  const isOwnStrip = found && !isOpen && isBesideEdge(rows, found);
  const seam = found && !isOwnStrip ? found : { at: isOpen ? hint : 0, isExact: !isOpen && !found };
  const start = await findStart(rows, seam.at);
  return start && start >= stride ? { rows, kind: 'wrap', seam, start } : undefined;
}

/** Of two frames that share a part, the torn one breaks there. Where neither shows it, it is the later. */
async function findStale(rows: ByteRows): Promise<Stale | undefined> {
  const { frame, stride, count, down } = rows;
  const { source, layout, index, sequence } = frame;
  for (const at of [index - 1, index + 1].filter(one => one >= 0 && Math.max(one, index) < sequence.whole)) {
    const other = await openFrame(source, layout, at);
    const stale = await findStalePart(frame, other);
    if (!stale) continue;
    const { row, part } = stale;
    if (await isDrawn(frame, part === 'upper' ? { from: 0, to: row } : { from: row, to: count })) continue;
    const excessIn = async (one: ByteRows): Promise<number> =>
      (await breakWithin(one, (row - 1) * stride, (row + 1) * stride)).excess;
    const lead = (await excessIn(rows)) - (await excessIn(new ByteRows(other, 0)));
    if (Math.abs(lead) > leastClear(down * stride) / 2) {
      if (lead > 0) return stale;
    } else if (at < index) {
      const earlier = at > 0 ? await findStalePart(other, await openFrame(source, layout, at - 1)) : undefined;
      if (!earlier || earlier.part === part) return stale;
    }
  }
  return undefined;
}

async function findTear(rows: ByteRows, breaks: Break[]): Promise<Step | undefined> {
  const { frame, stride, count } = rows;
  const stale = await findStale(rows);
  if (stale) return { rows, kind: 'tear', row: stale.row, stale };
  const clear = clearOf(rows, breaks).filter(({ position }) => position < (count - 2) * stride);
  const torn: number[] = [];
  for (const { position } of clear) if (await isTorn(frame, Math.floor(position / stride))) torn.push(position);
  // Lines of text break off row after row.
  if (torn.length !== 1 || (await isDrawn(frame, { from: 0, to: count }))) return undefined;
  return { rows, kind: 'tear', row: Math.round(torn[0] / stride) };
}

function canSearch({ count, stride, rowBytes, across, down }: ByteRows): boolean {
  return count >= LEAST_ROWS && rowBytes >= LEAST_PERIODS * across && stride <= MOST_STRIDE && Number.isInteger(down);
}

export async function findStep(frame: Frame): Promise<Step | undefined> {
  const { planes, spec, components } = frame.layout;
  const first = new ByteRows(frame, 0);
  const isCompressed = components[0].packings[0].decompress !== undefined;
  if ((spec.interleave ?? 1) > 1 || isCompressed || !canSearch(first)) return undefined;
  const survey = await surveyRows(first, Math.floor(first.reach / first.stride));
  const breaks = await findBreaks(first, survey.steps);
  const step = (await findShift(first, survey, breaks)) ?? (await findTear(first, breaks));
  if (step) return step;
  for (const plane of range(1, planes.length)) {
    const rows = new ByteRows(frame, plane);
    const start = frame.extents[plane].start - frame.extents[0].start;
    const isInside = ({ position }: Break): boolean =>
      position > start + 2 * first.stride && position < start + rows.count * rows.stride - 2 * first.stride;
    if (!canSearch(rows) || !clearOf(first, breaks.filter(isInside)).length) continue;
    const own = await surveyRows(rows, rows.count);
    const shift = await findShift(rows, own, await findBreaks(rows, own.steps));
    if (shift) return shift;
  }
  return undefined;
}
