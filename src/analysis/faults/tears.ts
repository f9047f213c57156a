// A tear has detail on both sides, and none of it crosses. At a horizon or a letterbox one side is plain, and under a
// shadow or a blind the detail goes on at another brightness.

import { readBytes } from '../../decode/byte-source';
import type { Frame } from '../../decode/frame';
import { readSamples } from '../../decode/rows';
import { range, times } from '../../lists';
import { correlation } from '../../numbers';
import { mainComponent } from './patches';

const STRETCHES = 16;
const LEAST_STRETCH_CELLS = 8;
const MOST_STRETCH_CELLS = 24;
/** The correlation from row to row that detail has, and noise has not. */
const LEAST_DETAIL = 0.5;
/** At a tear, rows are this many times as unlike as they are beside it. */
const LEAST_RATIO = 3;
const MOST_LINK = 0.6;
const LEAST_TORN = { stretches: 7, share: 0.6 };

/** Whether the detail is unrelated above and below a break in `row`, which may itself belong partly to each side. */
export async function isTorn(frame: Frame, row: number): Promise<boolean> {
  const { mosaic, width } = frame.layout;
  const [across, down] = [mosaic?.width ?? 1, mosaic?.height ?? 1];
  const [first, count] = [row - 2 * down, 4 * down + 1];
  const component = mainComponent(frame.layout);
  if (first < 0 || first + count > component.rows) return false;
  // Cells of several pixels hold less noise, and every colour of a mosaic.
  const cell = across * Math.max(across > 1 ? 1 : 2, Math.ceil(width / (STRETCHES * MOST_STRETCH_CELLS * across)));
  const cells = Math.floor(width / cell);
  const lines: Float64Array[] = [];
  await readSamples(frame, component, range(first, first + count), [0, width], samples => {
    const line = new Float64Array(cells);
    for (let x = 0; x < cells * cell; x++) line[Math.floor(x / cell)] += samples[x];
    lines.push(line);
  });
  // In a picture that was enlarged by repeating rows, every true step looks like a break.
  if (lines.some((line, y) => y >= down && line.every((level, x) => level === lines[y - down][x]))) return false;
  const slopes = times(count - down + 1, top => {
    const band = new Float64Array(cells - 2);
    for (const line of lines.slice(top, top + down))
      for (let x = 0; x < band.length; x++) band[x] += line[x + 2] - line[x];
    return band;
  });

  const length = Math.max(LEAST_STRETCH_CELLS, Math.floor((cells - 2) / STRETCHES));
  let [detailed, torn] = [0, 0];
  for (let from = 0; from + length <= cells - 2; from += length) {
    const parts = slopes.map(band => band.subarray(from, from + length));
    const links = [0, 1]
      .map(top => times(3, band => correlation(parts[top + band * down], parts[top + (band + 1) * down]) || 0))
      .filter(([above, , below]) => Math.min(above, below) > LEAST_DETAIL);
    if (links.length > 0) detailed++;
    if (links.some(([above, over, below]) => over < MOST_LINK && 1 - over > LEAST_RATIO * (1 - (above + below) / 2)))
      torn++;
  }
  return torn >= LEAST_TORN.stretches && torn >= LEAST_TORN.share * detailed;
}

/** A part of a frame that is left over from another. */
export interface Stale {
  /** Of the other frame. */
  index: number;
  /** The first row of the lower part. */
  row: number;
  part: 'upper' | 'lower';
}

/** A part of fewer rows may be a border or a caption. */
const LEAST_STALE_ROWS = 8;
/** Noise changes more than this share of the bytes from one frame to the next. */
const LEAST_CHANGED = 0.25;

/** Where the first plane equals another frame's on one side of a row, and differs all over on the other. */
export async function findStalePart(frame: Frame, other: Frame): Promise<Stale | undefined> {
  const { pitch, rowBytes, rows } = frame.layout.planes[0];
  const changedIn = async (row: number): Promise<number> => {
    const [own, others] = [frame, other].map(({ extents }) => extents[0].start + row * pitch);
    const [a, b] = [await readBytes(frame.source, own, rowBytes), await readBytes(frame.source, others, rowBytes)];
    let changed = 0;
    for (let at = 0; at < rowBytes; at++) if (a[at] !== b[at]) changed++;
    return changed / rowBytes;
  };
  let [upper, lower] = [LEAST_STALE_ROWS, rows - 1 - LEAST_STALE_ROWS];
  const isUpperStale = (await changedIn(upper)) === 0;
  if (isUpperStale === ((await changedIn(lower)) === 0)) return undefined;
  while (lower - upper > 1) {
    const middle = (upper + lower) >> 1;
    if (((await changedIn(middle)) === 0) === isUpperStale) upper = middle;
    else lower = middle;
  }
  for (let index = 0; index < 8; index++) {
    const [above, below] = [upper - 1, lower + 1].map((row, side) => row + ((side * (rows - 1) - row) * index) / 8);
    const [stale, fresh] = isUpperStale ? [above, below] : [below, above];
    if ((await changedIn(Math.round(stale))) > 0 || (await changedIn(Math.round(fresh))) < LEAST_CHANGED)
      return undefined;
  }
  return { index: other.index, row: lower, part: isUpperStale ? 'upper' : 'lower' };
}
