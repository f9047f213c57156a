// A break that begins inside a row lies one row lower to the left of that place than to its right.

import { range } from '../../../lists';
import { bitLength } from '../../word-bits';
import type { ByteRows } from './byte-rows';
import { componentOf, readLines } from './lines';

/** Rows on each side of the break that are searched. */
const REACH = 2;
const CHANCE_BITS = 10;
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
