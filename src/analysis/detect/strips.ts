import { breathe, type ByteSource, readBytes } from '../../decode/byte-source';
import { times } from '../../lists';
import { clamp, isConstant } from '../../numbers';
import type { Container } from './containers';
import { isFlatRow } from './flat-rows';

export const STRIP_ROWS = 4;
const SAMPLED_BYTES = 600_000;

/** Rows of the file. */
export interface Raster {
  start: number;
  stride: number;
  rows: number;
}

/** Runs of four rows spread over a raster, each from an even row. Blank ones tell nothing and are left out. */
export async function readStrips(source: ByteSource, { start, stride, rows }: Raster): Promise<Uint8Array[]> {
  const length = STRIP_ROWS * stride;
  const count = Math.min(Math.floor(rows / STRIP_ROWS), clamp(Math.floor(SAMPLED_BYTES / length), 24, 64));
  const strips: Uint8Array[] = [];
  for (let index = 0; index < count; index++) {
    const row = 2 * Math.floor(((index + 0.5) * (rows - STRIP_ROWS)) / count / 2);
    const strip = await readBytes(source, start + row * stride, length);
    if (strip.length === length && !isConstant(strip)) strips.push(strip);
  }
  // Dropped lines would pass for samples. A drawn pattern may have little but flat rows, and keeps them.
  const intact = strips.filter(
    strip => !times(STRIP_ROWS, row => strip.subarray(row * stride, (row + 1) * stride)).some(isFlatRow),
  );
  return intact.length >= Math.max(2, strips.length / 8) ? intact : strips;
}

/** The samples of some strips: for each strip, its rows. */
export type Bands = Uint16Array[][];

export async function unpackStrips(source: ByteSource, strips: Uint8Array[], container: Container): Promise<Bands> {
  const bands: Bands = [];
  for (const strip of strips) {
    const stride = strip.length / STRIP_ROWS;
    const groups = Math.ceil(stride / container.groupBytes);
    // A bit stream may stop inside a group.
    const exact = container.packing.endsWith('stream')
      ? stride / container.groupBytes
      : Math.floor(stride / container.groupBytes);
    const columns = Math.floor(exact * container.groupSamples + 1e-6);
    const padded = new Uint8Array(strip.length + container.groupBytes);
    padded.set(strip);
    bands.push(
      times(STRIP_ROWS, row => {
        const samples = new Uint16Array(groups * container.groupSamples);
        container.unpack(padded, row * stride, groups, samples);
        return samples.subarray(0, columns);
      }),
    );
    await breathe(source);
  }
  return bands;
}

export function cropped(bands: Bands, columns: number): Bands {
  return bands.map(rows => rows.map(row => row.subarray(0, columns)));
}
