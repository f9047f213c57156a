import { readBytes, type ByteSource } from '../../decode/byte-source';
import { spanCost } from '../information';
import { median } from '../numbers';
import type { Raster } from './strips';

/** Rows at an end of a raster that are no part of the picture. */
export interface ForeignRows {
  count: number;
  /** They hold only zeros, as a black row would too. */
  blank: boolean;
}

/** Rows beyond the suspects that show what picture rows are like. */
const WITNESSES = 10;
/** Random bytes cost 5.6 bits given any others. */
const UNRELATED_COST = 5.25;

function zeroShare(row: Uint8Array): number {
  let zeros = 0;
  for (let at = 0; at < row.length; at++) if (row[at] === 0) zeros++;
  return zeros / row.length;
}

/** Counts in from the top or the bottom, over at most `limit` rows of `rowBytes`. */
export async function foreignRows(
  source: ByteSource,
  raster: Raster,
  rowBytes: number,
  end: 'top' | 'bottom',
  limit: number,
): Promise<ForeignRows> {
  const suspects = Math.min(limit, (raster.rows >> 1) - WITNESSES);
  const rows: Uint8Array[] = [];
  for (let index = 0; index < suspects + WITNESSES && suspects > 0; index++) {
    const row = end === 'top' ? index : raster.rows - 1 - index;
    rows.push(await readBytes(source, raster.start + row * raster.stride, Math.min(rowBytes, 4000)));
  }
  const costs = rows.slice(2).map((row, index) => spanCost(row, rows[index]));
  const usual = median(costs.slice(suspects));
  const usualZeros = median(rows.slice(suspects).map(zeroShare));
  const isEmpty = (index: number): boolean => zeroShare(rows[index]) > Math.max(0.8, usualZeros + 0.2);
  const isStranger = (index: number): boolean =>
    costs[index] > Math.max(usual + 0.6, Math.min(UNRELATED_COST, usual + 2.2));
  let count = 0;
  while (count < suspects && (isEmpty(count) || isStranger(count))) count++;
  // A sharp edge in the scene near the end makes strangers too, but those resemble each other or the rows after them.
  const isScenery =
    count > 0 &&
    !isEmpty(0) &&
    spanCost(rows[0].subarray(12), rows[0]) < 0.5 * (costs[0] + usual) &&
    zeroShare(rows[0]) < usualZeros + 0.2;
  if (count >= suspects || isScenery) return { count: 0, blank: false };
  return { count, blank: rows.slice(0, count).every(row => zeroShare(row) === 1) };
}
