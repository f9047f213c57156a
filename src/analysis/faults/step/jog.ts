// A break that begins inside a row lies one row lower to the left of that place than to its right.

import { range } from '../../../lists';
import { clamp, mean } from '../../../numbers';
import { bitLength } from '../../word-bits';
import type { ByteRows } from './byte-rows';
import { componentOf, readLines } from './lines';

/** Rows on each side of the break that are searched. */
const REACH = 2;
const CHANCE_BITS = 10;
/** Pixels on each side of a jog that must show it. */
const JOG_PIXELS = 12;
const SHARP_JOG = 0.4;
/** The share of a row over which places that are as good, but for chance, may lie. */
const MOST_SPREAD = 1 / 16;

export interface Jog {
  /** To the nearest group. */
  position: number;
  /** False where the rows on the two sides of the break are alike for some way around it. */
  isSharp: boolean;
}

/** For each sample, the bits of the `period` samples from there on, given the period before; less those of the first. */
function periodCosts(samples: Int32Array, period: number): Int32Array {
  const bits = new Uint8Array(samples.length - period);
  for (let at = 0; at < bits.length; at++) bits[at] = bitLength(Math.abs(samples[at + period] - samples[at]));
  const costs = new Int32Array(bits.length - period);
  for (let at = 1; at < costs.length; at++) costs[at] = costs[at - 1] + bits[at - 1 + period] - bits[at - 1];
  return costs;
}

/** Where a break near `position` begins. The samples show that better than the bytes, whose low ones may be all noise. */
export async function findJog(rows: ByteRows, position: number): Promise<Jog> {
  const { stride, down, groupBytes } = rows;
  const perGroup = componentOf(rows).packings[0].samples.length;
  const columns = perGroup * Math.floor(stride / groupBytes);
  const count = 2 * (down + REACH);
  const samples = new Int32Array(count * columns);
  const first = position - REACH * stride;
  await readLines(rows, first - rows.period, range(0, count), columns, (line, row) => samples.set(line, row * columns));
  const costs = periodCosts(samples, down * columns);
  let at = 0;
  for (let other = 1; other < costs.length; other++) if (costs[other] > costs[at]) at = other;
  const isNearly = (cost: number): boolean => cost > costs[at] - CHANCE_BITS;
  return {
    position: first + Math.floor(at / columns) * stride + groupBytes * Math.round((at % columns) / perGroup),
    get isSharp(): boolean {
      return costs.findLastIndex(isNearly) - costs.findIndex(isNearly) <= MOST_SPREAD * columns;
    },
  };
}

/** For each sample of a row, from 1 if it is like the row above to -1 if it is like the row below. */
function leansOf([above, row, below]: Float64Array[]): Float64Array {
  const leans = new Float64Array(row.length);
  for (let x = 0; x < row.length; x++) {
    const up = Math.abs(row[x] - above[x]);
    const down = Math.abs(row[x] - below[x]);
    leans[x] = (down - up) / (down + up) || 0;
  }
  return leans;
}

/**
 * The standard errors by which the row at a jog belongs to the upper part before it, and to the lower after it, as where a
 * writer was overtaken. Its `column` is 0 if it is too near a side to show.
 */
export async function splitAt(rows: ByteRows, position: number): Promise<{ column: number; split: number }> {
  const { stride, rowBytes, down, period } = rows;
  const { columns } = componentOf(rows);
  const column = Math.round(((position % stride) * columns) / rowBytes);
  const [from, to] = [column - JOG_PIXELS, column + JOG_PIXELS];
  if (from < 0 || to > columns) return { column: 0, split: 0 };
  const lines: Float64Array[] = [];
  const above = position - (position % stride) - period;
  await readLines(rows, above, [0, down, 2 * down], columns, samples => lines.push(new Float64Array(samples)));
  const leans = leansOf(lines);
  const [before, after] = [mean(leans, 0, column), -mean(leans, column)];
  const jog = Math.min(before, after, mean(leans, from, column), -mean(leans, column, to));
  const split = Math.min(before * Math.sqrt(column), after * Math.sqrt(columns - column));
  // A horizon that is not quite level splits a row too, but by degrees.
  return { column, split: split * clamp(jog / SHARP_JOG, 0, 1) };
}
