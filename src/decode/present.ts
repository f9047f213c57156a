import type { Component } from '../layout/layout';
import type { Rect } from '../layout/rect';
import { componentCoverage, type Frame } from './frame';
import { range, readRows } from './rows';

/** Visits, row by row, the samples under a rectangle that the file really holds. `column` is that of the first. */
export async function readPresent(
  frame: Frame,
  component: Component,
  rect: Rect,
  visit: (samples: Uint16Array, column: number, row: number) => void,
): Promise<void> {
  if (rect.width === 0 || rect.height === 0) return;
  const coverage = componentCoverage(frame, component);
  const from = Math.floor(rect.x / component.subX);
  const to = Math.ceil((rect.x + rect.width) / component.subX);
  const lastRow = Math.min(
    Math.ceil((rect.y + rect.height) / component.subY),
    coverage.rows + Number(coverage.columns > from),
  );
  await readRows(frame, component, range(Math.floor(rect.y / component.subY), lastRow), [from, to], (samples, row) => {
    visit(row === coverage.rows ? samples.subarray(0, coverage.columns - from) : samples, from, row);
  });
}
