// How each column of a sample changes down the picture, and how it follows its neighbours.

import { bitLength, lowZeros, stepBetween } from '../word-bits';
import type { ColumnSample } from './column-sample';

/** An entry for each column of a stretch: over all the pairs of rows, over the even ones and over the odd ones. */
export type Measure = Record<'all' | 'even' | 'odd', Float32Array>;

export interface ColumnMeasures {
  /** Mean bits in the step to the row below. */
  rough: Measure;
  /** Low bits that never change, or NaN if no bit does. */
  still: Measure;
  /** Mean bits in the step to the nearer neighbour, less those in the step from one neighbour to the other. */
  alien: Float32Array;
}

const stillBits = (changed: number): number => (changed === 0 ? NaN : lowZeros(changed));

export function measureColumns({ rows, across }: ColumnSample, from: number, count: number): ColumnMeasures {
  const byParity = (): Int32Array[] => [new Int32Array(count), new Int32Array(count)];
  const [steps, changes, alien] = [byParity(), byParity(), new Float32Array(count)];
  const pairs = rows.length / 2;
  for (let pair = 0; pair < pairs; pair++) {
    const [row, below, first] = [rows[2 * pair], rows[2 * pair + 1], rows[2 * (pair & 1)]];
    const [down, changed] = [steps[pair & 1], changes[pair & 1]];
    for (let at = 0, x = from; at < count; at++, x++) {
      const value = row[x];
      const left = row[x - across];
      const right = row[x + across];
      const nearer = Math.min(stepBetween(value, left), stepBetween(value, right));
      changed[at] |= (value ^ first[x]) | (value ^ below[x]);
      down[at] += bitLength(stepBetween(value, below[x]));
      alien[at] += bitLength(nearer) - bitLength(stepBetween(left, right));
    }
  }
  const measure = (): Measure => ({
    all: new Float32Array(count),
    even: new Float32Array(count),
    odd: new Float32Array(count),
  });
  const [rough, still] = [measure(), measure()];
  for (let at = 0; at < count; at++) {
    alien[at] /= pairs;
    rough.even[at] = (2 * steps[0][at]) / pairs;
    rough.odd[at] = (2 * steps[1][at]) / pairs;
    rough.all[at] = (steps[0][at] + steps[1][at]) / pairs;
    still.even[at] = stillBits(changes[0][at]);
    still.odd[at] = stillBits(changes[1][at]);
    still.all[at] = stillBits(changes[0][at] | changes[1][at]);
  }
  return { rough, still, alien };
}
