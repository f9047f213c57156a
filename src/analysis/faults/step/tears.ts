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

export interface Signs extends BorderSigns {
  /** The logarithms of the break's ratio to the clearest other, and to the changes in the rows nearby. */
  lead: number;
  prominence: number;
}

/** Log odds for each unit of a sign, within the range in which it tells. docs/architecture.md says how they were fitted. */
const WEIGHTS: Record<keyof Signs, [weight: number, least: number, most: number]> = {
  detail: [1.37, 0, 5.5],
  crossing: [-10.25, 0, 1],
  link: [-1.51, 1, 8],
  imbalance: [-3.75, 0, 2],
  blur: [-14.52, -0.1, 1],
  jog: [23.75, 0.2, 0.8],
  lead: [2.09, -1, 1],
  prominence: [4.02, -1, 1],
};
const PRIOR = -12.35;

function logOddsOf(signs: Signs): number {
  return (Object.keys(WEIGHTS) as (keyof Signs)[]).reduce((sum, name) => {
    const [weight, least, most] = WEIGHTS[name];
    return sum + weight * clamp(signs[name], least, most);
  }, PRIOR);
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

/** The clearest breaks within the plane, each with its row. */
export async function weighedBreaks(plane: SurveyedPlane): Promise<{ row: number; signs: Signs }[]> {
  const { frame, stride, rowBytes, count } = plane.rows;
  const { width } = frame.layout;
  const inside = plane.breaks.filter(({ position }) => position < (count - 2) * stride);
  const weighed: { row: number; signs: Signs }[] = [];
  for (const one of inside.slice(0, MOST_WEIGHED)) {
    const column = Math.round(((one.position % stride) * width) / rowBytes);
    const cut = column >= JOG_PIXELS && column <= width - JOG_PIXELS ? column : 0;
    const row = Math.round(one.position / stride);
    const border = await signsAt(frame, cut > 0 ? Math.floor(one.position / stride) : row, cut);
    const lead = Math.log(one.excess / (inside.find(other => other !== one)?.excess ?? NO_RIVAL));
    if (border) weighed.push({ row, signs: { ...border, lead, prominence: prominenceOf(plane, one, row) } });
  }
  return weighed;
}

/** The row of the plane's one tear. */
export async function findTear(plane: SurveyedPlane): Promise<number | undefined> {
  const { frame, count } = plane.rows;
  const torn = (await weighedBreaks(plane)).filter(({ signs }) => logOddsOf(signs) > 0);
  // Lines of text break off row after row.
  return torn.length === 1 && !(await isDrawn(frame, { from: 0, to: count })) ? torn[0].row : undefined;
}
