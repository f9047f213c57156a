// A break that begins inside a row lies one row lower to the left of that place than to its right.

import { range } from '../../../lists';
import { clamp, mean, modulo } from '../../../numbers';
import { withWorkspace, withZeros } from '../../../simd/workspace';
import { bitLength, stepBetween } from '../../word-bits';
import type { ByteRows } from './byte-rows';
import { componentOf, readLines } from './lines';

/** Rows on each side of the break that are searched. */
const REACH = 2;
const CHANCE_BITS = 20;
/** Pixels on each side of a jog that must show it. */
const JOG_PIXELS = 12;
const SHARP_JOG = 0.4;
/** The share of a row over which places that are as good, but for chance, may lie. */
const MOST_SPREAD = 1 / 16;

export interface Jog {
  /** To the nearest group. */
  position: number;
  /** The positions between which it may lie, but for chance. */
  from: number;
  to: number;
  /** False where the rows on the two sides of the break are alike for some way around it. */
  isSharp: boolean;
}

/**
 * Replaces each sample by the bits of the `period` samples from there on, given the period before; less those of the
 * first. Gives as many of them as have both periods.
 */
function periodCosts(samples: Int32Array, period: number): Int32Array {
  const steps = samples.length - period;
  for (let at = 0; at < steps; at++) samples[at] = bitLength(stepBetween(samples[at + period], samples[at]));
  for (let at = 0, cost = 0; at < steps - period; at++) {
    const bits = samples[at];
    samples[at] = cost;
    cost += samples[at + period] - bits;
  }
  return samples.subarray(0, steps - period);
}

/** The first place with the highest cost, and the outermost places that are as good but for chance. */
function highestOf(costs: Int32Array): [at: number, first: number, last: number] {
  let [at, most] = [0, costs[0]];
  for (let other = 1; other < costs.length; other++) {
    if (costs[other] <= most) continue;
    at = other;
    most = costs[other];
  }
  let [first, last] = [0, costs.length - 1];
  while (costs[first] <= most - CHANCE_BITS) first++;
  while (costs[last] <= most - CHANCE_BITS) last--;
  return [at, first, last];
}

/** Where a break near `position` begins. The samples show that better than the bytes, whose low ones may be all noise. */
export function findJog(rows: ByteRows, position: number): Promise<Jog> {
  const { stride, down, groupBytes } = rows;
  const perGroup = componentOf(rows).packings[0].samples.length;
  const columns = perGroup * Math.floor(stride / groupBytes);
  const count = 2 * (down + REACH);
  const first = position - REACH * stride;
  return withWorkspace(async workspace => {
    const samplesAt = workspace.allocate(4 * count * columns);
    const samples = new Int32Array(workspace.bytes(0, 0).buffer, samplesAt, count * columns);
    await readLines(rows, first - rows.period, range(0, count), columns, (line, row) =>
      samples.set(line, row * columns),
    );
    const [at, earliest, latest] = highestOf(periodCosts(samples, down * columns));
    const positionOf = (sample: number): number =>
      first + Math.floor(sample / columns) * stride + groupBytes * Math.round((sample % columns) / perGroup);
    return {
      position: positionOf(at),
      from: positionOf(earliest),
      to: positionOf(latest),
      isSharp: latest - earliest <= MOST_SPREAD * columns,
    };
  });
}

/** Whether a jog may lie at a position, to within a period of bytes. */
export function mayLieAt({ across }: ByteRows, { from, to }: Jog, position: number): boolean {
  return position >= from - across && position <= to + across;
}

/** Replaces the middle one of three rows by how each sample leans: from 1 if it is like the row above, to -1. */
function leansOf(lines: Float64Array, columns: number): Float64Array {
  for (let x = columns; x < 2 * columns; x++) {
    const up = Math.abs(lines[x] - lines[x - columns]);
    const down = Math.abs(lines[x] - lines[x + columns]);
    lines[x] = (down - up) / (down + up) || 0;
  }
  return lines.subarray(columns, 2 * columns);
}

/**
 * The standard errors by which the row at a jog belongs to the upper part before it, and to the lower after it, as where a
 * writer was overtaken. Its `column` is 0 if it is too near a side to show.
 */
export async function splitAt(rows: ByteRows, position: number): Promise<{ column: number; split: number }> {
  const { stride, rowBytes, groupBytes, down, period } = rows;
  const { columns } = componentOf(rows);
  const byte = modulo(position, stride);
  const column = Math.round((byte * columns) / rowBytes);
  const [from, to] = [column - JOG_PIXELS, column + JOG_PIXELS];
  if (from < 0 || to > columns) return { column: 0, split: 0 };
  const above = position - byte + (byte % groupBytes) - period;
  return withZeros(3 * columns, async lines => {
    await readLines(rows, above, [0, down, 2 * down], columns, (line, row) => lines.set(line, (row / down) * columns));
    const leans = leansOf(lines, columns);
    const [before, after] = [mean(leans, 0, column), -mean(leans, column)];
    const jog = Math.min(before, after, mean(leans, from, column), -mean(leans, column, to));
    const split = Math.min(before * Math.sqrt(column), after * Math.sqrt(columns - column));
    // A horizon that is not quite level splits a row too, but by degrees.
    return { column, split: split * clamp(jog / SHARP_JOG, 0, 1) };
  });
}
