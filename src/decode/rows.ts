import { type Codes, isWide, type Samples, toValues } from '../formats/sample';
import type { Component } from '../layout/layout';
import { range } from '../lists';
import { withWorkspace, type Workspace } from '../simd/workspace';
import { componentCoverage, type Frame, rowOffset } from './frame';
import { inHalves } from './halves';
import { overrunOf, simdUnpackerFor } from './simd-unpack';

const BAND_BYTES = 1 << 18;
/** Reading through a gap this small costs less than another read. */
const GAP_BYTES = 8192;

/**
 * For samples of up to 16 bits: unpacks columns `from` up to `to` of the given ascending rows, each of which the file
 * must hold at least in part. `visit` gets a buffer that is reused. The absent end of a partial row repeats the nearest
 * row of the same colours, so that interpolation beside it stays plausible: callers must not report those samples.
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

/** As `readRows`, for any depth: each sample's bits as an unsigned number. */
export function readCodes(
  frame: Frame,
  component: Component,
  rows: readonly number[],
  [from, to]: [from: number, to: number],
  visit: (codes: Uint32Array, row: number) => void,
): Promise<void> {
  const codes = new Uint32Array(to - from);
  if (component.depth <= 16) {
    return readRows(frame, component, rows, [from, to], (samples, row) => {
      codes.set(samples);
      visit(codes, row);
    });
  }
  const halves = { ...component, packings: component.packings.map(inHalves) };
  return withWorkspace(workspace =>
    unpackRows(
      workspace,
      frame,
      halves,
      rows,
      [2 * from, 2 * to],
      componentCoverage(frame, component).rows,
      (words, row) => {
        visit(new Uint32Array(words.buffer, words.byteOffset, to - from), row);
      },
    ),
  );
}

/** As `readRows`, for any type: each sample's value. */
export function readSamples(
  frame: Frame,
  component: Component,
  rows: readonly number[],
  span: [from: number, to: number],
  visit: (samples: Samples, row: number) => void,
): Promise<void> {
  if (!isWide(component)) return readRows(frame, component, rows, span, visit);
  return readCodes(frame, component, rows, span, (codes, row) => visit(toValues(component, codes), row));
}

/** As `readRows`, for a caller whose kernels go on to work on the samples where they lie. */
export function readRowsIn(
  workspace: Workspace,
  frame: Frame,
  component: Component,
  rows: readonly number[],
  span: [number, number],
  visit: (samples: Uint16Array, row: number) => void,
): Promise<void> {
  if (component.depth > 16) throw new Error(`${component.depth}-bit samples do not fit the 16-bit path.`);
  return unpackRows(workspace, frame, component, rows, span, componentCoverage(frame, component).rows, visit);
}

async function unpackRows(
  workspace: Workspace,
  frame: Frame,
  component: Component,
  rows: readonly number[],
  [from, to]: [number, number],
  partialRow: number,
  visit: (samples: Uint16Array, row: number) => void,
): Promise<void> {
  const { bytes: groupBytes, samples: group, decompress } = component.packings[0];
  const firstGroup = Math.floor(from / group.length);
  const groups = Math.ceil(to / group.length) - firstGroup;
  const spanBytes = groups * groupBytes;
  const count = groups * group.length;
  const origin = rowOffset(frame, component, 0) + firstGroup * groupBytes;
  const stride = component.pitch;
  const overrun = overrunOf(component.packings[0]);
  const period = Math.max(2, frame.layout.mosaic?.height ?? 0);

  const unpackers = decompress ? [] : component.packings.map(packing => simdUnpackerFor(packing, workspace));
  const bandAt = workspace.allocate(BAND_BYTES + spanBytes + overrun);
  const unpackedAt = workspace.allocate(2 * count + overrun);
  const band = workspace.bytes(bandAt, BAND_BYTES + spanBytes);
  const unpacked = workspace.words(unpackedAt, count);
  const wanted = unpacked.subarray(from - firstGroup * group.length, to - firstGroup * group.length);
  const fill = (row: number, length: number): Promise<void> | undefined => {
    const offset = origin + row * stride;
    const available = Math.min(length, frame.extents[component.plane].end - offset);
    return available > 0 ? frame.source.read(band.subarray(0, available), offset) : undefined;
  };
  // A function of its own, so that V8 optimises it early. A short command ends before the whole could be compiled.
  const unpackBand = (first: number, end: number): void => {
    for (let index = first; index < end; index++) {
      const row = rows[index];
      const start = (row - rows[first]) * stride;
      if (decompress) decompress(band, start, groups, unpacked);
      else unpackers[row % unpackers.length](bandAt + start, count, unpackedAt);
      visit(wanted, row);
    }
  };

  for (let first = 0, end; first < rows.length; first = end) {
    end = bandEnd(rows, first, stride, spanBytes, partialRow);
    if (rows[first] === partialRow) {
      // The workspace may still hold another file's bytes.
      band.fill(0, 0, spanBytes);
      if (partialRow >= period) await fill(partialRow - period, spanBytes);
    }
    await fill(rows[first], (rows[end - 1] - rows[first]) * stride + spanBytes);
    unpackBand(first, end);
  }
}

/** The index after the last of the rows from `first` on that one read can serve. A partial row stands alone. */
function bandEnd(
  rows: readonly number[],
  first: number,
  stride: number,
  spanBytes: number,
  partialRow: number,
): number {
  let end = first + 1;
  while (
    end < rows.length &&
    rows[end] !== partialRow &&
    (rows[end] - rows[end - 1]) * stride - spanBytes <= GAP_BYTES &&
    (rows[end] - rows[first]) * stride < BAND_BYTES
  )
    end++;
  return end;
}

/** The codes of whole rows `from` up to `to`, as one grid. It is put in `room`, if that is given. */
export async function readGrid(
  frame: Frame,
  component: Component,
  from: number,
  to: number,
  room?: Codes,
): Promise<Codes> {
  const { depth, columns } = component;
  const length = (to - from) * columns;
  const grid = room?.subarray(0, length) ?? new (depth > 16 ? Uint32Array : Uint16Array)(length);
  await (depth > 16 ? readCodes : readRows)(frame, component, range(from, to), [0, columns], (codes, row) => {
    grid.set(codes, (row - from) * columns);
  });
  return grid;
}

/** The codes of rows `from` up to `to`, with every component of each pixel side by side. Shared chroma is repeated. */
async function readPixelCodes(frame: Frame, from: number, to: number, pixels: Codes): Promise<Codes> {
  const { width, components } = frame.layout;
  if (components.length === 1) return readGrid(frame, components[0], from, to, pixels);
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

/**
 * The values of rows `from` up to `to`, pixel by pixel. `reuse` is an earlier result to overwrite, at least as long.
 */
export async function readPixels(frame: Frame, from: number, to: number, reuse?: Samples): Promise<Samples> {
  const { width, components } = frame.layout;
  const length = (to - from) * width * components.length;
  // Only unsigned components differ in depth, so any wide one stands for all.
  const wide = components.find(isWide);
  const buffer = reuse?.buffer ?? new ArrayBuffer((wide ? 4 : 2) * length);
  const codes = await readPixelCodes(
    frame,
    from,
    to,
    new (wide ? Uint32Array : Uint16Array)(buffer as ArrayBuffer, 0, length),
  );
  return wide ? toValues(wide, codes as Uint32Array) : codes;
}
