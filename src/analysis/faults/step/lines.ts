// Lines of samples, read from any byte of a plane on.

import type { Frame } from '../../../decode/frame';
import { readRowsIn, readSamples } from '../../../decode/rows';
import { isWide, type Samples } from '../../../formats/sample';
import type { Component } from '../../../layout/layout';
import type { Workspace } from '../../../simd/workspace';
import { colourComponents } from '../patches';
import type { ByteRows } from './byte-rows';

/** The plane's component with the most detail. */
export function componentOf({ frame: { layout }, plane }: ByteRows): Component {
  return [...colourComponents(layout), ...layout.components].filter(one => one.plane === plane)[0];
}

/**
 * Visits the first `columns` samples of some ascending rows, as if the plane began at `position`. Samples that come as
 * 16-bit words lie in the `workspace`, if one is given.
 */
export function readLines(
  rows: ByteRows,
  position: number,
  wanted: number[],
  columns: number,
  visit: (samples: Samples, row: number) => void,
  workspace?: Workspace,
): Promise<void> {
  const { frame, stride } = rows;
  const size = Number.MAX_SAFE_INTEGER;
  const read = (target: Uint8Array, offset: number): Promise<void> => rows.readInto(target, position + offset);
  const moved: Frame = {
    ...frame,
    source: { size, read },
    extents: frame.extents.map(() => ({ start: 0, end: size })),
  };
  const own = componentOf(rows);
  // A float's code follows its value, and stays finite whatever bytes it is read from.
  const sample = own.sample === 'float' ? undefined : own.sample;
  const component = { ...own, sample, start: 0, pitch: stride };
  const visitRows = workspace && !isWide(component) ? readRowsIn.bind(undefined, workspace) : readSamples;
  return visitRows(moved, component, wanted, [0, columns], visit);
}

export function sumOf(samples: Samples, from: number, count: number): number {
  let sum = 0;
  for (let x = from; x < from + count; x++) sum += samples[x];
  return sum;
}

/** Adds a row's samples to their cells of a line, for the cells `from` up to `to`. */
export function addCells(line: Float64Array, samples: Samples, from: number, to: number, across: number): void {
  if (across === 2) for (let cell = from; cell < to; cell++) line[cell] += samples[2 * cell] + samples[2 * cell + 1];
  else for (let cell = from; cell < to; cell++) line[cell] += sumOf(samples, cell * across, across);
}
