// No one sign tells a tear from an edge of the scene, so they are weighed together.

import { range } from '../../../lists';
import { clamp, quantile } from '../../../numbers';
import { isDrawn } from '../patches';
import type { Break } from './breaks';
import { findJog } from './jog';
import type { SurveyedPlane } from './plane';
import { type BorderSigns, JOG_PIXELS, signsAt } from './tear-signs';

const MOST_WEIGHED = 2;
/** A second break ends a band if it has this share of the first one's excess. */
const LEAST_TWIN = 0.5;
/** Rows on each side that show how much the cost of a row changes in this scene. */
const NEARBY = 32;
/** Bits a byte that are as good as none, for a rival break and for that change. */
const [NO_RIVAL, NO_CHANGE] = [0.1, 0.01];

export interface Signs extends BorderSigns {
  /** The logarithms of the break's ratio to the clearest other, and to the changes in the rows nearby. */
  lead: number;
  prominence: number;
}

/**
 * Log odds for each unit of a sign, within the range in which it tells; the cheapest first. `npm run eval --
 * tear-weights` fits them.
 */
export const WEIGHTS: [sign: keyof Signs, weight: number, least: number, most: number][] = [
  ['lead', 1.95, -1, 1],
  ['prominence', 2.12, -1, 1],
  ['jog', 13.27, 0.2, 1],
  ['split', 0.33, 0, 15],
  ['oneSided', -2.11, 0.5, 1],
  ['lasting', 3.23, -3, 0],
  ['imbalance', -3.22, 0, 2],
  ['crossing', -10.77, 0, 1],
  ['coherence', 2.08, 0, 1],
  ['detail', 1.02, 0, 5.5],
  ['blur', -15.05, -0.1, 1],
  ['link', -1.12, 1, 8],
];
const PRIOR = -7.83;

/** Starts from the best odds that the signs could give, so that most borders are settled by the first few. */
function isLikelyTorn(signs: Signs): boolean {
  const bests = WEIGHTS.map(([, weight, least, most]) => Math.max(weight * least, weight * most));
  let logOdds = bests.reduce((sum, most) => sum + most, PRIOR);
  return WEIGHTS.every(([sign, weight, least, most], index) => {
    logOdds += weight * clamp(signs[sign], least, most) - bests[index];
    return logOdds > 0;
  });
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
  const { frame, stride, rowBytes, count } = rows;
  const { width } = frame.layout;
  const inside = plane.breaks.filter(({ position }) => position < (count - 2) * stride);
  const suspects: Suspect[] = [];
  for (const one of inside.slice(0, MOST_WEIGHED)) {
    const position = (await findJog(rows, stride * Math.round(one.position / stride))).position;
    const column = Math.round(((position % stride) * width) / rowBytes);
    const cut = column >= JOG_PIXELS && column <= width - JOG_PIXELS ? column : 0;
    const row = Math.round(position / stride);
    const border = await signsAt(frame, cut > 0 ? Math.floor(position / stride) : row, cut);
    const lead = Math.log(one.excess / (inside.find(other => other !== one)?.excess ?? NO_RIVAL));
    const prominence = prominenceOf(plane, one, row);
    const twin = inside
      .filter(other => other !== one && other.excess > LEAST_TWIN * one.excess)
      .map(other => Math.round(other.position / stride))
      .find(other => Math.abs(other - row) <= NEARBY);
    if (border) suspects.push({ row, twin, signs: Object.assign(border, { lead, prominence }) });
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
