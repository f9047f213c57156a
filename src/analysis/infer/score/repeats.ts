// The evidence of a picture that comes again: in the next frame, or in another colour in the next plane.

import { times } from '../../../lists';
import { clamp, mean, median } from '../../../numbers';
import { bitsOf } from '../bits';
import { type Candidate, framesIn, positionOf } from '../candidate';
import { densestLane, type Lane } from '../reading';
import { PROBE_BYTES, type Sample } from '../sample';
import { columnSeamsOf } from './edges';
import { weighted } from './ends';
import { fillingBetween } from './filling';
import { FILLING } from './priors';

const PROBES = 32;
/** Rows aside at which the picture should match less well. It is a multiple of every mosaic's period. */
const ASIDE = 24;
/** Samples are compared in sums of this many, in which a dim scene outweighs its noise. */
const SUMMED = 8;
const RUN_BYTES = 4 * PROBE_BYTES;
const [here, there] = [new Float64Array(1024), new Float64Array(1024)];

function readSums(sample: Sample, lane: Lane, start: number, bytes: number, groups: number, sums: Float64Array): void {
  sample.reader.readLane(lane, start, bytes, groups, sums);
  for (let at = 0; (at + 1) * SUMMED <= groups * lane.samples.length; at++)
    sums[at] = SUMMED * mean(sums, at * SUMMED, (at + 1) * SUMMED);
}

interface Likeness {
  /** Bits a sample, given the one at this distance. */
  bits: number;
  /** Bits a sample that are saved at this distance, over the best of those a few rows shorter and longer, and of those few rows alone. */
  saved: number;
  /** As `saved`, once the difference in level between the two is taken off. */
  savedInShape: number;
  /** Bits a sample that a change of level between the two accounts for, beyond what it does a few rows aside. */
  level: number;
}

function levelApart(count: number): number {
  return Math.round(median(times(count, at => here[at] - there[at])));
}

function bitsApart(count: number, level: number): number {
  let bits = 0;
  for (let at = 0; at < count; at++) bits += bitsOf(here[at] - there[at] - level);
  return bits;
}

async function measure(sample: Sample, candidate: Candidate, distance: number, plane: number): Promise<Likeness> {
  const { kind, stride, height } = candidate.choice;
  const { bytes } = kind.planes[0].grid;
  const [{ rowBytes }] = candidate.planes;
  const isSideways = distance < stride;
  const lane = densestLane(kind.planes[0].grid);
  const groups = Math.max(1, Math.floor(Math.min(RUN_BYTES, isSideways ? PROBE_BYTES : rowBytes) / bytes));
  const count = Math.floor((groups * lane.samples.length) / SUMMED);
  const aside = isSideways ? 4 * bytes * Math.ceil(distance / bytes / 12) : stride * (height < 4 * ASIDE ? 8 : ASIDE);
  const room = Math.max(0, rowBytes - groups * bytes - (isSideways ? distance : 0));
  const [sums, plain] = [0, 1].map(() => [0, 0, 0, 0]);
  let probes = 0;
  for (const probe of sample.probes) {
    const position = positionOf(candidate, probe.start);
    if (position?.plane !== plane || probes === PROBES) continue;
    const column = Math.min(probe.start - position.rowStart, room);
    const start = position.rowStart + column - (column % bytes);
    const canGoOn = start + distance + aside + RUN_BYTES < sample.bytes.length;
    if (canGoOn && start + distance < aside) continue;
    if (!canGoOn && (start < distance + aside || distance !== candidate.frameSize)) continue;
    readSums(sample, lane, start, bytes, groups, here);
    const match = start + (canGoOn ? distance : -distance);
    for (const [index, other] of [match, match - aside, match + aside, start + (canGoOn ? aside : -aside)].entries()) {
      await sample.load(other, other + RUN_BYTES);
      readSums(sample, lane, other, bytes, groups, there);
      sums[index] += bitsApart(count, levelApart(count));
      plain[index] += bitsApart(count, 0);
    }
    probes++;
  }
  const samples = Math.max(1, count) * (probes + 2);
  return {
    bits: sums[0] / (count * probes || 1),
    saved: (Math.min(plain[1], plain[2], plain[3]) - plain[0]) / samples,
    savedInShape: (Math.min(sums[1], sums[2]) - sums[0]) / samples,
    level: (plain[0] - sums[0] - Math.min(plain[1] - sums[1], plain[2] - sums[2])) / samples,
  };
}

