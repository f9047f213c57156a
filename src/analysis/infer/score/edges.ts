// The evidence of the seams that a candidate puts at its pictures' left and right edges, and of the padding beyond.

import { type Candidate, positionOf, rowsKeyOf, widthWithin } from '../candidate';
import type { Reading } from '../reading';
import type { Sample } from '../sample';
import { barsEvidence, widthOfBars } from './bars';
import { paddingOf } from './filling';
import { SEAMS } from './priors';
import { bestPeriod } from './residuals';
import { columnSeams, RowSeams, seamAt, seamEvidence, type Seams } from './seams';

const EDGE_ROWS = 64;

/** Seams are measured in whole words, so that all formats with the same words see the same ones. */
function gridOf(sample: Sample, { choice: { kind, stride } }: Candidate): { reading: Reading; period: number } {
  const reading = kind.planes[0].grid;
  return { reading, period: bestPeriod(sample, reading, stride).period };
}

/** The file offsets of the rows that have a probe in them, in the first plane and in those that are stored like it. */
export function probedRows(sample: Sample, candidate: Candidate): number[] {
  const rows: number[] = [];
  const isAlike = candidate.choice.kind.model === 'rgb';
  for (const { start } of sample.probes) {
    const position = positionOf(candidate, start);
    if (position && (position.plane === 0 || isAlike) && rows.length < EDGE_ROWS) rows.push(position.rowStart);
  }
  return rows;
}

/** The strength of the seam before this column, in these rows. Columns from `end` on are left out. */
function columnSeam(sample: Sample, candidate: Candidate, rows: number[], column: number, end = Infinity): number {
  const { reading, period } = gridOf(sample, candidate);
  const first = Math.floor((column - 2 * period) / reading.columns);
  const groups = Math.ceil((column + 2 * period) / reading.columns) - first;
  const starts = rows
    .map(row => row + first * reading.bytes)
    .filter(start => start >= 0 && start + groups * reading.bytes <= sample.bytes.length);
  const steps = sample.reader.columnSteps(reading, starts, groups, period);
  // A few rows prove little.
  for (let at = 0; at < steps.length; at++)
    steps[at] = at + first * reading.columns < end ? steps[at] / (starts.length + 2) : NaN;
  return seamAt(steps, column - first * reading.columns, period);
}

function middleSeam(sample: Sample, candidate: Candidate, rows: number[]): number {
  const { stride } = candidate.choice;
  const halfway = rows.map(row => row + stride / 2);
  return stride % 2 === 0 ? columnSeam(sample, candidate, halfway, 0) || 0 : 0;
}

/** Whether an edge runs down the middle of the rows, as it does at twice the true stride. */
export function hasMiddleEdge(sample: Sample, candidate: Candidate): boolean {
  return seamEvidence(middleSeam(sample, candidate, probedRows(sample, candidate)), SEAMS.between) > SEAMS.margin;
}

/**
 * Bits for the left and right edges, judged in the rows that begin at these offsets. Negative where they show.
 * `own` is the strength of the scene's own seams, and `margin` that of the one which ends a flat margin on the left.
 */
export function edgeBits(sample: Sample, candidate: Candidate, rows: number[], own = 0, margin = 0): number {
  const { kind, width, stride } = candidate.choice;
  const full = widthWithin(kind, stride);
  // At half the true stride, only every second row has an edge. At twice that stride, the middle has one too.
  const halves = [0, 1].map(parity => rows.filter(row => Math.floor(row / stride) % 2 === parity));
  const [even, odd] = halves.map(half => columnSeam(sample, candidate, half, 0));
  const middle = middleSeam(sample, candidate, rows);
  const left = Math.min((even + odd) / 2, 2 * Math.min(even, odd));
  const over = left - Math.max(0.8 * (own - 0.4), middle - own, 0);
  // An edge that is no stronger than other seams proves nothing, but it is still there.
  const bits = -Math.max(
    seamEvidence(over, SEAMS.between),
    seamEvidence(left, 0),
    margin > 0 ? seamEvidence(margin - own, SEAMS.between - SEAMS.margin) : -Infinity,
  );
  // Where nothing lies between the rows, their two edges are one seam.
  if (width === full) return bits;
  const filling = paddingOf(sample, candidate, rows);
  const most = filling.isJunk
    ? Math.min(SEAMS.junk, SEAMS.padding + 3 + (stride - candidate.planes[0].rowBytes) / 2)
    : SEAMS.padding;
  // A flat area may hide the right edge. That seam is then NaN, and counts as missing: padding would begin where the
  // flat area does.
  return bits + filling.bits - seamEvidence(columnSeam(sample, candidate, rows, width, full) || 0, most);
}

