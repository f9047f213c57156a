import { readBytes, type ByteSource } from '../../decode/byte-source';
import { clamp, isConstant, mean, scattered } from '../../numbers';
import { spanCost } from '../information';
import type { Raster } from './strips';

/** A way to cut a file into frames. */
export interface Framing {
  frameSize: number;
  /** Bytes of a frame before its tail of zeros, in whole rows, where it has one. */
  filled?: number;
  /** Log-odds from the content, against the file being one frame. */
  score: number;
  reason?: string;
}

const PROBES = 20;
const PROBE_BYTES = 256;
const MAX_FRAMINGS = 40;
const LEAST_ROWS = 32;
const LONGEST_TAIL = 8192;
const SCAN_STEPS = 160;

/** The mean cost of bytes spread over `span` from `start`, given those `lag` further on. */
async function lagCost(source: ByteSource, start: number, span: number, lag: number): Promise<number> {
  const [costs, oneSided]: number[][] = [[], []];
  for (let index = 0; index < PROBES; index++) {
    const at =
      start + Math.floor(scattered(index) * Math.max(0, Math.min(span, source.size - start - lag) - PROBE_BYTES));
    const [here, there] = [await readBytes(source, at, PROBE_BYTES), await readBytes(source, at + lag, PROBE_BYTES)];
    (isConstant(here) === isConstant(there) ? costs : oneSided).push(spanCost(here, there));
  }
  // Lines dropped from one frame do not make it unlike the next. A frame that is mostly blank is.
  return mean(costs.length > oneSided.length ? costs : [...costs, ...oneSided]);
}

interface Recurrence {
  /** Near 1 where bytes a frame apart are as alike as neighbouring rows, and near 0 where they are like any others. */
  again: number;
  /** Bits a byte by which unrelated rows differ more than neighbouring ones. */
  contrast: number;
}

async function recurrence(source: ByteSource, start: number, stride: number, frameSize: number): Promise<Recurrence> {
  const aside = 2 * stride * Math.ceil(frameSize / stride / 12);
  const span = frameSize - aside;
  const near = await lagCost(source, start, span, 2 * stride);
  const same = await lagCost(source, start, span, frameSize);
  const far = Math.min(
    await lagCost(source, start, span, frameSize + aside),
    await lagCost(source, start + aside, span, frameSize - aside),
  );
  const contrast = Math.max(0, far - near) + 0.08;
  return { again: clamp((far - same) / contrast, 0, 1), contrast };
}

/** Bits a byte by which the rows on either side of `row` differ more than their neighbours do. */
async function seamAt(source: ByteSource, { start, stride }: Raster, row: number): Promise<number> {
  const bytes = await readBytes(source, start + (row - 4) * stride, 8 * stride);
  const [before, across, after] = [0, 2, 4].map(first =>
    spanCost(
      bytes.subarray(first * stride, (first + 2) * stride),
      bytes.subarray((first + 2) * stride, (first + 4) * stride),
    ),
  );
  return across - Math.max(before, after);
}

/** Frames that each carry a header or a tail, so that their rows do not line up from one to the next. */
export async function unalignedFraming(source: ByteSource, stride: number): Promise<Framing | undefined> {
  const most = Math.floor(source.size / (stride * Math.max(LEAST_ROWS, stride / 12)));
  const least = Math.max(2, Math.ceil(source.size / (3 * stride * stride)));
  for (let frames = Math.min(most, least + 200_000), tried = 0; frames >= least && tried < MAX_FRAMINGS; frames--) {
    const frameSize = source.size / frames;
    if (!Number.isInteger(frameSize) || frameSize % stride === 0) continue;
    tried++;
    const alike = await lagCost(source, 0, frameSize, frameSize);
    const aligned = await lagCost(source, 0, frameSize, 2 * stride * Math.round(frameSize / stride / 2));
    if (alike < aligned - 0.05 && (await recurrence(source, 0, stride, frameSize)).again > 0.7) {
      const tail = await readBytes(source, Math.max(0, frameSize - LONGEST_TAIL), Math.min(frameSize, LONGEST_TAIL));
      const filled =
        stride * Math.ceil((frameSize - tail.length + tail.findLastIndex(byte => byte !== 0) + 1) / stride);
      return {
        frameSize,
        ...(filled < frameSize && { filled }),
        score: 6,
        reason: 'The picture comes again after a gap that is no whole number of rows.',
      };
    }
  }
  return undefined;
}

