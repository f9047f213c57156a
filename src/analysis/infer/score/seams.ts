// A seam is a line across which samples cost more to predict than they do beside it: a picture's edge.

import { clamp } from '../../../numbers';
import type { Reading } from '../reading';
import { HEAD_BYTES, type Sample } from '../sample';

/** Bits a sample, under which an area is flat. */
const FLAT = 0.2;

/**
 * The extra bits that a sample costs across the line before index `at`, over those on its calmer side. `steps` has, for
 * each column or row, the cost of its samples given those a period earlier, or NaN where that is unknown. The result is
 * NaN where the line runs through a flat area, which could hide a seam.
 */
export function seamAt(steps: ArrayLike<number>, at: number, period: number): number {
  const across = meanFrom(steps, at, period);
  const extra = across - Math.min(meanFrom(steps, at - period, period), meanFrom(steps, at + period, period));
  return Number.isFinite(extra) && across > FLAT ? extra : NaN;
}

/** The mean of `count` steps, leaving out NaN. Infinity if none is known. */
function meanFrom(steps: ArrayLike<number>, from: number, count: number): number {
  let sum = 0,
    known = 0;
  for (let at = Math.max(0, from); at < from + count && at < steps.length; at++) {
    if (!(steps[at] >= 0)) continue;
    sum += steps[at];
    known++;
  }
  return known > 0 ? sum / known : Infinity;
}

/** What a seam of this strength says, in bits, for a candidate that puts an edge there. A true edge may not show. */
export function seamEvidence(strength: number, most: number): number {
  return Number.isNaN(strength) ? 0 : clamp(11 * Math.log2(0.65 + Math.max(0, strength)), -5, most);
}

/** The places of the strongest seams, no two of them within a period. */
function strongest(strengths: Float64Array, count: number, period: number): number[] {
  const peaks: number[] = [];
  for (let at = 0; at < strengths.length; at++) {
    let isPeak = strengths[at] > (peaks.length < count ? 0 : strengths[peaks[count - 1]]);
    for (let by = 1; by <= period && isPeak; by++)
      isPeak =
        !(at >= by && strengths[at - by] >= strengths[at]) &&
        !(at + by < strengths.length && strengths[at + by] > strengths[at]);
    if (!isPeak) continue;
    let place = Math.min(peaks.length, count - 1);
    for (; place > 0 && strengths[peaks[place - 1]] < strengths[at]; place--) peaks[place] = peaks[place - 1];
    peaks[place] = at;
  }
  return peaks;
}

/** The seams before each of the columns in `groups` groups, judged in the rows that begin at these offsets. */
export async function columnSeams(
  sample: Sample,
  reading: Reading,
  period: number,
  rows: number[],
  groups: number,
): Promise<Seams> {
  const lead = Math.ceil((2 * period) / reading.columns);
  const starts = rows
    .map(row => row - lead * reading.bytes)
    .filter(start => start >= 0 && start + (groups + 2 * lead) * reading.bytes <= sample.bytes.length);
  const steps = sample.reader.columnSteps(reading, starts, groups + 2 * lead, period, 1 / starts.length);
  await sample.pause();
  const strengths = new Float64Array(groups * reading.columns);
  for (let at = 0; at < strengths.length; at++) strengths[at] = seamAt(steps, at + lead * reading.columns, period);
  return { strengths, peaks: strongest(strengths, 16, period) };
}

/** Samples compared between two rows, and in the scan of all rows, whose strongest seams are then measured again. */
const ROW_SAMPLES = 160;
const SCAN_SAMPLES = 40;
const PEAKS = 24;
/** The most rows that are searched for seams. */
const HEAD_ROWS = 3000;

/** The strength of the seam before each row or column, and the places of the strongest. */
export interface Seams {
  strengths: Float64Array;
  peaks: number[];
}

/** The seams between the rows of a file, read one way at one stride. */
export class RowSeams {
  private readonly steps = new Map<number, number>();
  private readonly perGroup: number;
  private readonly heads = new Map<number, Seams>();

  private constructor(
    private readonly sample: Sample,
    private readonly reading: Reading,
    private readonly stride: number,
    private readonly span: number,
    readonly period: number,
  ) {
    const lanes = reading.lanes.filter(({ isSpare, down }) => !isSpare && down === 1);
    this.perGroup = lanes.reduce((sum, { samples }) => sum + samples.length, 0);
  }

  static of(sample: Sample, reading: Reading, stride: number, rowBytes: number, period: number): RowSeams {
    // Widths that differ little share their measurements.
    const span =
      rowBytes < stride / 4 ? rowBytes : Math.floor((Math.floor((7.9 * rowBytes) / stride + 0.5) * stride) / 8.5);
    return sample.remembered(
      `rows ${reading.id} ${stride} ${span} ${period}`,
      () => new RowSeams(sample, reading, stride, span, period),
    );
  }

  /** The cost of the row that begins here, given the one a period above, going by about this many samples. */
  private measure(start: number, samples: number): number {
    const { reading, sample, span, perGroup } = this;
    const from = start - this.period * this.stride;
    if (from < 0 || start + span > sample.bytes.length) return NaN;
    const within = Math.max(1, Math.floor(span / reading.bytes));
    // An odd step visits every colour of a mosaic.
    const step = Math.floor((within * perGroup) / samples) | 1;
    const groups = Math.min(Math.floor(within / step) || 1, Math.ceil((2 * samples) / perGroup));
    return sample.reader.rowSteps(reading, from, start, step * reading.bytes, groups);
  }

  private stepAt(start: number): number {
    const step = this.steps.get(start) ?? this.measure(start, ROW_SAMPLES);
    this.steps.set(start, step);
    return step;
  }

  /** The strength of the seam above the row that begins at this offset. */
  async above(start: number): Promise<number> {
    const { period, stride } = this;
    await this.sample.load(start - 2 * period * stride, start + 2 * period * stride);
    const steps: number[] = [];
    for (let row = -period; row < 2 * period; row++) steps.push(this.stepAt(start + row * stride));
    return seamAt(steps, period, period);
  }

  /** The seams among the file's first rows, of which the very first begins at `origin`. */
  async head(origin: number): Promise<Seams> {
    const known = this.heads.get(origin);
    if (known) return known;
    const { sample, stride } = this;
    const rows = Math.min(HEAD_ROWS, Math.floor((Math.min(sample.size, HEAD_BYTES) - origin - this.span) / stride) + 1);
    await sample.load(0, origin + rows * stride);
    const steps = new Float64Array(Math.max(0, rows));
    for (let row = 0; row < rows; row++) {
      if (row % 512 === 511) await sample.pause();
      steps[row] = this.measure(origin + row * stride, SCAN_SAMPLES);
    }
    const strengths = steps.map((_, row) => seamAt(steps, row, this.period));
    const peaks = strongest(strengths, PEAKS, 2 * this.period);
    for (const row of peaks) strengths[row] = (await this.above(origin + row * stride)) || 0;
    const head = { strengths, peaks: peaks.sort((a, b) => strengths[b] - strengths[a]) };
    this.heads.set(origin, head);
    return head;
  }
}
