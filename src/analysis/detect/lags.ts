import { breathe, type ByteSource } from '../../decode/byte-source';
import { scattered } from '../../numbers';
import { BYTE_COST } from '../information';
import type { Excerpt } from './excerpts';

/** Two rows of the widest sensors. */
const MAX_LAG = 40_960;
/** The most bytes in a row for each row in the file. */
const WIDEST_SHAPE = 64;
export const MIN_LAG = 48;
/** The longest period of any packing: two IPU3 blocks. */
export const LONGEST_PERIOD = 64;
const COARSE_PROBES = 384;
const FINE_RUNS = 640;
const RUN_BYTES = 16;

/** How unlike the bytes are to those a given number further on. */
export class Lags {
  readonly max: number;
  private readonly runs: { bytes: Uint8Array; at: number }[];
  private readonly known = new Map<number, number>();

  constructor(
    private readonly excerpts: Excerpt[],
    size: number,
  ) {
    const [{ bytes }] = excerpts;
    // A short file has short rows. Beyond this, the next frame would pass for the next row.
    const twoRows = 2 * Math.sqrt(WIDEST_SHAPE * size);
    this.max = Math.floor(Math.min(MAX_LAG, twoRows, bytes.length / (excerpts.length > 1 ? 2 : 4)));
    this.runs = this.places(FINE_RUNS);
  }

  private places(count: number): { bytes: Uint8Array; at: number }[] {
    return Array.from({ length: count }, (_, index) => {
      const { bytes } = this.excerpts[index % this.excerpts.length];
      return { bytes, at: Math.floor(scattered(index) * (bytes.length - this.max - RUN_BYTES)) };
    });
  }

  /** In bits a byte. Every lag is measured at the same places, so small differences count. */
  cost(lag: number): number {
    const known = this.known.get(lag);
    if (known !== undefined) return known;
    let sum = 0;
    for (const { bytes, at } of this.runs) {
      for (let index = at; index < at + RUN_BYTES; index++) sum += BYTE_COST[(bytes[index] - bytes[index + lag]) & 255];
    }
    const cost = sum / (FINE_RUNS * RUN_BYTES);
    this.known.set(lag, cost);
    return cost;
  }

  /** Works out these costs ahead of their use, letting other work in between them. */
  async measure(source: ByteSource, lags: number[]): Promise<void> {
    for (const lag of lags) {
      await breathe(source);
      this.cost(lag);
    }
  }

  /** A rough cost for every lag. */
  async survey(source: ByteSource): Promise<Float32Array> {
    const sums = new Float32Array(this.max + 1);
    const places = this.places(COARSE_PROBES);
    for (let index = 0; index < places.length; index += 4) {
      const [a, b, c, d] = places.slice(index, index + 4).map(({ bytes, at }) => bytes.subarray(at));
      addCosts(sums, a, b, c, d);
      await breathe(source);
    }
    return sums.map(sum => sum / COARSE_PROBES);
  }
}

/** Four probes in one pass, which is about twice as fast as four passes. */
function addCosts(sums: Float32Array, a: Uint8Array, b: Uint8Array, c: Uint8Array, d: Uint8Array): void {
  const costs = BYTE_COST;
  const [a0, b0, c0, d0] = [a[0], b[0], c[0], d[0]];
  for (let lag = 0; lag < sums.length; lag++) {
    sums[lag] +=
      costs[(a[lag] - a0) & 255] + costs[(b[lag] - b0) & 255] + costs[(c[lag] - c0) & 255] + costs[(d[lag] - d0) & 255];
  }
}