/** The rows at which the picture breaks most sharply, found in coarse steps and then by halving. */
async function scanForSeams(source: ByteSource, raster: Raster, from: number, to: number): Promise<number[]> {
  const step = 2 * Math.ceil((to - from) / SCAN_STEPS / 2);
  const read = (row: number): Promise<Uint8Array> =>
    readBytes(source, raster.start + row * raster.stride, raster.stride);
  const jumps: { row: number; cost: number }[] = [];
  for (let row = from - (from % 2), upper = await read(row); row + step < to; row += step) {
    const lower = await read(row + step);
    jumps.push({ row, cost: spanCost(upper, lower) });
    upper = lower;
  }
  const sharpest = jumps
    .map(({ row, cost }, at) => ({
      row,
      rise: cost - mean([jumps.at(at - 1)?.cost ?? cost, jumps.at(at + 1)?.cost ?? cost]),
    }))
    .sort((a, b) => b.rise - a.rise);
  const seams: number[] = [];
  for (const { row } of sharpest.slice(0, 6)) {
    let [low, high] = [row, row + step];
    while (high - low > 2) {
      const middle = low + 2 * Math.floor((high - low) / 4);
      const bytes = await read(middle);
      if (spanCost(await read(low), bytes) > spanCost(bytes, await read(high))) high = middle;
      else low = middle;
    }
    seams.push(high, high - 1);
  }
  return seams;
}

/** Whether the frame after the first is zeros to its end. After dropped lines, the picture goes on. */
async function isUnfilled(source: ByteSource, { start, stride, rows: total }: Raster, rows: number): Promise<boolean> {
  const last = Math.min(rows, total - rows) - 2;
  for (let index = 0; index < PROBES; index++) {
    const row = rows + Math.round((index * last) / (PROBES - 1));
    if ((await readBytes(source, start + row * stride, 2 * stride)).some(byte => byte !== 0)) return false;
  }
  return true;
}

async function judge(source: ByteSource, raster: Raster, rows: number): Promise<Framing> {
  const frameSize = rows * raster.stride;
  const seams: number[] = [];
  for (let row = rows; row + 4 <= raster.rows && seams.length < 3; row += rows)
    seams.push(await seamAt(source, raster, row));
  // Buffers that were never filled have no seams between them.
  const unfilled = seams[0] > 0.5 && (await isUnfilled(source, raster, rows));
  if (unfilled) return { frameSize, score: raster.rows % rows === 0 ? 3 : 1, reason: `Only zeros follow row ${rows}.` };
  const { again, contrast } = await recurrence(source, raster.start, raster.stride, frameSize);
  // A chart breaks as sharply within the supposed frame as at its end.
  const within = again > 0.85 ? 0 : Math.max(0, await seamAt(source, raster, rows >> 1));
  const seam = (Math.min(...seams) - within) / Math.min(1, contrast + 0.1);
  // A capture that was cut short seldom ends with a row.
  const cutShort = raster.rows % rows === 0 ? 0 : (source.size - raster.start) % raster.stride === 0 ? 7 : 3;
  const score = -4 + 6 * again ** 2 + clamp(8 * (seam - 0.1), -1.5, 3.5 + seams.length) - cutShort;
  const reason =
    again > 0.5 ? `The picture comes again every ${rows} rows.` : `The picture breaks off every ${rows} rows.`;
  return { frameSize, score, reason };
}

/** The ways to cut a raster of this many pixels across into frames of whole rows. `told` are row counts to try too. */
export async function alignedFramings(
  source: ByteSource,
  raster: Raster,
  width: number,
  told: number[],
): Promise<Framing[]> {
  const least = Math.max(LEAST_ROWS, Math.floor(width / 5));
  const most = Math.min(3 * width, raster.rows - LEAST_ROWS / 2);
  const divisors: number[] = [];
  for (let rows = least; rows <= most; rows++) if (raster.rows % rows === 0) divisors.push(rows);
  const framings: Framing[] = [];
  const tryRows = async (list: number[]): Promise<void> => {
    for (const rows of new Set(list))
      if (rows >= 8 && rows + 4 <= raster.rows) framings.push(await judge(source, raster, rows));
  };
  const distance = (rows: number): number => Math.abs(Math.log(rows / (0.75 * width)));
  await tryRows([...told, ...divisors.sort((a, b) => distance(a) - distance(b)).slice(0, MAX_FRAMINGS)]);
  // A capture that was cut short holds no whole number of frames.
  if (raster.rows > 0.8 * width && most > least && !framings.some(({ score }) => score > 4)) {
    await tryRows((await scanForSeams(source, raster, least, most)).filter(rows => raster.rows % rows !== 0));
  }
  return framings.sort((a, b) => b.score - a.score);
}
