// The figures of EMVA 1288, release 4.0. docs/captures.md has the formulas.

import { siteAt } from '../../formats/mosaic';
import { channelsOf } from '../../layout/layout';
import { clipRect, type Rect } from '../../layout/rect';
import type { Capture } from './capture';
import { SharedChange } from './shared-change';
import { type Band, stack } from './stack';

/** A shared change of this much of the temporal variance raises the temporal noise by 2.5%. */
const WORTH_TELLING = 0.05;

/** Standard deviations in sample units. Null where there are too few samples to tell. */
export interface ChannelNoise {
  temporal: number;
  fixed: number | null;
  rows: number | null;
  columns: number | null;
}

export interface Noise {
  /** A channel with no finite sample in the rectangle is left out. */
  channels: Record<string, ChannelNoise>;
  /** What the user should know of the figures. */
  notes: string[];
}

/** Told the share of the work that is done. */
type Progress = (share: number) => void;

/** A channel's sums along each row, or each column, of the mean picture. */
class Lines {
  readonly sums: Float64Array;
  readonly counts: Uint32Array;

  constructor(length: number) {
    [this.sums, this.counts] = [new Float64Array(length), new Uint32Array(length)];
  }

  merge({ sums, counts }: Lines, shift: number): void {
    counts.forEach((count, line) => {
      this.sums[line] += sums[line] + count * shift;
      this.counts[line] += count;
    });
  }

  /** The variance of the lines' means, and the share of a pixel's own variance that is left in one of them. */
  spread(mean: number): { variance: number; residue: number } {
    let [lines, squares, residues] = [0, 0, 0];
    this.counts.forEach((count, line) => {
      if (count === 0) return;
      lines++;
      squares += (this.sums[line] / count - mean) ** 2;
      residues += 1 / count;
    });
    return { variance: squares / lines, residue: residues / lines };
  }
}

class ChannelSums {
  private count = 0;
  /** Sums are of the distance from the first mean, or a large level would drown a small variance. */
  private origin = NaN;
  private sum = 0;
  private squares = 0;
  private variances = 0;

  constructor(
    private readonly rows: Lines,
    private readonly columns: Lines,
  ) {}

  /** Adds every `step`th sample of a band's row, from `first` on. */
  add({ x, y, width, means, variances }: Band, row: number, first: number, step: number): void {
    const { sums, counts } = this.columns;
    let count = 0;
    let sum = 0;
    let squares = 0;
    let variance = 0;
    for (let column = first, at = row * width + first; column < width; column += step, at += step) {
      if (Number.isNaN(means[at])) continue;
      if (Number.isNaN(this.origin)) this.origin = means[at];
      const distance = means[at] - this.origin;
      count++;
      sum += distance;
      squares += distance * distance;
      variance += variances[at];
      sums[x + column] += distance;
      counts[x + column]++;
    }
    this.rows.sums[y + row] += sum;
    this.rows.counts[y + row] += count;
    this.count += count;
    this.sum += sum;
    this.squares += squares;
    this.variances += variance;
  }

  /** Takes in the sums of other rows. */
  merge(other: ChannelSums): void {
    if (other.count === 0) return;
    if (this.count === 0) this.origin = other.origin;
    const shift = other.origin - this.origin;
    this.rows.merge(other.rows, shift);
    this.columns.merge(other.columns, shift);
    this.count += other.count;
    this.sum += other.sum + other.count * shift;
    this.squares += other.squares + shift * (2 * other.sum + other.count * shift);
    this.variances += other.variances;
  }

  noise(frames: number): ChannelNoise | undefined {
    const { count } = this;
    if (count === 0) return undefined;
    const mean = this.sum / count;
    const temporal = this.variances / count;
    // The mean picture still holds this much temporal variance.
    const residual = temporal / frames;
    const fixed = (this.squares - this.sum * mean) / (count - 1) - residual;
    const [rows, columns] = [this.rows, this.columns].map(lines => {
      const { variance, residue } = lines.spread(mean);
      return { variance: variance - residue * residual, residue };
    });
    const separable = 1 - rows.residue - columns.residue;
    const pixels = separable > 1e-9 ? (fixed - rows.variance - columns.variance) / separable : NaN;
    // By chance, a small variance can come out below zero.
    const deviation = (variance: number): number | null =>
      Number.isFinite(variance) ? Math.sqrt(Math.max(0, variance)) : null;
    return {
      temporal: Math.sqrt(temporal),
      fixed: deviation(fixed),
      rows: deviation(rows.variance - rows.residue * pixels),
      columns: deviation(columns.variance - columns.residue * pixels),
    };
  }
}

