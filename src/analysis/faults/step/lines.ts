// Lines of samples, read from any byte of a plane on, and how alike two of them are.

import type { Frame } from '../../../decode/frame';
import { readSamples } from '../../../decode/rows';
import type { Samples } from '../../../formats/sample';
import type { Component } from '../../../layout/layout';
import { clamp, correlation, select } from '../../../numbers';
import { colourComponents } from '../patches';
import type { ByteRows } from './byte-rows';

const TREND_SLOPES = 31;

const trendRoom = new Float64Array(TREND_SLOPES);

/** The plane's component with the most detail. */
export function componentOf({ frame: { layout }, plane }: ByteRows): Component {
  return [...colourComponents(layout), ...layout.components].filter(one => one.plane === plane)[0];
}

/** Visits the first `columns` samples of some ascending rows, as if the plane began at `position`. */
export function readLines(
  rows: ByteRows,
  position: number,
  wanted: number[],
  columns: number,
  visit: (samples: Samples, row: number) => void,
): Promise<void> {
  const { frame, stride } = rows;
  const size = Number.MAX_SAFE_INTEGER;
  const read = async (target: Uint8Array, offset: number): Promise<void> => {
    await rows.readInto(target, position + offset);
  };
  const moved: Frame = {
    ...frame,
    source: { size, read },
    extents: frame.extents.map(() => ({ start: 0, end: size })),
  };
  const own = componentOf(rows);
  // A float's code follows its value, and stays finite whatever bytes it is read from.
  const sample = own.sample === 'float' ? undefined : own.sample;
  return readSamples(moved, { ...own, sample, start: 0, pitch: stride }, wanted, [0, columns], visit);
}

export function sumOf(samples: Samples, from: number, count: number): number {
  let sum = 0;
  for (let x = from; x < from + count; x++) sum += samples[x];
  return sum;
}

/** Of up to TREND_SLOPES of these. */
function trendOf(slopes: Float64Array, from: number, to: number): number {
  const count = Math.min(TREND_SLOPES, to - from);
  for (let index = 0; index < count; index++)
    trendRoom[index] = slopes[from + Math.floor(((index + 0.5) * (to - from)) / count)];
  return select(trendRoom, (count - 1) >> 1, count);
}

/** The slopes between cells of this size. Their roots are taken, so that no one edge outweighs the rest. */
export function slopesOf(line: Float64Array, size: number): Float64Array {
  const slopes = new Float64Array(Math.floor(line.length / size) - 2);
  for (let cell = 0; cell < slopes.length; cell++)
    for (let x = cell * size; x < (cell + 1) * size; x++) slopes[cell] += line[x + 2 * size] - line[x];
  // Vignetting adds a slope that changes evenly from side to side.
  const half = slopes.length >> 1;
  const [left, right] = [trendOf(slopes, 0, half), trendOf(slopes, half, slopes.length)];
  const rise = (right - left) / half;
  for (let x = 0; x < slopes.length; x++) {
    const own = slopes[x] - left - rise * (x - half / 2);
    // A branch on the sign would be guessed wrong half the time.
    slopes[x] = own / Math.sqrt(Math.abs(own) + Number.MIN_VALUE);
  }
  return slopes;
}

export const alike = (a: Float64Array, b: Float64Array): number => correlation(a, b) || 0;

/** Fisher's z, whose standard error is one over the root of the count. */
export const fisher = (a: Float64Array, b: Float64Array): number => Math.atanh(clamp(alike(a, b), -0.98, 0.98));
