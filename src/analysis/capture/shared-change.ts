import type { Samples } from '../../formats/sample';
import type { Size } from '../../layout/rect';
import type { Band } from './stack';

/** One row in this many is paired with a later one, and one sample in this many along it. Odd, to meet every channel. */
const SPACING = 13;
/** Beyond the blur of a lens and of demosaicing. */
const LEAST_DISTANCE = 4;
/** In standard errors. */
const CERTAIN = 5;

/** The samples of a row that are paired with those of a later one. */
interface PairedRow {
  upper: Float64Array;
  /** Of the first frame. Products are of distances from it. */
  upperOrigins?: Float64Array;
  lowerOrigins?: Float64Array;
  products: Float64Array;
  frames: number;
}

/**
 * How much of the temporal variance a sample shares with another of its channel, a few rows down and columns across.
 * A sensor's noise shares none, not even its row and column noise. A moving scene or a flickering light shares most.
 */
export class SharedChange {
  private readonly across: number;
  private readonly down: number;
  private readonly rows = new Map<number, PairedRow>();
  private covariance = 0;
  private variance = 0;
  private squaredError = 0;

  constructor(period: Size = { width: 1, height: 1 }) {
    [this.across, this.down] = [period.width, period.height].map(side => side * Math.ceil(LEAST_DISTANCE / side));
  }

  /** 0 where chance could explain it. */
  get share(): number {
    return this.covariance > CERTAIN * Math.sqrt(this.squaredError) ? this.covariance / this.variance : 0;
  }

  /** Takes in the sums of other rows. */
  merge(other: SharedChange): void {
    this.covariance += other.covariance;
    this.variance += other.variance;
    this.squaredError += other.squaredError;
  }

  addRow(samples: Samples, row: number): void {
    if (row % SPACING === 0) this.keepUpper(samples, row);
    const pair = row % SPACING === this.down && this.rows.get(row - this.down);
    if (!pair) return;
    const { upper, products } = pair;
    const upperOrigins = (pair.upperOrigins ??= upper.slice());
    const lowerOrigins = (pair.lowerOrigins ??= upper.map((_, at) => samples[at * SPACING + this.across]));
    for (let at = 0; at < upper.length; at++)
      products[at] += (upper[at] - upperOrigins[at]) * (samples[at * SPACING + this.across] - lowerOrigins[at]);
    pair.frames++;
  }

  endBand({ width, means, variances }: Band): void {
    for (const [row, { upperOrigins, lowerOrigins, products, frames }] of this.rows) {
      for (let at = 0; upperOrigins && lowerOrigins && at < products.length; at++) {
        const upper = row * width + at * SPACING;
        const lower = upper + this.down * width + this.across;
        const ofMeans = (means[upper] - upperOrigins[at]) * (means[lower] - lowerOrigins[at]);
        if (Number.isNaN(ofMeans)) continue;
        this.covariance += (products[at] - frames * ofMeans) / (frames - 1);
        this.variance += (variances[upper] + variances[lower]) / 2;
        this.squaredError += (variances[upper] * variances[lower]) / (frames - 1);
      }
    }
    this.rows.clear();
  }

  private keepUpper(samples: Samples, row: number): void {
    const length = Math.max(0, Math.ceil((samples.length - this.across) / SPACING));
    const pair = this.rows.get(row) ?? {
      upper: new Float64Array(length),
      products: new Float64Array(length),
      frames: 0,
    };
    this.rows.set(row, pair);
    for (let at = 0; at < length; at++) pair.upper[at] = samples[at * SPACING];
  }
}