function likenessAt(sample: Sample, candidate: Candidate, distance: number, plane = 0): Promise<Likeness> {
  const { kind, stride, offset } = candidate.choice;
  const key = `likeness ${kind.planes[0].grid.id} ${stride} ${offset % stride} ${distance} ${candidate.planes.length} ${plane}`;
  return sample.remembered(key, () => measure(sample, candidate, distance, plane));
}

function evidenceOf(saved: number): number {
  return clamp(30 * (saved - 0.2), -6, 11);
}

/** Whether the picture comes again to the right, at one of its upright seams, about as well as it does below. */
async function repeatsSideways(sample: Sample, candidate: Candidate, savedBelow: number): Promise<boolean> {
  const { bytes, columns } = candidate.choice.kind.planes[0].grid;
  const { peaks } = await columnSeamsOf(sample, candidate);
  const { rowBytes } = candidate.planes[0];
  const distances = peaks
    .map(column => (bytes * 2 * Math.round(column / 2)) / columns)
    .filter(distance => Number.isInteger(distance / bytes) && distance > rowBytes / 12 && distance < 0.85 * rowBytes);
  for (const distance of distances.slice(0, 3))
    if ((await likenessAt(sample, candidate, distance)).saved > 0.5 * savedBelow) return true;
  return false;
}

/** Green lies between red and blue, so those two are the least alike. */
async function greenBits(sample: Sample, candidate: Candidate): Promise<number> {
  const planeOf = (name: string): number => candidate.choice.kind.components.find(one => one.name === name)?.plane ?? 0;
  const costs: number[] = [];
  for (const pair of ['RB', 'RG', 'GB']) {
    const [from, to] = Array.from(pair, planeOf).sort();
    costs.push(
      (await likenessAt(sample, candidate, candidate.planes[to].start - candidate.planes[from].start, from)).bits,
    );
  }
  return clamp(40 * (Math.max(...costs) - costs[0]), 0, 8);
}

/** Negative where the picture comes again as the candidate says. */
export async function repeatBits(sample: Sample, candidate: Candidate): Promise<number> {
  const { choice, planes, frameSize } = candidate;
  const { whole, left } = framesIn(candidate, sample.size);
  if (choice.kind.model !== 'rgb' || planes.length < 3) {
    const hasNext = whole > 1 || (whole === 1 && left >= frameSize / 4);
    if (!hasNext) return 0;
    // The rest of a buffer may never have been written.
    const next = choice.offset + frameSize;
    if ((await fillingBetween(sample, next, next + frameSize)).bits === FILLING.zeros) return 0;
    const { saved } = await likenessAt(sample, candidate, frameSize);
    // If the picture also comes again after half a frame, the frame is really two.
    const half = frameSize % (4 * choice.stride) === 0 ? await likenessAt(sample, candidate, frameSize / 2) : undefined;
    const twice = half ? 1.5 * Math.max(0, evidenceOf(half.saved)) : 0;
    const evidence = Math.max(evidenceOf(0), evidenceOf(saved) - twice);
    const isTiling = evidence > 0 && (await repeatsSideways(sample, candidate, saved));
    return -weighted(isTiling ? evidenceOf(0) : evidence, whole);
  }
  const likeness = await likenessAt(sample, candidate, planes[1].start);
  // Planes of strong colours may be quite unlike, as frames seldom are.
  const evidence = Math.max(-2, evidenceOf(likeness.savedInShape));
  // Frames of a still scene have the same levels too. A scene's colours do not.
  const colours = clamp(30 * likeness.level, -4, Math.max(0, 2 * evidence));
  return (await greenBits(sample, candidate)) - weighted(evidence, planes.length * whole) - colours;
}