/** Of some rows. A copy that has come from another thread has lost its methods, and serves only to be merged. */
export interface NoiseSums {
  channels: Map<string, ChannelSums>;
  change: SharedChange;
}

export async function sumNoise(
  capture: Capture,
  frames: number[],
  rect: Rect,
  progress?: Progress,
): Promise<NoiseSums> {
  const { layout } = capture;
  const { mosaic } = layout;
  const channels: NoiseSums['channels'] = new Map();
  const change = new SharedChange(mosaic);
  const step = mosaic?.width ?? 1;
  for (const [index, component] of layout.components.entries()) {
    const names = channelsOf(layout, component);
    const sums = names.map(() => new ChannelSums(new Lines(component.rows), new Lines(component.columns)));
    await stack(capture, frames, component, rect, {
      row: (samples, row) => change.addRow(samples, row),
      band: band => {
        progress?.((index + Math.max(0, band.y * component.subY - rect.y) / rect.height) / layout.components.length);
        change.endBand(band);
        for (let row = 0; row < band.height; row++)
          for (let first = 0; first < step; first++)
            sums[mosaic ? siteAt(mosaic, band.x + first, band.y + row) : 0].add(band, row, first, step);
      },
    });
    names.forEach((name, channel) => channels.set(name, sums[channel]));
  }
  return { channels, change };
}

/** Has another thread run `sumNoise`. It gives nothing if that thread has failed. */
export type NoiseHelper = (frames: number[], rect: Rect) => Promise<NoiseSums | undefined>;

/** A helper takes the lower half of the rows, cut where no row of chroma is shared. */
async function sumInHalves(
  capture: Capture,
  frames: number[],
  rect: Rect,
  progress?: Progress,
  helper?: NoiseHelper,
): Promise<NoiseSums> {
  const rows = Math.max(...capture.layout.components.map(({ subY }) => subY));
  const middle = rows * Math.floor((rect.y + rect.height / 2) / rows);
  if (!helper || middle <= rect.y) return sumNoise(capture, frames, rect, progress);
  const lower = { ...rect, y: middle, height: rect.y + rect.height - middle };
  const helped = helper(frames, lower);
  const sums = await sumNoise(capture, frames, { ...rect, height: middle - rect.y }, progress);
  const { channels, change } = (await helped) ?? (await sumNoise(capture, frames, lower));
  for (const [name, channel] of channels) sums.channels.get(name)?.merge(channel);
  sums.change.merge(change);
  return sums;
}

/** Over two or more whole frames. */
export async function noiseOf(
  capture: Capture,
  frames: number[],
  asked?: Rect,
  progress?: Progress,
  helper?: NoiseHelper,
): Promise<Noise> {
  const { layout } = capture;
  const rect = clipRect(asked, layout);
  const channels: Noise['channels'] = {};
  if (frames.length < 2 || rect.width * rect.height === 0) return { channels, notes: [] };
  const { channels: sums, change } = await sumInHalves(capture, frames, rect, progress, helper);
  for (const [name, channel] of sums) {
    const noise = channel.noise(frames.length);
    if (noise) channels[name] = noise;
  }
  const notes = [
    change.share >= WORTH_TELLING &&
      `The temporal figure is more than the sensor's noise: the scene moves, the light or the gain changes, or the picture is filtered. Nearby samples share ${Math.min(100, Math.round(100 * change.share))}% of their variance over time.`,
    layout.knees !== undefined && 'The figures are of codes, before decompanding.',
  ];
  return { channels, notes: notes.filter(note => note !== false) };
}
