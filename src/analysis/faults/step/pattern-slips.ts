// In a test pattern each row equals the one above, so a slip shows to the byte: the rows below are those above, turned round.

import { range } from '../../../lists';
import { modulo } from '../../../numbers';
import { runsOf } from '../column-sample';
import type { SurveyedPlane } from './plane';
import { MOST_SLIPS, type Slip } from './slips';

/** Edges in a row. With fewer, two boxes that touch at a corner are turned copies of each other too. */
const LEAST_EDGES = 5;

/** The one turn by which `above` becomes `below`. A chessboard has many. */
function turnBetween(above: Uint8Array, below: Uint8Array, edge: number): number | undefined {
  const { length } = above;
  // From an edge on, most turns fail at once.
  const fits = (turn: number): boolean => {
    for (let at = edge; at < edge + length; at++) if (below[at % length] !== above[(at + turn) % length]) return false;
    return true;
  };
  const first = range(0, length).find(fits);
  if (first === undefined) return undefined;
  return range(first + 1, length).some(fits) ? undefined : first;
}

async function slipAt({ rows }: SurveyedPlane, row: number): Promise<Slip | undefined> {
  const { stride, rowBytes, across, period } = rows;
  const bytes = await rows.read(row * stride - period, 2 * period + stride);
  const [above, below] = [bytes.subarray(0, period), bytes.subarray(period + stride)];
  const edges = range(1, Math.floor(rowBytes / across))
    .map(cell => cell * across)
    .filter(start => range(start, start + across).some(at => below[at] !== below[at - across]));
  const turn = edges.length >= LEAST_EDGES ? turnBetween(above, below, edges[0] - across) : undefined;
  if (turn === undefined || turn === stride % period) return undefined;
  // Bands of red, green and blue are each other's, turned by a byte. They change at the start of a row.
  const isWholeRow = range(0, stride).every(at => bytes[period + at] === below[period - stride + at]);
  if (isWholeRow && rows.apart(turn, 0) < rows.groupBytes) return undefined;
  const column = range(0, stride).findIndex(at => bytes[period + at] !== above[at]);
  return { position: row * stride + column, lost: modulo(turn - stride, period), size: 'exact', hasSeam: true };
}

/** None, unless slips account for every row that differs from the one above. */
export async function findPatternSlips(plane: SurveyedPlane): Promise<Slip[]> {
  const { count, down } = plane.rows;
  // What follows the plane moves up into its last rows.
  const changes = runsOf(range(down, count).filter(row => plane.survey.steps[row] > 0)).filter(({ to }) => to < count);
  const isBrief = changes.every(({ from, to }) => to - from <= down + 1 && from + down < count);
  const slips: Slip[] = [];
  for (const { from } of isBrief && changes.length <= MOST_SLIPS ? changes : []) {
    const slip = await slipAt(plane, from);
    if (!slip) return [];
    slips.push(slip);
  }
  return slips;
}
