// A transfer that stops leaves the rest of the buffer as it was. Memory that was never cleared may hold random bytes.

import { partOf } from '../../decode/byte-source';
import { type Frame, openFrame } from '../../decode/frame';
import { resolveLayout } from '../../layout/resolve';
import { mean } from '../../numbers';
import type { Finding } from '../finding';
import { evenlySpaced } from '../spacing';
import { rowsNamed } from '../wording';
import { BITS, bitsBetween, ByteRows } from './step/byte-rows';

/** Fewer may be embedded data, and fewer above them cannot be told for a picture. */
const LEAST_ROWS = 24;
const LEAST_ROW_BYTES = 64;
const CHECKS = 16;
const PART_BYTES = 256;
/** What a random byte costs, and by how much that varies. */
const RANDOM_BITS = mean(BITS);
const DEVIATION = Math.sqrt(mean(BITS.map(bits => (bits - RANDOM_BITS) ** 2)));

/** Whether neither the row above nor the bytes beside tell anything of a row's bytes, or those of a part of it. */
async function isRandom(rows: ByteRows, row: number, part = 0, parts = 1): Promise<boolean> {
  const { stride, across, period } = rows;
  const rowBytes = Math.floor(rows.rowBytes / parts);
  const bytes = await rows.read(row * stride + part * rowBytes - period, period + rowBytes);
  const length = rowBytes - across;
  const least = RANDOM_BITS - (5 * DEVIATION) / Math.sqrt(length);
  return [period, across].every(back => bitsBetween(bytes, period + across, period + across - back, length) > least);
}

/** The first of the random rows that end the frame, if there are enough of them and of others. */
export async function firstRandomRow(frame: Frame): Promise<number | undefined> {
  const rows = new ByteRows(frame, 0);
  if (rows.count < 2 * LEAST_ROWS || rows.rowBytes < LEAST_ROW_BYTES || (frame.layout.spec.interleave ?? 1) > 1)
    return undefined;
  let [live, random] = [LEAST_ROWS, rows.count - LEAST_ROWS];
  if (!(await isRandom(rows, random)) || (await isRandom(rows, live))) return undefined;
  while (random - live > 1) {
    const middle = (live + random) >> 1;
    if (await isRandom(rows, middle)) random = middle;
    else live = middle;
  }
  const end = Math.floor(rows.reach / rows.stride);
  for (const row of evenlySpaced(CHECKS, end - random)) if (!(await isRandom(rows, random + row))) return undefined;
  for (const row of evenlySpaced(CHECKS, live)) if (await isRandom(rows, row)) return undefined;
  // A transfer stops at one byte, whereas a scene's noise begins at other rows in other columns.
  const parts = Math.ceil(rows.rowBytes / PART_BYTES);
  for (let part = 0; part < parts; part++)
    if (await isRandom(rows, random - rows.down - 2, part, parts)) return undefined;
  return random;
}

/** The frame as a file that ends before this row. */
export function cutBefore({ source, layout, extents }: Frame, row: number): Promise<Frame> {
  const [{ start, stride }] = layout.planes;
  const part = partOf(source, extents[0].start - start, start + row * stride);
  return openFrame(part, resolveLayout({ ...layout.spec, offset: 0 }));
}

export async function findRandomRows(frame: Frame): Promise<Finding | undefined> {
  const { width, height } = frame.layout;
  const from = await firstRandomRow(frame);
  if (from === undefined) return undefined;
  return {
    id: 'blank-rows',
    severity: 'warning',
    message: `${rowsNamed(from, height)} hold random bytes. The transfer stopped there and left what the memory held, or the picture has fewer than ${height} rows.`,
    where: [{ x: 0, y: from, width, height: height - from }],
  };
}
