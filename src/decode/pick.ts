import type { Component } from '../layout/layout';
import type { Frame } from './frame';
import { readRows } from './rows';

/** What each row of the file is wanted for, to be read in file order. */
export class RowUses<T> {
  private readonly uses = new Map<number, T[]>();

  add(row: number, use: T): void {
    const list = this.uses.get(row);
    if (list) list.push(use);
    else this.uses.set(row, [use]);
  }

  of(row: number): T[] {
    return this.uses.get(row) ?? [];
  }

  rows(): number[] {
    return [...this.uses.keys()].sort((a, b) => a - b);
  }
}

/** The samples where the given columns and rows cross, as a grid. Both lists may repeat and be in any order. */
export async function pickSamples(
  frame: Frame,
  component: Component,
  columns: number[],
  rows: number[],
): Promise<Uint16Array> {
  const first = columns.reduce((a, b) => Math.min(a, b));
  const last = columns.reduce((a, b) => Math.max(a, b));
  const places = Int32Array.from(columns, column => column - first);
  const starts = new RowUses<number>();
  rows.forEach((row, index) => {
    starts.add(row, index * columns.length);
  });
  const grid = new Uint16Array(columns.length * rows.length);
  await readRows(frame, component, starts.rows(), [first, last + 1], (samples, row) => {
    for (const start of starts.of(row)) {
      for (let x = 0; x < places.length; x++) grid[start + x] = samples[places[x]];
    }
  });
  return grid;
}
