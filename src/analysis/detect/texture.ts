import { breathe, type ByteSource } from '../../decode/byte-source';
import { mean, median, quantile } from '../../numbers';
import type { Bands } from './strips';

/** The outermost columns may hold other data, far from the picture's values. */
const EDGE = 4;

/** A step that is a multiple of no pixel's length, so that skipping samples favours no colour. */
export function samplingStep(bands: Bands, wanted = 20_000): number {
  const spare = (bands.length * bands[0][0].length) / wanted;
  return spare < 5 ? 1 : spare < 11 ? 5 : 11;
}

/** The mean difference between samples this far apart, for each column modulo `lanes`. */
export function laneDifferences(bands: Bands, across: number, down: number, lanes: number): number[] {
  const sums = new Float64Array(lanes);
  const counts = new Float64Array(lanes);
  const step = samplingStep(bands);
  bands.forEach((rows, band) => {
    const [row, other] = [rows[band & 1], rows[(band & 1) + down]];
    for (let x = EDGE; x + across < row.length - EDGE; x += step) {
      sums[x % lanes] += Math.abs(row[x] - other[x + across]);
      counts[x % lanes]++;
    }
  });
  return Array.from(sums, (sum, lane) => sum / Math.max(1, counts[lane]));
}

export function difference(bands: Bands, across: number, down: number): number {
  return laneDifferences(bands, across, down, 1)[0];
}

/** Differences between neighbours of one colour, as shares of that between unrelated pixels: near 1 for no picture. */
export interface Roughness {
  across: number;
  down: number;
  /** The difference between unrelated pixels. */
  contrast: number;
  /** The mean sample. */
  level: number;
  /** From -1 to 1: how well the outline of a row matches that of the row two down, which shows through noise. */
  outline: number;
}

export async function roughnessOf(source: ByteSource, bands: Bands, steps: number[]): Promise<Roughness> {
  const columns = bands[0][0].length;
  const shift = 12 * Math.floor(columns / 36);
  const step = samplingStep(bands);
  let sum = 0;
  let count = 0;
  bands.forEach((rows, band) => {
    const [row, other] = [rows, bands[(band + Math.ceil(bands.length / 3)) % bands.length]].map(one => one[band & 1]);
    for (let x = 0; x < columns; x += step, count++)
      sum += Math.abs(row[x] - other[x >= shift ? x - shift : x + shift]);
  });
  const contrast = sum / count + 1e-6;
  const outlines: number[] = [];
  for (const rows of bands) {
    await breathe(source);
    outlines.push(correlation(slopes(rows, 0, 0), slopes(rows, 2, 0)));
  }
  const across = Math.min(...steps.map(one => difference(bands, one, 0)));
  return {
    across: across / contrast,
    down: Math.min(difference(bands, 0, 1), difference(bands, 0, 2)) / contrast,
    contrast,
    level: mean(bands.map(([row]) => mean(row))),
    outline: median(outlines),
  };
}

/** How the sums of every second sample change from block to block, on into the next row. */
function slopes(rows: Uint16Array[], row: number, lane: number): number[] {
  const block = 4 * Math.max(1, Math.ceil(rows[0].length / 4 / 48));
  const sumAt = (samples: Uint16Array, start: number): number => {
    let sum = 0;
    for (let x = start; x < start + block; x += 2) sum += samples[x];
    return sum;
  };
  const sums: number[] = [];
  for (let start = 0; start + block <= rows[0].length; start += block) sums.push(sumAt(rows[row], start + lane));
  sums.push(sumAt(rows[row + 1], 1 - lane));
  const steps = sums.slice(1).map((sum, at) => Math.sign(sum - sums[at]) * Math.abs(sum - sums[at]) ** 0.7);
  const drift = steps.reduce((a, b) => a + b, 0) / steps.length;
  return steps.map(one => one - drift);
}

function correlation(a: number[], b: number[]): number {
  const dot = (p: number[], q: number[]): number => p.reduce((sum, value, at) => sum + value * q[at], 0);
  return dot(a, b) / (Math.sqrt(dot(a, a) * dot(b, b)) + 1e-9);
}

/**
 * Whether each row shows what the next does, going by the greens, as a share of how well it shows what the one after
 * does. Near 1 where the stride is true, and near 0 where it is half the truth.
 */
export function rowCoupling(bands: Bands): number {
  const shares = [0, 1].map(lane => {
    const pairs = bands.map(rows => {
      const first = slopes(rows, 0, lane);
      return [correlation(first, slopes(rows, 1, 1 - lane)), correlation(first, slopes(rows, 2, lane))];
    });
    const telling = pairs.filter(([, second]) => second > 0.3);
    // The lower third, because the chroma planes of YUV do have rows half as long.
    if (telling.length >= 4)
      return quantile(
        telling.map(([next, second]) => next / second),
        0.33,
      );
    return mean(pairs.map(([next]) => next)) / Math.max(0.1, mean(pairs.map(([, second]) => second)));
  });
  return Math.max(...shares);
}
