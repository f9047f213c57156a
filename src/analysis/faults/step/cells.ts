// A plane's rows or columns, each reduced to a few cells. That leaves little of its noise, and shows where it breaks off.

import type { Samples } from '../../../formats/sample';
import { range, times } from '../../../lists';
import { alignUp, mean, modulo } from '../../../numbers';
import { withWorkspace } from '../../../simd/workspace';
import type { RowSpan } from '../patches';
import type { ByteRows } from './byte-rows';
import { componentOf, readLines, sumOf } from './lines';

const CELLS = 64;
/** Rows that are read for each cell of a column. */
const MOST_CELL_ROWS = 16;
/** Steps under this share of the mean are as good as none. */
const FLOOR = 0.05;

/** Lines of `length` cells, end to end. */
export interface Cells {
  sums: Float32Array;
  length: number;
}

/** Of `count` rows that begin at byte `at`. */
export function rowCells(rows: ByteRows, at: number, count: number, most = CELLS): Promise<Cells> {
  const { columns } = componentOf(rows);
  const size = alignUp(columns / most, rows.frame.layout.mosaic?.width ?? 1);
  const length = Math.floor(columns / size);
  return withWorkspace(async workspace => {
    const sumsAt = workspace.allocate(4 * count * length);
    const reduce = (samples: Samples, row: number): void => {
      const target = sumsAt + 4 * row * length;
      if (samples instanceof Uint16Array) workspace.kernels.sumCells(samples.byteOffset, size, length, target);
      else workspace.floats(target, length).set(times(length, cell => sumOf(samples, cell * size, size)));
    };
    await readLines(rows, at, range(0, count), columns, reduce, workspace);
    return { sums: workspace.floats(sumsAt, count * length).slice(), length };
  });
}

/** Of the columns of some rows, which begin at byte `at`. */
export async function columnCells(rows: ByteRows, at: number, { from, to }: RowSpan): Promise<Cells> {
  const { columns } = componentOf(rows);
  const size = alignUp((to - from) / CELLS, rows.down);
  const length = Math.floor((to - from) / size);
  const wanted = range(from, from + length * size).filter(row => (row - from) % size < MOST_CELL_ROWS);
  const sums = new Float32Array(columns * length);
  await readLines(rows, at, wanted, columns, (samples, row) => {
    const cell = Math.floor((row - from) / size);
    for (let x = 0; x < columns; x++) sums[x * length + cell] += samples[x];
  });
  return { sums, length };
}

/**
 * How unlike the line `period` before it each line is. Roots, so that no one edge outweighs the rest. In `detail`, a
 * step that is the same all along, as at a level edge or under row noise, counts for nothing.
 */
function stepsOf({ sums, length }: Cells, period: number, of: 'detail' | 'level'): Promise<Float64Array> {
  return withWorkspace(workspace => {
    const at = workspace.allocate(sums.byteLength);
    workspace.floats(at, sums.length).set(sums);
    const steps = new Float64Array(sums.length / length);
    for (let line = 0; line < steps.length; line++) {
      const before = at + 4 * length * modulo(line - period, steps.length);
      steps[line] = workspace.kernels.rootSteps(at + 4 * length * line, before, length, Number(of === 'detail')) ** 2;
    }
    return Promise.resolve(steps);
  });
}

/** For each line, the logarithm of how much more the picture breaks off there than beside it. The lines go round. */
export async function breakRatios(cells: Cells, period: number, of: 'detail' | 'level'): Promise<Float64Array> {
  const steps = await stepsOf(cells, period, of);
  const floor = FLOOR * period * mean(steps) || 1;
  const costs = new Float64Array(steps.length).fill(floor);
  for (let line = 0; line < steps.length; line++)
    for (let later = 0; later < period; later++) costs[line] += steps[(line + later) % steps.length];
  const ratios = new Float64Array(steps.length);
  for (let line = 0; line < steps.length; line++)
    ratios[line] = Math.log(
      (2 * costs[line]) / (costs[modulo(line - period, costs.length)] + costs[(line + period) % costs.length]),
    );
  return ratios;
}

/** The indices of the highest few scores, highest first, of which no two are within `reach`. They go round. */
export function peaksOf(scores: ArrayLike<number>, count: number, reach: number): number[] {
  const left = Float64Array.from(scores);
  const peaks: number[] = [];
  while (peaks.length < count) {
    let peak = 0;
    for (let at = 1; at < left.length; at++) if (left[at] > left[peak]) peak = at;
    if (left[peak] === -Infinity) break;
    peaks.push(peak);
    for (let at = peak - reach; at <= peak + reach; at++) left[modulo(at, left.length)] = -Infinity;
  }
  return peaks;
}
