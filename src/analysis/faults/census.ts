import type { Frame } from '../../decode/frame';
import { readRowsIn } from '../../decode/rows';
import { range } from '../../lists';
import { withWorkspace, type Workspace } from '../../simd/workspace';
import { mainComponent, type RowSpan } from './patches';
import type { Slice } from './slices';

/** The rows of the main component over which values are counted. */
export interface CountedRows {
  rows: number[];
  /** Pixels in them. */
  total: number;
  /** Whether they are only bands of the picture. */
  sampled: boolean;
}

/** How often each value of a slice occurs. */
export interface Census extends CountedRows, Slice {
  counts: Uint32Array;
}

const MOST_COUNTED = 26_000_000;
const BAND_ROWS = 32;

/** All the rows of a span, or even bands of them in a huge frame. */
export function rowsToCount(frame: Frame, span: RowSpan, leftOut: RowSpan[]): CountedRows {
  const { columns } = mainComponent(frame.layout);
  const every = Math.ceil(((span.to - span.from) * columns) / MOST_COUNTED);
  const all = range(span.from, span.to);
  const isCounted = (row: number): boolean =>
    Math.floor(row / BAND_ROWS) % every === 0 && !leftOut.some(({ from, to }) => row >= from && row < to);
  const rows = every > 1 || leftOut.length > 0 ? all.filter(isCounted) : all;
  return { rows, total: rows.length * columns, sampled: every > 1 };
}

/**
 * Given the census's workspace, it allocates what it needs there, and returns a function to call with each counted row.
 */
export type RowWatcher = (workspace: Workspace) => (samples: Uint16Array, row: number) => void;

export function takeCensus(
  frame: Frame,
  slice: Slice,
  counted: CountedRows,
  watchers: RowWatcher[] = [],
): Promise<Census> {
  const { component } = slice;
  const levels = 1 << component.depth;
  return withWorkspace(async workspace => {
    const { countValues } = workspace.kernels;
    const countsAt = workspace.allocate(4 * levels);
    workspace.integers(countsAt, levels).fill(0);
    const visits = watchers.map(watcher => watcher(workspace));
    await readRowsIn(workspace, frame, component, counted.rows, [0, component.columns], (samples, row) => {
      countValues(samples.byteOffset, samples.length, countsAt);
      for (let index = 0; index < visits.length; index++) visits[index](samples, row);
    });
    return { ...counted, ...slice, counts: workspace.integers(countsAt, levels).slice() };
  });
}

/** Occurrences of the values `from` up to `to`. */
export function countBetween(counts: Uint32Array, from: number, to = counts.length): number {
  let sum = 0;
  for (let value = Math.max(0, from); value < Math.min(to, counts.length); value++) sum += counts[value];
  return sum;
}

export interface BitUse {
  /** Masks of the bits that are set in some value, and in every value. */
  ever: number;
  always: number;
  /** Distinct values. */
  levels: number;
}

/** Most checks of a census ask for it. */
const USES = new WeakMap<Uint32Array, BitUse>();

export function bitUse(counts: Uint32Array): BitUse {
  const known = USES.get(counts);
  if (known) return known;
  const use = { ever: 0, always: counts.length - 1, levels: 0 };
  for (let value = 0; value < counts.length; value++) {
    if (counts[value] === 0) continue;
    use.ever |= value;
    use.always &= value;
    use.levels++;
  }
  USES.set(counts, use);
  return use;
}

/** With fewer pixels or distinct values than these, a bit can be constant by chance or by design. */
const LEAST_PIXELS = 1024;
const LEAST_LEVELS = 8;
const LEAST_DRAWN_LEVELS = 64;

/** Whether there are enough pixels and values for a constant bit to mean something. */
export function isVaried({ counts, total }: Census, noiseless: boolean): boolean {
  return total >= LEAST_PIXELS && bitUse(counts).levels >= (noiseless ? LEAST_DRAWN_LEVELS : LEAST_LEVELS);
}
