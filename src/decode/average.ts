import type { Component } from '../layout/layout';
import { withWorkspace } from '../simd/workspace';
import type { Frame } from './frame';
import { RowUses } from './pick';
import { readRowsIn } from './rows';
import type { Window } from './windows';

/** Sums in use at once: a window is still open while at most four later ones begin. */
const SLOTS = 8;

interface RowSum {
  window: Window;
  /** The output rows that it makes. Mirrored edges give one window several. */
  outputs: number[];
}

/** Turns a row of column sums into the windows' means, scaled. */
function rowAverager(
  windows: Window[],
  period: number,
  scale: number,
): { span: [number, number]; average: (sums: Float32Array, means: Uint16Array) => void } {
  const firsts = Int32Array.from(windows, ({ phase, from }) => phase + period * Math.floor(from));
  const lasts = Int32Array.from(windows, ({ phase, to }) => phase + period * (Math.ceil(to) - 1));
  const firstExcess = Float64Array.from(windows, ({ from }) => from - Math.floor(from));
  const lastExcess = Float64Array.from(windows, ({ to }) => Math.ceil(to) - to);
  const scales = Float64Array.from(windows, ({ from, to }) => scale / (to - from));
  const start = firsts.reduce((a, b) => Math.min(a, b));
  const average = (sums: Float32Array, means: Uint16Array): void => {
    for (let x = 0; x < means.length; x++) {
      const first = firsts[x] - start;
      const last = lasts[x] - start;
      let sum = -firstExcess[x] * sums[first] - lastExcess[x] * sums[last];
      for (let at = first; at <= last; at += period) sum += sums[at];
      means[x] = Math.min(0xffff, sum * scales[x] + 0.5);
    }
  };
  return { span: [start, lasts.reduce((a, b) => Math.max(a, b)) + 1], average };
}

function distinctSums(down: Window[], period: number): RowSum[] {
  const sums = new Map<string, RowSum>();
  down.forEach((window, output) => {
    const key = `${window.phase} ${window.from} ${window.to}`;
    sums.set(key, { window, outputs: [...(sums.get(key)?.outputs ?? []), output] });
  });
  const startOf = ({ window }: RowSum): number => window.phase + period * window.from;
  return [...sums.values()].sort((a, b) => startOf(a) - startOf(b));
}

/** Fills `plane` with the mean of each window across and down, at the top of 16 bits. Rows are summed first, with SIMD, and columns after. */
export function averageWindows(
  frame: Frame,
  component: Component,
  period: number,
  across: Window[],
  down: Window[],
  plane: Uint16Array,
): Promise<void> {
  const uses = new RowUses<{ slot: number; weight: number; opens: boolean; closes?: RowSum }>();
  distinctSums(down, period).forEach((sum, order) => {
    const { phase, from, to } = sum.window;
    for (let k = Math.floor(from); k < to; k++) {
      const weight = (Math.min(to, k + 1) - Math.max(from, k)) / (to - from);
      uses.add(phase + period * k, {
        slot: order % SLOTS,
        weight,
        opens: k <= from,
        closes: k + 1 >= to ? sum : undefined,
      });
    }
  });
  const { span, average } = rowAverager(across, period, 2 ** (16 - component.depth));

  return withWorkspace(async workspace => {
    const slots = Array.from({ length: SLOTS }, () => workspace.allocate(4 * (span[1] - span[0])));
    await readRowsIn(workspace, frame, component, uses.rows(), span, (samples, row) => {
      for (const { slot, weight, opens, closes } of uses.of(row)) {
        if (opens) workspace.floats(slots[slot], samples.length).fill(0);
        workspace.kernels.accumulate(samples.byteOffset, slots[slot], samples.length, weight);
        for (const output of closes?.outputs ?? []) {
          average(
            workspace.floats(slots[slot], samples.length),
            plane.subarray(output * across.length, (output + 1) * across.length),
          );
        }
      }
    });
  });
}
