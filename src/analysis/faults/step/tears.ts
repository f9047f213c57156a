// No one sign tells a tear from an edge of the scene, so they are weighed together.

import { range } from '../../../lists';
import { clamp, quantile } from '../../../numbers';
import { isDrawn } from '../patches';
import type { Break } from './breaks';
import { findJog } from './jog';
import type { SurveyedPlane } from './plane';
import { type BorderSigns, JOG_PIXELS, signsAt } from './tear-signs';

const MOST_WEIGHED = 2;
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
  ['lead', 1.1, -1, 1],
  ['prominence', 2.72, -1, 1],
  ['jog', 10.21, 0.2, 1],
  ['split', 0.65, 0, 15],
  ['oneSided', -2.85, 0.5, 1],
  ['lasting', 2.95, -3, 0],
  ['imbalance', -3.45, 0, 2],
  ['crossing', -10.59, 0, 1],
  ['coherence', 2.52, 0, 1],
  ['detail', 1.07, 0, 5.5],
  ['blur', -6.47, -0.1, 1],
  ['link', -1.23, 1, 8],
];
const PRIOR = -6.61;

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

/** The plane's clearest breaks, with what each shows. */
export async function suspectedTears(plane: SurveyedPlane): Promise<{ row: number; signs: Signs }[]> {
  const { rows } = plane;
  const { frame, stride, rowBytes, count } = rows;
  const { width } = frame.layout;
  const inside = plane.breaks.filter(({ position }) => position < (count - 2) * stride);
  const suspects: { row: number; signs: Signs }[] = [];
  for (const one of inside.slice(0, MOST_WEIGHED)) {
    const position = (await findJog(rows, stride * Math.round(one.position / stride))).position;
    const column = Math.round(((position % stride) * width) / rowBytes);
    const cut = column >= JOG_PIXELS && column <= width - JOG_PIXELS ? column : 0;
    const row = Math.round(position / stride);
    const border = await signsAt(frame, cut > 0 ? Math.floor(position / stride) : row, cut);
    const lead = Math.log(one.excess / (inside.find(other => other !== one)?.excess ?? NO_RIVAL));
    const prominence = prominenceOf(plane, one, row);
    if (border) suspects.push({ row, signs: Object.assign(border, { lead, prominence }) });
  }
  return suspects;
}

/** The row of the plane's one tear. */
export async function findTear(plane: SurveyedPlane): Promise<number | undefined> {
  const { frame, count } = plane.rows;
  const torn = (await suspectedTears(plane)).filter(({ signs }) => isLikelyTorn(signs));
  // Lines of text break off row after row.
  return torn.length === 1 && !(await isDrawn(frame, { from: 0, to: count })) ? torn[0].row : undefined;
}
