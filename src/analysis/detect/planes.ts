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
/** In bits a byte. */
const CLEAR_SEAM = 0.6;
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

  const seamAt = async (row: number): Promise<number> =>
    (await stepDown(1)(row - 1)) - Math.max(await stepDown(1)(row - 2), await stepDown(1)(row));
  /** A buffer may be made for a height that was rounded up, and hold the planes back to back all the same. */
  const lumaEnd = async (allocated: number): Promise<number> => {
    if ((await seamAt(allocated)) > CLEAR_SEAM / 2 || allocated % 16 !== 0) return allocated;
    for (let row = allocated - 2; row > Math.max(16, allocated - 32); row -= 2) {
      // There the luma ends, and in proportion to it the chroma.
      if ((await seamAt(row)) > CLEAR_SEAM && (await seamAt(Math.round((row * rows) / allocated))) > CLEAR_SEAM)
        return row;
    }
    return allocated;
  };

  let found: Planes | undefined;
  for (const { share, interleaved, apart, prior } of SUBSAMPLINGS) {
    const allocated = Math.round(rows * share);
    if (Math.abs(allocated - rows * share) > 0.4 || allocated < 16 || (sampleBytes === 2 && interleaved !== 'NV12'))
      continue;
    const lumaRows = await lumaEnd(allocated);
    const chromaSpread = mean(await sample(lumaRows, rows, offCentre));
    const lumaSpread = mean(await sample(0, lumaRows, offCentre));
    const seam = await seamAt(lumaRows);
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
    const score =
      prior + clamp(4 * (seam - CLEAR_SEAM), -4, 4) + (shaped ? 2 : -4) + centred + (next > 1.5 * second ? 2 : 0);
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
