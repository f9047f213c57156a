// A picture that is late by less than a pixel joins no whole samples across the frame's sides. Only its first bytes do.

import { range } from '../../../lists';
import { mean, significanceOf } from '../../../numbers';
import { scatteredRows } from '../patches';
import { bitsBetween } from './byte-rows';
import type { SurveyedPlane } from './plane';
import { findSeam, type Seam } from './seams';

const MOST_ROWS = 192;
/** Standard errors by which the row before must predict those bytes better than a distant row does. */
const LEAST_SIGNIFICANCE = 3;
/** Of what a neighbour within the row gains over that distant row, the share that the row before must gain. */
const LEAST_SHARE = 0.6;

/** Whether the first `length` bytes of each row go on from the end of the row before. */
function bytesJoin({ rows: { across, down, count }, survey: { ends } }: SurveyedPlane, length: number): boolean {
  const rows = down * Math.floor((count - 1) / down);
  const tailOf = (row: number): number => (3 * row + 2) * across;
  const [gains, usual]: number[][] = [[], []];
  for (const row of scatteredRows({ from: 0, to: rows }, MOST_ROWS)) {
    const [head, tail] = [3 * (row + 1) * across, tailOf(row)];
    const far = bitsBetween(ends, head, tailOf((row + down * Math.ceil(rows / down / 3)) % rows), length);
    gains.push(far - bitsBetween(ends, head, tail, length));
    usual.push(far - bitsBetween(ends, tail, tail - across, length));
  }
  return significanceOf(gains) > LEAST_SIGNIFICANCE && mean(gains) > LEAST_SHARE * mean(usual);
}

/** The seam of rows that begin inside their first sample or pixel. */
export async function findLateBytes(plane: SurveyedPlane): Promise<Seam | undefined> {
  const { rows } = plane;
  const lengths = range(1, rows.across).filter(length => rows.splitsSamples(length) && bytesJoin(plane, length));
  const seam = lengths.length > 0 ? await findSeam(rows, { from: 0, to: rows.count }, lengths[0]) : undefined;
  return seam?.isExact && lengths.includes(seam.at) ? seam : undefined;
}