export function rowSeamsOf(sample: Sample, candidate: Candidate): RowSeams {
  const { reading, period } = gridOf(sample, candidate);
  return RowSeams.of(sample, reading, candidate.choice.stride, candidate.planes[0].rowBytes, period);
}

/** The seams between the columns of a candidate's rows, padding included. */
export function columnSeamsOf(sample: Sample, candidate: Candidate): Promise<Seams> {
  const { reading, period } = gridOf(sample, candidate);
  const { stride } = candidate.choice;
  const key = `column seams ${rowsKeyOf({ ...candidate, choice: { ...candidate.choice, width: 0 }, planes: candidate.planes.slice(0, 1) }, sample.size)}`;
  return sample.remembered(key, () =>
    columnSeams(
      sample,
      reading,
      period,
      // Odd and even rows in turn, since they may hold different colours.
      probedRows(sample, candidate)
        .slice(0, 10)
        .map((row, index) => row - ((Math.floor(row / stride) + index) % 2) * stride),
      Math.floor(stride / reading.bytes),
    ),
  );
}

/**
 * Bits for the left and right edges. A strong seam within the picture adds a little, since the true edge may be there.
 */
export async function sideBits(sample: Sample, candidate: Candidate): Promise<number> {
  const [strongest = 0, , third = 0] = await uprightSeams(sample, candidate);
  // Where rows begin in a flat margin, its end shows the stride as their edge would.
  const { strengths } = await columnSeamsOf(sample, candidate);
  const first = strengths.findIndex(strength => !Number.isNaN(strength));
  const hasMargin = first > 0 && first < candidate.choice.width / 4;
  const margin = hasMargin ? Math.max(...strengths.subarray(first, first + 4).map(one => one || 0)) : 0;
  return (
    edgeBits(sample, candidate, probedRows(sample, candidate), third, margin) +
    Math.max(0, seamEvidence(strongest, SEAMS.between)) / 5 -
    barsEvidence(await barsWidth(sample, candidate), candidate.choice.width)
  );
}

/** The pixels that eight colour bars would take, if the seams are those of bars. */
export async function barsWidth(sample: Sample, candidate: Candidate): Promise<number | undefined> {
  const { reading } = gridOf(sample, candidate);
  const columns = widthOfBars(await columnSeamsOf(sample, candidate));
  return columns && (columns * widthWithin(candidate.choice.kind, reading.bytes)) / reading.columns;
}

/** The seams between the picture's own columns, the strongest first. `margin` is a share of the width. */
export async function uprightSeams(sample: Sample, candidate: Candidate, margin = 0): Promise<number[]> {
  const { reading, period } = gridOf(sample, candidate);
  const { kind, width } = candidate.choice;
  const columns = (width * reading.columns) / widthWithin(kind, reading.bytes);
  return seamsWithin(await columnSeamsOf(sample, candidate), margin * columns, (1 - margin) * columns, period);
}

/** The strengths of the seams from `from` to `to` that are clear of both, the strongest first. */
export function seamsWithin({ strengths, peaks }: Seams, from: number, to: number, period: number): number[] {
  return peaks.filter(at => at > from + period && at < to - period).map(at => strengths[at]);
}
