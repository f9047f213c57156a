// No one sign tells a tear from an edge of the scene, so they are weighed together.

import { clamp } from '../../../numbers';
import { isDrawn } from '../patches';
import { breakRatios, peaksOf, rowCells } from './cells';
import { findJog, splitAt } from './jog';
import { rowBorder } from './joins';
import { motionAt } from './motion';
import type { SurveyedPlane } from './plane';

/** Rows that are weighed for a break in their bytes, and for one in their detail. */
const MOST_WEIGHED = 2;
/** Periods of rows at each end of the plane that leave too few lines to weigh. */
const MARGIN = 3;
/** A break in the outermost rows is far likelier a border or embedded data: up to so many, and this share of all. */
const BORDER = { rows: 16, share: 1 / 24 };
/** The most rows in a band. */
const BAND_ROWS = 32;
/** Bits a byte that are as good as no break. */
const NO_EXCESS = 0.1;
/** A break that has less of both signs, taken as straight, is not worth weighing along its jog. */
const UNLIKELY = { torn: -3, split: 0.5 };
/** The network's log odds that the other edge of a band must have. */
const LEAST_TWIN = 2;

export interface Signs {
  /** The network's log odds, from the lines along the break. */
  torn: number;
  /** The logarithms of the break's ratio to the clearest other in the bytes, and to that in the detail. */
  lead: number;
  detailLead: number;
  /** Standard errors by which one row belongs to the upper part up to a column, and to the lower from there on. */
  split: number;
  /** How much better the rows below match those above once they are moved. */
  motion: number;
}

/** Log odds for each unit of a sign, within the range in which it tells. `npm run eval -- tear-weights` fits them. */
export const WEIGHTS: [sign: keyof Signs, weight: number, least: number, most: number][] = [
  ['torn', 0.73, -12, 12],
  ['lead', 1.16, -3, 1],
  ['detailLead', 3.26, -2, 0.3],
  ['split', 1.12, 2, 15],
  ['motion', 2.88, 0.2, 1.5],
];
const PRIOR = -7.27;

function isLikelyTorn(signs: Signs): boolean {
  return (
    WEIGHTS.reduce((sum, [sign, weight, least, most]) => sum + weight * clamp(signs[sign], least, most), PRIOR) > 0
  );
}

export interface Tear {
  row: number;
  /** The row of a like break nearby. Then only the rows between the two may be out of place. */
  twin?: number;
}

interface Suspect {
  row: number;
  signs: Signs;
}

/** The plane's clearest breaks, with what each shows. */
export async function suspectedTears({ rows, breaks }: SurveyedPlane): Promise<Suspect[]> {
  const { stride, count, down } = rows;
  const margin = Math.max(MARGIN * down, Math.min(BORDER.rows, BORDER.share * count));
  const isInside = (row: number): boolean => row >= margin && row <= count - margin;
  const areOne = (row: number, other: number): boolean => Math.abs(row - other) <= down + 1;
  const ofBytes = breaks
    .map(({ position, excess }) => ({ row: Math.round(position / stride), excess }))
    .filter(({ row }) => row < count - 2);
  const ratios = await breakRatios(await rowCells(rows, 0, count), down, 'detail');
  const ofDetail = peaksOf(
    ratios.map((ratio, row) => (isInside(row) ? ratio : -Infinity)),
    MOST_WEIGHED,
    down + 1,
  );
  const tried = [...ofBytes.slice(0, MOST_WEIGHED).map(({ row }) => row), ...ofDetail];
  const suspects: Suspect[] = [];
  for (const near of tried.filter((row, index) => tried.findIndex(other => areOne(row, other)) === index)) {
    const own = ofBytes.find(one => areOne(one.row, near));
    const straight = (await rowBorder(rows, stride * near, 'torn')).torn;
    if (straight < UNLIKELY.torn && !own) continue;
    const { position } = await findJog(rows, stride * near);
    const row = Math.round(position / stride);
    const { column, split } = await splitAt(rows, position);
    if (!isInside(row) || (straight < UNLIKELY.torn && split < UNLIKELY.split)) continue;
    const top = column > 0 ? Math.floor(position / stride) : row;
    const jogged = column === 0 && top === near ? straight : (await rowBorder(rows, stride * top, 'torn', column)).torn;
    const torn = Math.max(straight, jogged);
    if (torn === -Infinity) continue;
    const lead = Math.log((own?.excess ?? NO_EXCESS) / (ofBytes.find(one => one !== own)?.excess ?? NO_EXCESS));
    const detailLead =
      Math.max(...ratios.subarray(near - 1, near + 2)) -
      (ratios[ofDetail.find(other => !areOne(other, near)) ?? -1] ?? 0);
    const signs = { torn, lead, detailLead, split };
    const below = column > 0 ? top + 1 : jogged > straight ? row : near;
    // The search for motion is slow, so it is made only where the best match could make this a tear.
    const motion = isLikelyTorn({ ...signs, motion: Infinity }) ? await motionAt(rows, below) : 0;
    suspects.push({ row, signs: { ...signs, motion } });
  }
  return suspects;
}

/** The plane's one tear, or its one band. */
export async function findTear(plane: SurveyedPlane): Promise<Tear | undefined> {
  const { frame, count, down } = plane.rows;
  const suspects = await suspectedTears(plane);
  const [first, ...others] = suspects.filter(({ signs }) => isLikelyTorn(signs));
  if (!first) return undefined;
  const apart = ({ row }: Suspect): number => Math.abs(row - first.row);
  // Lines of text break off row after row.
  if (others.length > 1 || others.some(other => apart(other) > BAND_ROWS)) return undefined;
  if (await isDrawn(frame, { from: 0, to: count })) return undefined;
  const twin = suspects.find(
    other => apart(other) > down && apart(other) <= BAND_ROWS && other.signs.torn > LEAST_TWIN,
  );
  return { row: first.row, twin: twin?.row };
}
