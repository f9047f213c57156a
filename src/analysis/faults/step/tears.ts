// No one sign tells a tear from an edge of the scene, so they are weighed together.

import { range } from '../../../lists';
import { clamp, quantile } from '../../../numbers';
import { isDrawn } from '../patches';
import type { Break } from './breaks';
import type { SurveyedPlane } from './stretches';
import { type BorderSigns, JOG_PIXELS, signsAt } from './tear-signs';

const MOST_WEIGHED = 2;
/** Rows on each side that show how much the cost of a row changes in this scene. */
const NEARBY = 32;
/** Bits a byte that are as good as none, for a rival break and for that change. */
const [NO_RIVAL, NO_CHANGE] = [0.1, 0.01];

interface Signs extends BorderSigns {
  /** The logarithms of the break's ratio to the clearest other, and to the changes in the rows nearby. */
  lead: number;
  prominence: number;
}

/**
 * Log odds for each unit of a sign, within the range in which it tells; the cheapest first. docs/architecture.md says
 * how they were fitted.
 */
const WEIGHTS: [sign: keyof Signs, weight: number, least: number, most: number][] = [
  ['lead', 2.09, -1, 1],
  ['prominence', 4.02, -1, 1],
  ['jog', 23.75, 0.2, 0.8],
  ['imbalance', -3.75, 0, 2],
  ['crossing', -10.25, 0, 1],
  ['detail', 1.37, 0, 5.5],
  ['blur', -14.52, -0.1, 1],
  ['link', -1.51, 1, 8],
];
const PRIOR = -12.35;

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

/** The row of the plane's one tear. */
export async function findTear(plane: SurveyedPlane): Promise<number | undefined> {
  const { frame, stride, rowBytes, count } = plane.rows;
  const { width } = frame.layout;
  const inside = plane.breaks.filter(({ position }) => position < (count - 2) * stride);
  const torn: number[] = [];
  for (const one of inside.slice(0, MOST_WEIGHED)) {
    const column = Math.round(((one.position % stride) * width) / rowBytes);
    const cut = column >= JOG_PIXELS && column <= width - JOG_PIXELS ? column : 0;
    const row = Math.round(one.position / stride);
    const border = await signsAt(frame, cut > 0 ? Math.floor(one.position / stride) : row, cut);
    const lead = Math.log(one.excess / (inside.find(other => other !== one)?.excess ?? NO_RIVAL));
    const prominence = prominenceOf(plane, one, row);
    if (border && isLikelyTorn(Object.assign(border, { lead, prominence }))) torn.push(row);
  }
  // Lines of text break off row after row.
  return torn.length === 1 && !(await isDrawn(frame, { from: 0, to: count })) ? torn[0] : undefined;
}
