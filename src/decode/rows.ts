import type { Component } from '../layout/layout';
import { range } from '../lists';
import { withWorkspace, type Workspace } from '../simd/workspace';
import { componentCoverage, type Frame, rowOffset } from './frame';
import { MAX_OVERRUN, simdUnpackerFor } from './simd-unpack';

const BAND_BYTES = 1 << 18;
/** Reading through a gap this small costs less than another read. */
const GAP_BYTES = 8192;

/**
 * Unpacks columns `from` up to `to` of the given ascending rows, each of which the file must hold at least in part.
 * `visit` gets a buffer that is reused. The absent end of a partial row repeats the nearest row of the same colours,
 * so that interpolation beside it stays plausible: callers must not report those samples.
 */
export function readRows(
  frame: Frame,
  component: Component,
  rows: readonly number[],
  span: [from: number, to: number],
  visit: (samples: Uint16Array, row: number) => void,
): Promise<void> {
  return withWorkspace(workspace => readRowsIn(workspace, frame, component, rows, span, visit));
}

/** As `readRows`, for a caller whose kernels go on to work on the samples where they lie. */
export async function readRowsIn(
  workspace: Workspace,
  frame: Frame,
  component: Component,
  rows: readonly number[],
  [from, to]: [number, number],
  visit: (samples: Uint16Array, row: number) => void,
): Promise<void> {
  const { bytes: groupBytes, samples: group, decompress } = component.packings[0];
  const firstGroup = Math.floor(from / group.length);
  const groups = Math.ceil(to / group.length) - firstGroup;
  const spanBytes = groups * groupBytes;
  const count = groups * group.length;
  const origin = rowOffset(frame, component, 0) + firstGroup * groupBytes;
  const { stride } = frame.layout.planes[component.plane];
  const partialRow = componentCoverage(frame, component).rows;

  const unpackers = decompress ? [] : component.packings.map(packing => simdUnpackerFor(packing, workspace));
  const bandAt = workspace.allocate(BAND_BYTES + spanBytes + 2 * MAX_OVERRUN);
  const unpackedAt = workspace.allocate(2 * (count + MAX_OVERRUN));
  const band = workspace.bytes(bandAt, BAND_BYTES + spanBytes);
  const unpacked = workspace.words(unpackedAt, count);
  const wanted = unpacked.subarray(from - firstGroup * group.length, to - firstGroup * group.length);
  const fill = async (row: number, length: number): Promise<void> => {
    const offset = origin + row * stride;
    const available = Math.min(length, frame.extents[component.plane].end - offset);
    if (available > 0) await frame.source.read(band.subarray(0, available), offset);
  };
  // Apart from the loop below, so that V8 optimises this alone: a short command would end before the whole was compiled.
  const unpackBand = (bandRows: number[]): void => {
    for (const row of bandRows) {
      const start = (row - bandRows[0]) * stride;
      if (decompress) decompress(band, start, groups, unpacked);
      else unpackers[row % unpackers.length](bandAt + start, count, unpackedAt);
      visit(wanted, row);
    }
  };

  for (const bandRows of inBands(rows, stride, spanBytes, partialRow)) {
    if (bandRows[0] === partialRow) {
      // The workspace may still hold another file's bytes.
      band.fill(0, 0, spanBytes);
      if (partialRow >= 2) await fill(partialRow - 2, spanBytes);
    }
    await fill(bandRows[0], (bandRows[bandRows.length - 1] - bandRows[0]) * stride + spanBytes);
    unpackBand(bandRows);
  }
}

/** Groups rows that one read can serve. A partial row stands alone. */
function inBands(rows: readonly number[], stride: number, spanBytes: number, partialRow: number): number[][] {
  const bands: number[][] = [];
  let band: number[] = [];
  for (const row of rows) {
    const joins =
      band.length > 0 &&
      row !== partialRow &&
      (row - band[band.length - 1]) * stride - spanBytes <= GAP_BYTES &&
      (row - band[0]) * stride < BAND_BYTES;
    if (joins) band.push(row);
    else bands.push((band = [row]));
  }
  return bands;
}

/** Whole rows `from` up to `to`, as one grid. It is put in `room`, if that is given. */
export async function readGrid(
  frame: Frame,
  component: Component,
  from: number,
  to: number,
  room?: Uint16Array,
): Promise<Uint16Array> {
  const length = (to - from) * component.columns;
  const grid = room?.subarray(0, length) ?? new Uint16Array(length);
  await readRows(frame, component, range(from, to), [0, component.columns], (samples, row) => {
    grid.set(samples, (row - from) * component.columns);
  });
  return grid;
}

/** Rows `from` up to `to` with every component of each pixel side by side. Shared chroma is repeated. */
export async function readPixels(frame: Frame, from: number, to: number, room?: Uint16Array): Promise<Uint16Array> {
  const { width, components } = frame.layout;
  if (components.length === 1) return readGrid(frame, components[0], from, to, room);
  const pixels = new Uint16Array((to - from) * width * components.length);
  for (const [index, component] of components.entries()) {
    const { subX, subY, columns } = component;
    const firstRow = Math.floor(from / subY);
    const grid = await readGrid(frame, component, firstRow, Math.ceil(to / subY));
    for (let y = from, out = index; y < to; y++) {
      const start = (Math.floor(y / subY) - firstRow) * columns;
      for (let x = 0; x < width; x++, out += components.length) pixels[out] = grid[start + Math.floor(x / subX)];
    }
  }
  return pixels;
}
