// Rows of random bytes: memory that was never written, or data that a link or a decoder has scrambled.

import { partOf } from '../../decode/byte-source';
import { type Frame, openFrame } from '../../decode/frame';
import { resolveLayout } from '../../layout/resolve';
import { mean } from '../../numbers';
import { counted } from '../../text';
import type { Finding } from '../finding';
import { evenlySpaced } from '../spacing';
import { rowsNamed } from '../wording';
import type { RowSpan } from './patches';
import { BITS, bitsBetween, ByteRows } from './step/byte-rows';

/** So many rows at an end of the frame may be embedded data, and are too few to be told for a picture. */
const END_ROWS = 24;
/** Fewer may be a line of the scene. */
const LEAST_ROWS = 4;
const LEAST_ROW_BYTES = 64;
const PROBES = 128;
const PART_BYTES = 256;
/** Random bytes exceed this in so many bins once in a million rows. */
const [MOST_CHI_SQUARED, BINS] = [57, 16];
/** What a random byte costs, and by how much that varies. */
const RANDOM_BITS = mean(BITS);
const DEVIATION = Math.sqrt(mean(BITS.map(bits => (bits - RANDOM_BITS) ** 2)));

/** Whether the bytes from `at` on tell nothing of those that lie `back` after them. */
function areUnrelated(bytes: Uint8Array, at: number, back: number): boolean {
  const length = bytes.length - at - back;
  return Math.abs(bitsBetween(bytes, at + back, at, length) - RANDOM_BITS) < (5 * DEVIATION) / Math.sqrt(length);
}

/** Fine detail, or a mosaic that is read as grey, has neighbours as unlike as random ones. Its values are not spread evenly. */
function isEven(bytes: Uint8Array): boolean {
  const counts = new Uint32Array(BINS);
  for (const byte of bytes) counts[(byte * BINS) >> 8]++;
  const expected = bytes.length / BINS;
  return counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0) < MOST_CHI_SQUARED;
}

/** Whether neither the row above nor the bytes beside tell anything of a row's bytes, or those of a part of it. */
async function isRandom(rows: ByteRows, row: number, part = 0, parts = 1): Promise<boolean> {
  const { stride, across, period } = rows;
  const length = Math.floor(rows.rowBytes / parts);
  const start = row * stride + part * length;
  // A few bytes rule out nearly every row.
  if (!areUnrelated(await rows.read(start, Math.min(length, across + LEAST_ROW_BYTES)), 0, across)) return false;
  const bytes = await rows.read(start - period, period + length);
  return areUnrelated(bytes, period, across) && areUnrelated(bytes, 0, period) && isEven(bytes.subarray(period));
}

/** Between a row of picture and a random one, the random row that is nearest to the picture. */
async function edgeBetween(rows: ByteRows, live: number, random: number): Promise<number> {
  if (Math.abs(random - live) <= 1) return random;
  const middle = (live + random) >> 1;
  return (await isRandom(rows, middle)) ? edgeBetween(rows, live, middle) : edgeBetween(rows, middle, random);
}

/** A fault begins and ends at one byte, whereas a scene's noise does so at other rows in other columns. */
async function hasSharpEdges(rows: ByteRows, { from, to }: RowSpan): Promise<boolean> {
  const parts = Math.ceil(rows.rowBytes / PART_BYTES);
  for (const row of [from - rows.down - 2, to + rows.down + 1].filter(one => one >= 0 && one < rows.count))
    for (let part = 0; part < parts; part++) if (await isRandom(rows, row, part, parts)) return false;
  return true;
}

/** The runs of random rows in the first plane. One that falls between two probes is missed. */
async function randomRuns(frame: Frame): Promise<RowSpan[]> {
  const rows = new ByteRows(frame, 0);
  const { count, rowBytes } = rows;
  if (count < END_ROWS || rowBytes < LEAST_ROW_BYTES || (frame.layout.spec.interleave ?? 1) > 1) return [];
  const runs: RowSpan[] = [];
  let before = -1;
  for (const row of evenlySpaced(Math.min(PROBES, count), count)) {
    const open = runs.find(({ to }) => to === Infinity);
    const isNoise = await isRandom(rows, row);
    if (isNoise && !open) runs.push({ from: await edgeBetween(rows, before, row), to: Infinity });
    if (!isNoise && open) open.to = (await edgeBetween(rows, row, before)) + 1;
    before = row;
  }
  for (const run of runs) {
    if (run.to === Infinity) run.to = (await edgeBetween(rows, count, before)) + 1;
    if (!(await hasSharpEdges(rows, run))) return [];
  }
  return runs.filter(({ from, to }) => to - from >= LEAST_ROWS && to >= END_ROWS && from <= count - END_ROWS);
}

/** The first random row, if there are enough rows above it to be told for a picture. */
export async function firstRandomRow(frame: Frame): Promise<number | undefined> {
  const from = (await randomRuns(frame)).at(0)?.from ?? 0;
  return from >= END_ROWS ? from : undefined;
}

/** The frame as a file that ends before this row. */
export function cutBefore({ source, layout, extents }: Frame, row: number): Promise<Frame> {
  const [{ start, stride }] = layout.planes;
  const part = partOf(source, extents[0].start - start, start + row * stride);
  return openFrame(part, resolveLayout({ ...layout.spec, offset: 0 }));
}

function describe(runs: RowSpan[], height: number): string {
  const [{ from, to }] = runs;
  const scrambled = 'They were never written, or were scrambled on the way.';
  if (runs.length > 1)
    return `${counted(runs.length, 'run')} of rows hold random bytes, the first at row ${from}. ${scrambled}`;
  if (to - from === height) return `All the rows hold random bytes. ${scrambled}`;
  if (to < height) return `${rowsNamed(from, to)} hold random bytes, and the picture goes on below. ${scrambled}`;
  return `${rowsNamed(from, to)} hold random bytes. The transfer stopped there and left what the memory held, or the picture has fewer than ${height} rows.`;
}

export async function findRandomRows(frame: Frame): Promise<Finding | undefined> {
  const { width, height } = frame.layout;
  const runs = await randomRuns(frame);
  if (runs.length === 0) return undefined;
  const where = runs.map(({ from, to }) => ({ x: 0, y: from, width, height: to - from }));
  return { id: 'blank-rows', severity: 'warning', message: describe(runs, height), where };
}
