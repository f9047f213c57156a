import { breathe, type ByteSource } from '../../decode/byte-source';
import { clamp, isConstant, mean, scattered } from '../../numbers';
import { BYTE_COST } from '../information';
import type { Excerpt } from './excerpts';

const PROFILE_ROWS = 60;

/** Adds the cost of each byte, given the one `period` before it, to its column. The first so costed is at `offset`. */
function addRowCosts(columns: Float32Array, bytes: Uint8Array, offset: number, period: number): void {
  for (let at = period, column = offset % columns.length; at < bytes.length; at++) {
    columns[column] += BYTE_COST[(bytes[at] - bytes[at - period]) & 255];
    if (++column === columns.length) column = 0;
  }
}

/**
 * For each file offset modulo `stride`, how much it looks like the start of a row, in bits: the bytes there do not
 * follow from those before them, and the next ones do. That holds after padding of any kind, and after none.
 */
export async function rowStartProfile(
  source: ByteSource,
  excerpts: Excerpt[],
  stride: number,
  period: number,
): Promise<Float32Array> {
  const costs = new Float32Array(stride + 4 * period);
  for (let row = 0; row < PROFILE_ROWS; row++) {
    const { start, bytes } = excerpts[row % excerpts.length];
    const from = period + Math.floor(scattered(row) * Math.max(0, bytes.length - stride - period));
    addRowCosts(costs.subarray(0, stride), bytes.subarray(from - period, from + stride), start + from, period);
    await breathe(source);
  }
  costs.copyWithin(stride, 0, 4 * period);
  const sums = new Float64Array(costs.length + 1);
  for (let at = 0; at < costs.length; at++) sums[at + 1] = sums[at] + costs[at];
  const profile = new Float32Array(stride);
  for (let at = 0; at < stride; at++) {
    const later = (sums[at + 3 * period] - sums[at + period]) / 2;
    profile[at] = (sums[at + period] - sums[at] - later) / (period * PROFILE_ROWS);
  }
  return profile;
}

export interface RowStart {
  /** Modulo the stride. */
  origin: number;
  /** Log-odds, to compare with the others. */
  score: number;
}

/** The columns that follow a run of zeros in every sampled row. */
async function endsOfZeroRuns(source: ByteSource, excerpts: Excerpt[], stride: number): Promise<number[]> {
  const used = new Uint8Array(stride);
  for (let row = 0; row < PROFILE_ROWS; row++) {
    const { start, bytes } = excerpts[row % excerpts.length];
    // The file's own ends may hold a header or a trailer.
    const from = Math.floor((0.2 + 0.7 * scattered(row)) * Math.max(0, bytes.length - stride));
    // A band of one byte covers the padding too, and may reach into this row from either side.
    const beside = [bytes.subarray(Math.max(0, from - stride), from), bytes.subarray(from + stride, from + 2 * stride)];
    if (beside.some(run => run.length === stride && isConstant(run))) continue;
    for (let at = from; at < Math.min(bytes.length, from + stride); at++) used[(start + at) % stride] |= bytes[at];
    await breathe(source);
  }
  const ends: number[] = [];
  for (let at = 0, run = 0; at < 2 * stride; at++) {
    if (used[at % stride] !== 0 && run >= 8 && at >= stride) ends.push(at - stride);
    run = used[at % stride] === 0 ? run + 1 : 0;
  }
  return ends;
}

/** Where rows may start: at the file's start, so that they end with the file, where told, or after the padding. */
export async function rowStarts(
  source: ByteSource,
  excerpts: Excerpt[],
  size: number,
  stride: number,
  period: number,
  told?: number,
): Promise<RowStart[]> {
  const profile = await rowStartProfile(source, excerpts, stride, period);
  const noise = mean(profile.map(Math.abs)) + 0.01;
  const priors = new Map<number, number>();
  const allow = (origin: number, prior: number): void => {
    priors.set(origin, Math.max(prior, priors.get(origin) ?? -Infinity));
  };
  const unforced = size % stride === 0 ? -14 : -5;
  const zeroEnds = await endsOfZeroRuns(source, excerpts, stride);
  if (zeroEnds.length === 0 && size % stride !== 0) {
    const peak = profile.indexOf(profile.reduce((a, b) => Math.max(a, b)));
    // The profile is blurred by a pixel or so, and headers are mostly a multiple of four bytes.
    allow((4 * Math.round(peak / 4)) % stride, unforced - 1);
  }
  if (zeroEnds.length === 1) allow(zeroEnds[0] - (zeroEnds[0] % 2), unforced - 2);
  allow(0, 0);
  allow(size % stride, 0);
  if (told !== undefined) allow(told % stride, 2);
  return [...priors]
    .map(([origin, prior]) => ({
      origin,
      score: prior + clamp(profile[origin] / noise, -2, 12) + 5 * Number(zeroEnds.includes(origin)),
    }))
    .sort((a, b) => b.score - a.score)
    .filter(({ score }, _, [first]) => score > first.score - 8);
}
