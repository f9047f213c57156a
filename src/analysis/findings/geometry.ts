// Whether rows are as far apart, and packed, as the layout says.

import type { Frame } from '../../decode/frame';
import type { LayoutSpec } from '../../layout/spec';
import { detect } from '../detect';
import { amended } from './amend';
import { costOf, isClearlyCheaper } from './cost';
import { widestAt } from './extent';
import { fitsExactly } from './length';
import { bestPacking, type Reading } from './packing';
import { heldRows, isNoiseless, readPatches } from './patches';
import { duel, rowLikeness, seamShare } from './row-evidence';
import { likelyStrides } from './strides';

export interface Geometry extends Reading {
  /** The cost of the layout in force. */
  statedCost: number;
  /** With another stride: how much neighbouring rows differ under it, over how much they do under the stated one. */
  rowRatio?: number;
}

/** Below these, a frame holds too little to overrule its layout. */
const LEAST_ROWS = 12;
const LEAST_ROW_BYTES = 32;
/** The share of rows that start with a break, at which the stride is beyond doubt. */
const PLAIN_SEAM = 0.6;
/** An error of stride up to this many bytes is a slant, which a scene can have too. */
const SLANT_BYTES = 48;
const DETECTED_TRIED = 3;

async function atStride(frame: Frame, stride: number): Promise<Frame | undefined> {
  const { width, spec, frameBytes } = frame.layout;
  return amended(frame, {
    stride,
    width: Math.min(width, widestAt(frame, stride) & ~1),
    chromaStride: undefined,
    frameSize: spec.frameSize > frameBytes && !spec.planeRows && stride < spec.stride ? spec.frameSize : undefined,
  });
}

/** How much less rows differ at the stride of `other`, if that and the other evidence leave no doubt. */
async function provenGain(stated: Frame, other: Frame, statedSeam: number): Promise<number | undefined> {
  const { ratio, won, tiles } = await duel(other, stated.layout.spec.stride);
  const lead = (2 * won - 1) * Math.sqrt(tiles);
  if (ratio > 1 || lead < 2) return undefined;
  const patches = await readPatches(other);
  // At half the stride every second row still matches, but adjacent rows are the picture's two halves.
  if (rowLikeness(patches, 1) < 0.5 * rowLikeness(patches, 2) - 0.05) return undefined;

  const seam = await seamShare(other);
  const [fits, statedFits] = [fitsExactly(other), fitsExactly(stated)];
  const isSlant = Math.abs(other.layout.spec.stride - stated.layout.spec.stride) <= SLANT_BYTES;
  if (statedSeam >= PLAIN_SEAM && seam < statedSeam + 0.15 && (isSlant || ratio > 0.6 || seam < statedSeam - 0.15)) {
    return undefined;
  }
  const hasSeam = seam >= Math.max(PLAIN_SEAM, statedSeam + 0.25);
  if (statedFits && !fits && !hasSeam && (isSlant || isNoiseless(patches))) return undefined;
  const isPlain = ratio < 0.7 && won > 0.75 && lead > 5 && rowLikeness(patches, 2) > 0.2;
  const isBacked = ratio < 0.98 && lead > 3 && (hasSeam || (fits && !statedFits && ratio < 0.9));
  return isPlain || isBacked || (hasSeam && fits && !statedFits) ? ratio : undefined;
}

async function bestOfStrides(
  stated: Frame,
  others: Frame[],
  statedSeam: number,
): Promise<(Reading & { rowRatio: number }) | undefined> {
  let best: (Reading & { rowRatio: number }) | undefined;
  for (const other of others) {
    // Any packing shows whether rows line up, so the dear search for the best one waits for this.
    if ((await duel(other, stated.layout.spec.stride)).won <= 0.5) continue;
    const reading = await bestPacking(other);
    const rowRatio = await provenGain(stated, reading.frame, statedSeam);
    if (rowRatio === undefined) continue;
    if (!best || (await outdoes(reading, best))) best = { ...reading, rowRatio };
  }
  return best;
}

async function outdoes(a: Reading, b: Reading): Promise<boolean> {
  if (isClearlyCheaper(a.cost, b.cost) || isClearlyCheaper(b.cost, a.cost)) return a.cost < b.cost;
  const seamLead = (await seamShare(a.frame)) - (await seamShare(b.frame));
  return Math.abs(seamLead) > 0.25 ? seamLead > 0 : (await duel(a.frame, b.frame.layout.spec.stride)).ratio < 1;
}

/** Whether the picture hangs together well enough to need no second opinion. */
async function looksSound(frame: Frame, seam: number): Promise<boolean> {
  const patches = await readPatches(frame);
  const likeness = rowLikeness(patches, 1);
  if (seam >= PLAIN_SEAM) return likeness > 0.2 || fitsExactly(frame);
  return fitsExactly(frame) && (likeness > 0.5 || isNoiseless(patches));
}

async function framesAt(frame: Frame, strides: number[]): Promise<Frame[]> {
  const frames: (Frame | undefined)[] = [];
  for (const stride of new Set(strides))
    if (stride !== frame.layout.spec.stride) frames.push(await atStride(frame, stride));
  return frames.filter(other => other !== undefined);
}

async function detected({ source, layout }: Frame): Promise<LayoutSpec[]> {
  const { format, width, height } = layout.spec;
  const { candidates } = await detect(source, { named: { format, width, height } });
  return candidates.slice(0, DETECTED_TRIED).map(candidate => candidate.layout);
}

/** The stride and packing that the bytes bear out: those of `frame` itself, unless others are clearly better. */
export async function findGeometry(frame: Frame): Promise<Geometry | undefined> {
  if (heldRows(frame).to < LEAST_ROWS || frame.layout.planes[0].rowBytes < LEAST_ROW_BYTES) return undefined;
  const repacked = await bestPacking(frame);
  const seam = await seamShare(repacked.frame);
  let restrided = await bestOfStrides(frame, await framesAt(frame, await likelyStrides(frame)), seam);
  const sofar = (restrided ?? repacked).frame;
  if (!(await looksSound(sofar, restrided ? await seamShare(sofar) : seam))) {
    const strides = (await detected(frame)).flatMap(({ stride }) => stride ?? []);
    const other = await bestOfStrides(frame, await framesAt(frame, strides), seam);
    if (other && (!restrided || (await outdoes(other, restrided)))) restrided = other;
  }
  if (restrided && !isClearlyCheaper(repacked.cost, restrided.cost)) {
    return { ...restrided, statedCost: await costOf(frame) };
  }
  return repacked.frame === frame ? undefined : repacked;
}
