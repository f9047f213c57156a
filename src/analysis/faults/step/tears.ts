// No one sign tells a tear from an edge of the scene, so they are weighed together.

import { range } from '../../../lists';
import { clamp, quantile } from '../../../numbers';
import { isDrawn } from '../patches';
import type { Break } from './breaks';
import { findJog, type JogSigns, jogSigns } from './jog';
import { rowBorder } from './joins';
import type { SurveyedPlane } from './plane';

const MOST_WEIGHED = 2;
/** A second break ends a band if it has this share of the first one's excess. */
const LEAST_TWIN = 0.5;
/** Rows on each side that show how much the cost of a row changes in this scene. */
const NEARBY = 32;
/** Bits a byte that are as good as none, for a rival break and for that change. */
const [NO_RIVAL, NO_CHANGE] = [0.1, 0.01];

export interface Signs extends JogSigns {
  /** The network's log odds, from the lines along the break. */
  torn: number;
  /** The logarithms of the break's ratio to the clearest other, and to the changes in the rows nearby. */
  lead: number;
  prominence: number;
}

/** Log odds for each unit of a sign, within the range in which it tells. `npm run eval -- tear-weights` fits them. */
export const WEIGHTS: [sign: keyof Signs, weight: number, least: number, most: number][] = [
  ['torn', 1.58, -12, 12],
  ['lead', 0.19, -1, 1],
  ['prominence', 1.63, -1, 1],
  ['jog', 12.35, 0.3, 1],
  ['split', 2.78, 4, 15],
];
const PRIOR = -17.69;

function isLikelyTorn(signs: Signs): boolean {
  return (
    WEIGHTS.reduce((sum, [sign, weight, least, most]) => sum + weight * clamp(signs[sign], least, most), PRIOR) > 0
  );
}

function prominenceOf(
  { rows: { down, count }, survey: { steps } }: SurveyedPlane,
  { excess }: Break,
  row: number,
): number {
  const changes = range(Math.max(down, row - NEARBY), Math.min(count - down, row + NEARBY))
    .filter(y => Math.abs(y - row) > down + 1)
    .map(y => Math.abs(steps[y] - steps[y + down]));
  return Math.log(excess / (quantile(changes, 0.9) + NO_CHANGE));
}

export interface Tear {
  row: number;
  /** The row of a like break nearby. Then only the rows between the two may be out of place. */
  twin?: number;
}

interface Suspect extends Tear {
  signs: Signs;
}

/** The plane's clearest breaks, with what each shows. */
export async function suspectedTears(plane: SurveyedPlane): Promise<Suspect[]> {
  const { rows } = plane;
  const { stride, count, down } = rows;
  const inside = plane.breaks.filter(({ position }) => position < (count - 2) * stride);
  const suspects: Suspect[] = [];
  for (const one of inside.slice(0, MOST_WEIGHED)) {
    const { position } = await findJog(rows, stride * Math.round(one.position / stride));
    const row = Math.round(position / stride);
    if (row < 3 * down || row > count - 3 * down) continue;
    const { column, ...ofJog } = await jogSigns(rows, position);
    const { torn } = await rowBorder(rows, stride * (column > 0 ? Math.floor(position / stride) : row), column);
    if (torn === -Infinity) continue;
    const lead = Math.log(one.excess / (inside.find(other => other !== one)?.excess ?? NO_RIVAL));
    const prominence = prominenceOf(plane, one, row);
    const twin = inside
      .filter(other => other !== one && other.excess > LEAST_TWIN * one.excess)
      .map(other => Math.round(other.position / stride))
      .find(other => Math.abs(other - row) <= NEARBY);
    suspects.push({ row, twin, signs: { torn, lead, prominence, ...ofJog } });
  }
  return suspects;
}

/** The plane's one tear, or its one band. */
export async function findTear(plane: SurveyedPlane): Promise<Tear | undefined> {
  const { frame, count } = plane.rows;
  const torn = (await suspectedTears(plane)).filter(({ signs }) => isLikelyTorn(signs));
  // Lines of text break off row after row.
  const isOne = torn.length === 1 || (torn.length === 2 && Math.abs((torn[0].twin ?? Infinity) - torn[1].row) <= 2);
  if (!isOne || (await isDrawn(frame, { from: 0, to: count }))) return undefined;
  return { row: torn[0].row, twin: torn[0].twin };
}
