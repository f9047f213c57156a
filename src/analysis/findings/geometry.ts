// Whether rows are as far apart, and packed, as the layout says.

import { breathe } from '../../decode/byte-source';
import { wholeRows, type Frame } from '../../decode/frame';
import { amended, holdsWords, wholeWords } from './amend';
import { isClearlyCheaper } from './cost';
import { overflows } from './dropped-bits';
import { atStatedSize, widestAt } from './extent';
import { fitsExactly } from './length';
import { bestPacking, type Reading } from './packing';
import { heldRows, isNoiseless, readPatches } from './patches';
import { duel, isFeatureless, rowLikeness, seamShare } from './row-evidence';
import { otherFormat, type SecondOpinion } from './second-opinion';
import { likelyStrides } from './strides';

export interface Geometry extends Reading {
  /** The cost of the layout in force. */
  statedCost: number;
  /** With another stride: how much neighbouring rows differ under it, over how much they do under the stated one. */
  rowRatio?: number;
  /** Whether the width and height are settled too. */
  isSized?: boolean;
}

/** Below these, a frame holds too little to overrule its layout. */
const LEAST_ROWS = 12;
const LEAST_ROW_BYTES = 32;
/** The share of rows that start with a break, at which the stride is beyond doubt. */
const PLAIN_SEAM = 0.6;
/** An error of stride up to this many bytes is a slant, which a scene can have too. */
const SLANT_BYTES = 48;
const JOINED_ROWS = 0.7;
/** Bits in a byte, above which a picture is little better than noise. */
const NOISY_COST = 6.5;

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
  const patches = await readPatches(wholeWords(other));
  const seam = await seamShare(other);
  const [fits, statedFits] = [fitsExactly(other), fitsExactly(stated)];
  // At half the stride every second row still matches, but adjacent rows are the picture's two halves.
  const mayBeHalf = rowLikeness(patches, 1) < 0.5 * rowLikeness(patches, 2) - 0.05;
  if (mayBeHalf && (seam < 0.9 || statedSeam >= PLAIN_SEAM)) return undefined;

  const isSlant = Math.abs(other.layout.spec.stride - stated.layout.spec.stride) <= SLANT_BYTES;
  // At a multiple of the true stride, rows start at the picture's edge too, but the file runs out.
  const isMultiple = stated.layout.spec.stride % other.layout.spec.stride === 0;
  if (isMultiple && fits && wholeRows(stated) < stated.layout.height && ratio < 0.95 && rowLikeness(patches, 1) > 0.4)
    return ratio;
  if (statedSeam >= PLAIN_SEAM && seam < statedSeam + 0.15 && (isSlant || ratio > 0.6 || seam < statedSeam - 0.15)) {
    return undefined;
  }
  const hasSeam = seam >= Math.max(PLAIN_SEAM, statedSeam + 0.25);
  if (statedFits && ((!fits && isSlant && !hasSeam) || isNoiseless(patches))) return undefined;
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
  // Rows line up at a multiple of the stride too, but then the file runs out.
  const isShortMultiple = ({ frame }: Reading, of: Reading): boolean =>
    frame.layout.spec.stride % of.frame.layout.spec.stride === 0 && frame.sequence.whole === 0 && fitsExactly(of.frame);
  if (isShortMultiple(a, b) || isShortMultiple(b, a)) return isShortMultiple(b, a);
  if (isClearlyCheaper(a.cost, b.cost) || isClearlyCheaper(b.cost, a.cost)) return a.cost < b.cost;
  const seamLead = (await seamShare(a.frame)) - (await seamShare(b.frame));
  return Math.abs(seamLead) > 0.25 ? seamLead > 0 : (await duel(a.frame, b.frame.layout.spec.stride)).ratio < 1;
}

/** Whether the picture hangs together well enough to need no second opinion. */
async function looksSound({ frame, cost }: Reading): Promise<boolean> {
  const patches = await readPatches(wholeWords(frame));
  const [likeness, fits] = [rowLikeness(patches, 1), fitsExactly(frame)];
  await breathe(frame.source);
  if (fits && isNoiseless(patches)) return true;
  await breathe(frame.source);
  if (fits && cost < NOISY_COST && isFeatureless(patches)) return true;
  if (cost > NOISY_COST && (!fits || likeness < 0.5)) return false;
  if ((await seamShare(frame)) >= PLAIN_SEAM)
    return fits || (likeness > 0.2 && frame.sequence.count === frame.sequence.whole);
  return fits && likeness > 0.5;
}

/** YUV and RGB pass for bytes, for words with too many bits, and for each other at some stride. */
async function mayBeAnotherFormat(stated: Frame, best: Frame): Promise<boolean> {
  const packing = best.layout.raw?.packing;
  if (!packing) return best !== stated;
  if (packing !== stated.layout.raw?.packing && (packing === 'u8' || holdsWords(best.layout))) return true;
  return overflows(best);
}

async function framesAt(frame: Frame, strides: number[]): Promise<Frame[]> {
  const frames: (Frame | undefined)[] = [];
  for (const stride of new Set(strides))
    if (stride !== frame.layout.spec.stride) frames.push(await atStride(frame, stride));
  return frames.filter(other => other !== undefined);
}

/** The stride and packing that the bytes bear out: those of `frame` itself, unless others are clearly better. */
export async function findGeometry(frame: Frame, secondOpinion: SecondOpinion): Promise<Geometry | undefined> {
  if (heldRows(frame).to < LEAST_ROWS || frame.layout.planes[0].rowBytes < LEAST_ROW_BYTES) return undefined;
  const repacked = await bestPacking(frame);
  const seam = await seamShare(repacked.frame);
  const statedCost = repacked.statedCost;
  let best: Geometry = repacked;
  const consider = async (strides: number[]): Promise<void> => {
    const other = await bestOfStrides(frame, await framesAt(frame, strides), seam);
    if (!other) return;
    if (best === repacked ? !isClearlyCheaper(best.cost, other.cost) : await outdoes(other, best))
      best = { ...other, statedCost };
  };
  // A repeating pattern lines up at many strides. One that fits the file and joins the rows is not to be bettered.
  const isSettled = fitsExactly(frame) && rowLikeness(await readPatches(wholeWords(repacked.frame)), 1) > JOINED_ROWS;
  if (!isSettled) await consider(await likelyStrides(frame));
  // Rows also line up at twice their distance.
  const half = best.frame.layout.spec.stride / 2;
  if (best.frame !== frame && !isSettled && Number.isInteger(half)) await consider([half]);
  if (best === repacked && best.frame !== frame) {
    const sized = await atStatedSize(best.frame, frame);
    if (sized) best = { ...best, frame: sized };
  }
  if ((await mayBeAnotherFormat(frame, best.frame)) || !(await looksSound(best))) {
    const candidates = await secondOpinion();
    if (!isSettled) await consider(candidates.flatMap(({ layout }) => layout.stride ?? []));
    const other = await otherFormat(frame, best, candidates);
    if (other) return { ...other, statedCost, isSized: true };
  }
  return best.frame === frame ? undefined : best;
}
