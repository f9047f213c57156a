// A Bayer frame that loses a row has its greens on the other diagonal from there on. That shows even where the scene
// is too busy for any shift to match.

import { readRows } from '../../../decode/rows';
import { range } from '../../../lists';
import { evenlySpaced } from '../../spacing';
import { compareDiagonals, type Diagonals } from '../diagonals';
import { mainComponent, readPatches, type RowSpan } from '../patches';
import { topSlice } from '../slices';
import type { ByteRows } from './byte-rows';
import { Junction } from './match';
import { onsetOf } from './seams';
import type { Slip } from './slips';

const TILE_COLUMNS = 32;
const MOST_COLUMNS = 512;
/** Pairs of rows for a first look. */
const GLANCES = 24;
/** A lean beyond this is clear: one diagonal differs three times as much as the other. */
const CLEAR = 0.5;
/** Each part needs so many clear rows, and this many for each that is clear the other way. */
const LEAST_CLEAR = 8;
const TIMES_CONTRARY = 20;
/** Rows over which a change may be spread, and still be given one row. */
const MOST_SPREAD = 4;

/** From 1 if the two rows agree on the rising diagonals of their cells, to -1 if they agree on the falling ones. */
function leanOf(upper: Uint16Array, lower: Uint16Array): number {
  let falling = 0;
  let rising = 0;
  for (let left = 0; left + TILE_COLUMNS <= upper.length; left += TILE_COLUMNS) {
    let down = 0;
    let up = 0;
    for (let x = left; x < left + TILE_COLUMNS; x += 2) {
      down += upper[x] - lower[x + 1];
      up += upper[x + 1] - lower[x];
    }
    falling += Math.abs(down);
    rising += Math.abs(up);
  }
  return (falling - rising) / (falling + rising) || 0;
}

/** For each of these ascending rows and the next. A healthy mosaic leans one way throughout. */
async function leansAt({ frame }: ByteRows, tops: number[]): Promise<number[]> {
  const component = topSlice(mainComponent(frame.layout));
  const columns = Math.min(MOST_COLUMNS, component.columns);
  const left = ((component.columns - columns) >> 2) << 1;
  const upper = new Uint16Array(columns);
  const leans: number[] = [];
  const wanted = [...new Set(tops.flatMap(top => [top, top + 1]))];
  await readRows(frame, component, wanted, [left, left + columns], (samples, row) => {
    if (row === tops[leans.length] + 1) leans.push(leanOf(upper, samples) * (row % 2 === 0 ? -1 : 1));
    upper.set(samples);
  });
  return leans;
}

const clearCount = (leans: number[], sign: number): number => leans.filter(lean => sign * lean > CLEAR).length;

function leansOnly(leans: number[], sign: number): boolean {
  return clearCount(leans, sign) >= Math.max(LEAST_CLEAR, TIMES_CONTRARY * clearCount(leans, -sign));
}

async function verdictOn({ frame }: ByteRows, span: RowSpan): Promise<Diagonals['verdict']> {
  const size = { count: 24, rows: 17, columns: 2 * MOST_COLUMNS };
  const patches = await readPatches(frame, span, size, topSlice(mainComponent(frame.layout)));
  return compareDiagonals(frame.layout, patches).verdict;
}

export async function findOrderChange(rows: ByteRows): Promise<Slip | undefined> {
  const { frame, plane, count, stride, across } = rows;
  if (plane > 0 || !frame.layout.bayer || mainComponent(frame.layout).sample) return undefined;
  const glances = await leansAt(rows, evenlySpaced(Math.min(GLANCES, count - 1), count - 1));
  if (clearCount(glances, 1) === 0 || clearCount(glances, -1) === 0) return undefined;

  const leans = await leansAt(rows, range(0, count - 1));
  const sign = -Math.sign(glances.find(lean => Math.abs(lean) > CLEAR) ?? 0);
  const onset = onsetOf(leans.map(lean => sign * lean));
  const [above, below] = [leans.slice(0, onset), leans.slice(onset)];
  if (!leansOnly(above, -sign) || !leansOnly(below, sign)) return undefined;
  // Where red and blue are alike, the brighter diagonal differs more by its detail alone.
  const verdicts = [
    await verdictOn(rows, { from: 0, to: onset }),
    await verdictOn(rows, { from: onset + 1, to: count }),
  ];
  if (!verdicts.includes('as-stated') || !verdicts.includes('crossed')) return undefined;
  // The row is no better known than that it lies between two clear ones.
  const first = above.findLastIndex(lean => -sign * lean > CLEAR) + 1;
  const last = onset + below.findIndex(lean => sign * lean > CLEAR);

  // Losing a few bytes moves the greens too.
  const junction = await Junction.at(rows, (onset + 1) * stride);
  const rivals = range(1, across).flatMap(bytes => [bytes, -bytes]);
  const size = rivals.every(rival => junction.rulesOut(stride, rival)) ? 'exact' : 'unknown';
  return {
    position: onset * stride,
    lost: stride,
    size,
    hasSeam: true,
    within: last - first > MOST_SPREAD ? { from: first, to: last + 1 } : undefined,
  };
}
