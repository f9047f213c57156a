// A shift that is no whole number of samples garbles their values. That shows even in a scene too plain to show a seam.

import { type BitField, readFields } from '../../../formats/packing';
import { range } from '../../../lists';
import { best, mean, scattered, significanceOf } from '../../../numbers';
import { evenlySpaced } from '../../spacing';
import { bitLength, lowZeros } from '../../word-bits';
import type { RowSpan } from '../patches';
import type { ByteRows } from './byte-rows';

/** Rows that are sampled, and periods in each. Swapped bytes differ from a phase only at carries, which takes more. */
const SAMPLE = { phases: { count: 48, periods: 16 }, swapping: { count: 128, periods: 128 } };
/** Another phase must cost under this share of the stated one, and beat it by so many standard errors. */
const MOST_COST = 0.95;
const LEAST_LEAD = 3;
const MOST_STILL_CHANGES = 0.2;
/** For saying that such bits change after all. At a wrong phase they do so at each carry. */
const STILL_CHANGE_BITS = 6;
/** For a byte whose unused bits change: more than any phase can save by leaving a noisy byte out. */
const STRAY_BITS = 16;

/** For each colour, where its samples lie in one period of bytes. */
function fieldsOf({ frame, plane, across }: ByteRows): BitField[][][] {
  return frame.layout.components
    .filter(component => component.plane === plane && component.name !== 'A')
    .map(({ packings: [{ bytes, samples }] }) =>
      range(0, across / bytes).flatMap(group =>
        samples.map(fields => fields.map(one => ({ ...one, byte: one.byte + group * bytes }))),
      ),
    );
}

/** Writes the steps from each sample to the next of its colour, and gives their number. */
function writeSteps(
  samples: BitField[][],
  piece: Uint8Array,
  { phase, across, next }: { phase: number; across: number; next: number },
  steps: Uint32Array,
  first: number,
): number {
  const end = first + (piece.length / across - 1) * samples.length;
  for (let index = first, at = phase; index < end; at += across)
    for (let sample = 0; sample < samples.length; sample++) steps[index++] = readFields(samples[sample], piece, at);
  for (let index = first; index + next < end; index++) steps[index] = Math.abs(steps[index + next] - steps[index]);
  return Math.max(0, end - first - next);
}

/** The low bits that hardly any of the first `count` steps changes, as in samples that were widened. */
function stillBits(steps: Uint32Array, count: number): number {
  const counts = new Uint32Array(32);
  for (let at = 0; at < count; at++) if (steps[at]) counts[lowZeros(steps[at])]++;
  let spare = MOST_STILL_CHANGES * counts.reduce((sum, one) => sum + one);
  return Math.max(
    0,
    counts.findIndex(one => (spare -= one) < 0),
  );
}

function bitsOf(steps: Uint32Array, from: number, to: number, still: number): number {
  let bits = 0;
  const unit = 2 ** still;
  for (let at = from; at < to; at++) {
    const rest = steps[at] & (unit - 1);
    bits += bitLength(steps[at] >>> still) + (rest && STILL_CHANGE_BITS + bitLength(Math.min(rest, unit - rest)));
  }
  return bits;
}

/** How often these bits change from one period to the next, in the bytes from `first` on. */
function changesIn(piece: Uint8Array, first: number, across: number, bits: number): number {
  let changes = 0;
  for (let at = first; at + across < piece.length; at += across) if ((piece[at + across] ^ piece[at]) & bits) changes++;
  return changes;
}

/** The bits for each piece, if its periods begin at byte `phase`. Bits that hold no colour should not change. */
export function phaseCosts(rows: ByteRows, pieces: Uint8Array[], phase: number): Float64Array {
  const { across, frame } = rows;
  const components = fieldsOf(rows);
  const reading = { phase, across, next: frame.layout.mosaic?.width ?? 1 };
  const periods = pieces.reduce((sum, { length }) => sum + length / across, 0);
  const costs = new Float64Array(pieces.length);
  for (const samples of components) {
    const steps = new Uint32Array(periods * samples.length);
    let count = 0;
    const ends = pieces.map(piece => (count += writeSteps(samples, piece, reading, steps, count)));
    const still = stillBits(steps, count);
    ends.forEach((end, index) => (costs[index] += bitsOf(steps, index > 0 ? ends[index - 1] : 0, end, still)));
  }
  const unused = new Uint8Array(across).fill(0xff);
  for (const { byte, low, width } of components.flat(2)) unused[byte] &= ~(((1 << width) - 1) << low);
  for (const byte of range(0, across).filter(one => unused[one] > 0))
    pieces.forEach(
      (piece, index) => (costs[index] += STRAY_BITS * changesIn(piece, phase + byte, across, unused[byte])),
    );
  return costs;
}

/** The bytes of up to `most` periods in a line of `length`, at a place that differs from one `index` to the next. */
function pieceIn({ across }: ByteRows, length: number, index: number, most: number): [from: number, to: number] {
  const periods = Math.floor(length / across);
  const count = Math.min(most + 1, periods);
  const start = across * Math.floor(scattered(index) * (periods - count + 1));
  return [start, start + count * across];
}

export function pieceOf(rows: ByteRows, line: Uint8Array, index: number, most: number): Uint8Array {
  return line.subarray(...pieceIn(rows, line.length, index, most));
}

/** A piece of each of some evenly spaced rows. */
async function sampledPieces(
  rows: ByteRows,
  size: typeof SAMPLE.phases,
): Promise<{ sampled: number[]; pieces: Uint8Array[] }> {
  const { count, stride, rowBytes } = rows;
  const sampled = evenlySpaced(Math.min(size.count, count), count);
  const pieces: Uint8Array[] = [];
  for (const [index, row] of sampled.entries()) {
    const [from, to] = pieceIn(rows, rowBytes, index, size.periods);
    pieces.push(await rows.read(row * stride + from, to - from));
  }
  return { sampled, pieces };
}

/** Whether the samples are clearly cheaper at this phase than with each pair of bytes swapped, which looks much alike. */
export async function beatsSwapping(rows: ByteRows, phase: number): Promise<boolean> {
  const { pieces } = await sampledPieces(rows, SAMPLE.swapping);
  const swapped = pieces.map(piece => piece.map((_, at) => piece[at ^ 1]));
  const rival = phaseCosts(rows, swapped, 0);
  return significanceOf(Array.from(phaseCosts(rows, pieces, phase), (cost, at) => rival[at] - cost)) > LEAST_LEAD;
}

/** Samples a plane, and gives the byte of a group at which the samples of any span begin: 0 unless another is certain. */
export async function surveyPhases(rows: ByteRows): Promise<(span: RowSpan) => number> {
  if (rows.groupBytes === 1) return () => 0;
  const phases = range(0, rows.groupBytes);
  const { sampled, pieces } = await sampledPieces(rows, SAMPLE.phases);
  const costs = phases.map(phase => phaseCosts(rows, pieces, phase));
  return ({ from, to }) => {
    const inside = range(0, pieces.length).filter(index => sampled[index] >= from && sampled[index] < to);
    const costOf = (phase: number): number => mean(inside.map(index => costs[phase][index]));
    const phase = best(phases, one => -costOf(one));
    const lead = significanceOf(inside.map(index => costs[0][index] - costs[phase][index]));
    return costOf(phase) < MOST_COST * costOf(0) && lead > LEAST_LEAD ? phase : 0;
  };
}
