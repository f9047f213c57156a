import { componentCoverage, type Frame } from '../../decode/frame';
import { readRows } from '../../decode/rows';
import type { Component, Layout } from '../../layout/layout';
import { range, times } from '../../lists';
import { scattered } from '../../numbers';
import { slicesOf } from './slices';

/** Rows `from` up to `to`. */
export interface RowSpan {
  from: number;
  to: number;
}

/** Adjacent rows of samples. The first row and column are even ones, so all patches have the picture's CFA phase. */
export type Patch = Uint16Array[];

/** Pixels from one sample to the next of its colour. */
export interface Period {
  across: number;
  down: number;
}

const BAYER_PERIOD: Period = { across: 2, down: 2 };
/** A sensor's noise leaves far fewer samples than this share exactly as their neighbours predict. */
const NOISELESS_SHARE = 0.7;

/** The component with the most detail: the mosaic, luma or green. */
export function mainComponent({ components }: Layout): Component {
  return components.find(({ name }) => name === 'G') ?? components[0];
}

/** The main component, and then the others that hold picture. */
export function colourComponents(layout: Layout): Component[] {
  const main = mainComponent(layout);
  return [main, ...layout.components.filter(component => component !== main && component.name !== 'A')];
}

/** At least 2 each way, since a picture read as grey may be a Bayer mosaic. */
export function periodOf({ mosaic }: Layout): Period {
  return { across: Math.max(2, mosaic?.width ?? 0), down: Math.max(2, mosaic?.height ?? 0) };
}

/** The rows of the main component that the source holds whole. */
export function heldRows(frame: Frame): RowSpan {
  return { from: 0, to: componentCoverage(frame, mainComponent(frame.layout)).rows };
}

/** All the rows of a span, or `most` of them in no order. */
export function scatteredRows({ from, to }: RowSpan, most: number): number[] {
  return to - from <= most ? range(from, to) : times(most, index => from + Math.floor(scattered(index) * (to - from)));
}

/** A bounded sample of the picture, spread over its rows and columns. The component must fit 16 bits. */
export async function readPatches(
  frame: Frame,
  span = heldRows(frame),
  size = { count: 24, rows: 6 + periodOf(frame.layout).down, columns: 1024 },
  component = mainComponent(frame.layout),
): Promise<Patch[]> {
  const first = span.from + (span.from & 1);
  const rows = Math.min(size.rows, span.to - first);
  if (rows < 1) return [];
  const count = Math.min(size.count, Math.floor((span.to - first) / rows));
  const columns = Math.min(size.columns, component.columns);
  const store = new Uint16Array(count * rows * columns);
  const patches: Patch[] = [];
  for (let index = 0; index < count; index++) {
    const y = first + (Math.floor(((index + 0.5) / count) * (span.to - first - rows)) & ~1);
    const x = Math.floor(((index % 4) / 3) * (component.columns - columns)) & ~1;
    const patch = times(rows, row =>
      store.subarray((index * rows + row) * columns, (index * rows + row + 1) * columns),
    );
    await readRows(frame, component, range(y, y + rows), [x, x + columns], (samples, row) =>
      patch[row - y].set(samples),
    );
    patches.push(patch);
  }
  return patches;
}

/** Calls `visit` with each sample and the next of its colour in the row. */
export function forEachPair(patches: Patch[], visit: (a: number, b: number) => void, { across } = BAYER_PERIOD): void {
  for (const row of patches.flat()) {
    for (let x = across; x < row.length; x++) visit(row[x - across], row[x]);
  }
}

export function shareOf(patches: Patch[], test: (sample: number) => unknown): number {
  let [count, total] = [0, 0];
  for (const row of patches.flat()) {
    total += row.length;
    for (const sample of row) if (test(sample)) count++;
  }
  return total > 0 ? count / total : 0;
}

export function extremesOf(rows: Uint16Array[]): [least: number, most: number] {
  let least = 0xffff;
  let most = 0;
  for (const row of rows) {
    for (let x = 0; x < row.length; x++) {
      const value = row[x];
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  return [least, most];
}

/** Of the samples of a row between `least` and `most`: those that their neighbours predict exactly, and all. */
function countExact(above: Uint16Array, row: Uint16Array, across: number, least: number, most: number): number[] {
  let exact = 0;
  let total = 0;
  for (let x = across; x < row.length; x++) {
    const value = row[x];
    if (value === least || value === most) continue;
    total++;
    if (value - row[x - across] === above[x] - above[x - across]) exact++;
  }
  return [exact, total];
}

/** Whether the picture was drawn rather than exposed. Areas at either end of the range say nothing: clipping is flat. */
export function isNoiseless(patches: Patch[], { across, down } = BAYER_PERIOD): boolean {
  // The last rows of each patch are enough to judge by.
  const pairs = patches.flatMap(patch =>
    range(Math.max(down, patch.length - 2), patch.length).map(y => [patch[y - down], patch[y]]),
  );
  const [least, most] = extremesOf(pairs.map(([, row]) => row));
  let [exact, total, left] = [0, 0, pairs.reduce((sum, [, row]) => sum + row.length, 0)];
  for (const [above, row] of pairs) {
    const counts = countExact(above, row, across, least, most);
    [exact, total, left] = [exact + counts[0], total + counts[1], left - row.length];
    if (exact + left < NOISELESS_SHARE * (total + left)) return false;
  }
  return exact >= NOISELESS_SHARE * total;
}

/** As `isNoiseless`, for some rows of a frame with any kind of sample. */
export async function isDrawn(frame: Frame, span: RowSpan): Promise<boolean> {
  const size = { count: 12, rows: 2 + periodOf(frame.layout).down, columns: 512 };
  for (const { component } of slicesOf(mainComponent(frame.layout))) {
    if (!isNoiseless(await readPatches(frame, span, size, component), periodOf(frame.layout))) return false;
  }
  return true;
}
