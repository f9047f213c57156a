import { readBytes, type ByteSource } from '../../decode/byte-source';
import { median } from '../../numbers';
import { spanCost } from '../information';
import { isFlatRow } from './flat-rows';
import type { Raster } from './strips';

/** Rows at an end of a raster that are no part of the picture. */
export interface ForeignRows {
  count: number;
  /** They hold only zeros, as a black row would too. */
  blank: boolean;
}

/** Rows beyond the suspects that show what picture rows are like. */
const WITNESSES = 10;
/** Dropped lines that are passed over in search of witnesses. */
const MOST_SKIPPED = 256;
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
  if (suspects <= 0) return { count: 0, blank: false };
  const read = (index: number): Promise<Uint8Array> => {
    const row = end === 'top' ? index : raster.rows - 1 - index;
    return readBytes(source, raster.start + row * raster.stride, Math.min(rowBytes, 4000));
  };
  const rows: Uint8Array[] = [];
  for (let index = 0; index < suspects + WITNESSES; index++) rows.push(await read(index));
  // Beside dropped lines, which are all alike, any row of the picture would be a stranger.
  let intact: Uint8Array[] = [];
  const reach = Math.min(raster.rows, suspects + MOST_SKIPPED);
  for (let index = suspects; index < reach && intact.length < WITNESSES; index++) {
    const row = rows.at(index) ?? (await read(index));
    intact = isFlatRow(row) ? [] : [...intact, row];
  }
  const witnesses = intact.length === WITNESSES ? intact : rows.slice(suspects);
  const costsOf = (run: Uint8Array[]): number[] => run.slice(2).map((row, index) => spanCost(row, run[index]));
  const costs = costsOf(rows);
  const usual = median(costsOf(witnesses));
  const usualZeros = median(witnesses.map(zeroShare));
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
