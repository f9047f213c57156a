import { readBytes, type ByteSource } from '../../decode/byte-source';
import { clamp, mean, meanDistance, median } from '../../numbers';
import { spanCost } from '../information';
import type { Raster } from './strips';

/** Chroma after a plane of luma. */
export interface Planes {
  fourcc: string;
  lumaRows: number;
  /** Log-odds against the frame being all grey. */
  score: number;
  reason: string;
}

const SAMPLED_ROWS = 16;
const SAMPLED_BYTES = 2048;
const MID_SCALE = new Uint8Array(SAMPLED_BYTES).fill(128);
/** The luma's share of the frame, and the formats with U and V interleaved and apart. */
const SUBSAMPLINGS = [
  { share: 2 / 3, interleaved: 'NV12', apart: 'YU12', prior: 0 },
  { share: 1 / 2, interleaved: 'NV16', apart: '422P', prior: -1 },
  { share: 1 / 3, interleaved: 'NV24', apart: 'YM24', prior: -2 },
];

/** For a frame that opens like a grey picture of `rowBytes`, in samples of one byte or two. */
export async function findPlanes(
  source: ByteSource,
  { start, stride, rows }: Raster,
  rowBytes: number,
  sampleBytes: number,
): Promise<Planes | undefined> {
  /** The top bytes of a row's left part, which is clear of padding also where chroma rows are half as long. */
  const read = async (row: number): Promise<Uint8Array> => {
    const bytes = await readBytes(
      source,
      start + sampleBytes * Math.floor((row * stride) / sampleBytes),
      Math.min(SAMPLED_BYTES, rowBytes >> 1),
    );
    return sampleBytes === 1 ? bytes : bytes.filter((_, at) => at % 2 === 1);
  };
  const sample = async (from: number, to: number, measure: (row: number) => Promise<number>): Promise<number[]> => {
    const values: number[] = [];
    for (let index = 0; index < SAMPLED_ROWS; index++)
      values.push(await measure(Math.floor(from + ((index + 0.5) * (to - from - 1)) / SAMPLED_ROWS)));
    return values;
  };
  const offCentre = async (row: number): Promise<number> => meanDistance(await read(row), MID_SCALE);
  const stepAlong =
    (distance: number) =>
    async (row: number): Promise<number> => {
      const bytes = await read(row);
      return meanDistance(bytes.subarray(distance), bytes);
    };
  const stepDown =
    (distance: number) =>
    async (row: number): Promise<number> =>
      spanCost(await read(row), await read(row + distance));

  let found: Planes | undefined;
  for (const { share, interleaved, apart, prior } of SUBSAMPLINGS) {
    const lumaRows = Math.round(rows * share);
    if (Math.abs(lumaRows - rows * share) > 0.4 || lumaRows < 16 || (sampleBytes === 2 && interleaved !== 'NV12'))
      continue;
    const chromaSpread = mean(await sample(lumaRows, rows, offCentre));
    const lumaSpread = mean(await sample(0, lumaRows, offCentre));
    const beside = Math.max(await stepDown(1)(lumaRows - 2), await stepDown(1)(lumaRows));
    const seam = (await stepDown(1)(lumaRows - 1)) - beside;
    const [next, second] = [
      mean(await sample(lumaRows, rows, stepAlong(1))),
      mean(await sample(lumaRows, rows, stepAlong(2))),
    ];
    const paired = next > 1.05 * second;
    const halfRows =
      median(await sample(lumaRows, rows, stepDown(0.5))) < median(await sample(lumaRows, rows, stepDown(1))) + 0.05;
    const shaped = paired || (halfRows && share > 0.4) || chromaSpread < 3;
    const centred =
      clamp(2 * Math.log2((lumaSpread + 4) / (chromaSpread + 4)), -3, 3) -
      clamp((chromaSpread - 40) / 8, 0, next > 2 * second ? 2 : 8);
    const score = prior + clamp(4 * (seam - 0.6), -4, 4) + (shaped ? 2 : -4) + centred + (next > 1.5 * second ? 2 : 0);
    if (score <= (found?.score ?? 0)) continue;
    const isApart = !paired && sampleBytes === 1 && second > 0;
    found = {
      fourcc: sampleBytes === 2 ? 'P010' : isApart ? apart : interleaved,
      lumaRows,
      score,
      reason: `After ${lumaRows} rows the samples gather around mid-scale, ${isApart ? 'in two planes' : 'in pairs'}: chroma.`,
    };
  }
  return found;
}
