// The evidence at the top and bottom of a candidate's planes and frames: the seams there, and the gaps between them.

import { mean } from '../../../numbers';
import { type Candidate, framesIn, planesIn } from '../candidate';
import type { Sample } from '../sample';
import { rowSeamsOf, seamsWithin, uprightSeams } from './edges';
import { fillingBetween } from './filling';
import { FILLING, SEAMS } from './priors';
import { type RowSeams, seamEvidence } from './seams';

const FRAMES_CHECKED = 3;
/** A missing seam counts this many times more between luma and chroma. */
const CONTINUED_LUMA = 3;

/** Weighs the places where a candidate's planes begin and end. Each place is a file offset. */
class PlaneEnds {
  /** The last place that has a whole sampled row after it. */
  private readonly limit: number;

  private constructor(
    private readonly sample: Sample,
    private readonly candidate: Candidate,
    private readonly seams: RowSeams,
    /** The strengths of the two strongest seams between the picture's own rows. */
    private readonly scene: { strongest: number; second: number },
  ) {
    this.limit = sample.bytes.length - candidate.choice.stride;
  }

  static async of(sample: Sample, candidate: Candidate): Promise<PlaneEnds> {
    const { offset, stride, height } = candidate.choice;
    const seams = rowSeamsOf(sample, candidate);
    const top = Math.floor(offset / stride);
    const head = await seams.head(offset % stride);
    const [strongest = 0, second = 0] = seamsWithin(head, top, top + height, 2 * seams.period - 1);
    return new PlaneEnds(sample, candidate, seams, { strongest, second });
  }

  /** The evidence of a seam, up to `most` bits. Charts are full of seams, so only its lead over the scene's `own` counts. */
  async evidenceAt(at: number, most: number, own = this.scene.second): Promise<number> {
    return at <= this.limit ? seamEvidence((await this.seams.above(at)) - 0.8 * Math.max(0, own - 0.4), most) : 0;
  }

  /** The evidence that one picture ends here, and another of the same size begins. */
  private async evidenceBetweenFrames(at: number): Promise<number> {
    const { sample, candidate, scene } = this;
    const [upright = 0] = await uprightSeams(sample, candidate, 0.05);
    // Where a flat band ends, the same picture may go on.
    const isAfterBand =
      candidate.frameSize === candidate.allocated &&
      (await fillingBetween(sample, at - 2 * candidate.choice.stride, at)).bits <= FILLING.constant;
    const most = isAfterBand ? SEAMS.margin : SEAMS.between;
    const lenient = await this.evidenceAt(at, most, Math.max(upright, scene.second));
    // One seam within the picture may be the edge of a margin.
    return Math.max(lenient - SEAMS.padding, await this.evidenceAt(at, most, Math.max(upright, scene.strongest)));
  }

  /** The evidence that a plane begins at `start`, and at the same place in the next few frames. */
  async evidenceOfStarts(start: number): Promise<number[]> {
    const { choice, planes, frameSize } = this.candidate;
    // Planes of one size might as well be frames.
    const hasSmallerPlanes = planes.length > 1 && choice.kind.components.some(({ subX, subY }) => subX * subY > 1);
    const evidence: number[] = [];
    for (let frame = 0; frame < FRAMES_CHECKED && start + frame * frameSize <= this.limit; frame++) {
      const at = start + frame * frameSize;
      evidence.push(await (hasSmallerPlanes ? this.evidenceAt(at, SEAMS.between) : this.evidenceBetweenFrames(at)));
    }
    return evidence;
  }

  /** Bits for calling these bytes a gap, or 0 if they are less than a row. `edge` is the end that touches the picture. */
  async gapBits(from: number, to: number, edge: number): Promise<number> {
    const { sample } = this;
    const { stride } = this.candidate.choice;
    if (Math.min(to, sample.size) - from < stride) return 0;
    const filling = await fillingBetween(sample, from, to);
    // The two ends of a gap that is shorter than the period show as one seam.
    const isApart = from === 0 || to >= sample.size || to - from >= this.seams.period * stride;
    return filling.bits - (isApart ? await this.evidenceAt(edge, filling.isJunk ? SEAMS.junk : SEAMS.margin) : 0);
  }
}

/** Whether a row is all zeros. A row of chroma like that is filling: no scene or margin is that green. */
async function isRowOfZeros(sample: Sample, from: number, length: number): Promise<boolean> {
  if (length < 16 || from + length > sample.bytes.length) return false;
  return (await fillingBetween(sample, from, from + length)).bits === FILLING.zeros;
}

/** Every cost counts, but only the best gain: one margin in the picture would explain the gaps below all its planes. */
function totalOfGaps(gaps: number[]): number {
  return Math.min(0, ...gaps) + gaps.reduce((sum, bits) => sum + Math.max(0, bits), 0);
}

/** Bits for the top and bottom edges of the planes and frames. Negative where they show. */
export async function endBits(sample: Sample, candidate: Candidate): Promise<number> {
  const { choice, planes, frameSize } = candidate;
  const { offset } = choice;
  const isYuv = choice.kind.model === 'yuv';
  const { whole, left } = framesIn(candidate, sample.size);
  const hasNextFrame = whole > 1 || left >= frameSize / 4;
  const ends = await PlaneEnds.of(sample, candidate);

  const gaps = [await ends.gapBits(0, offset, offset)];
  const starts: number[] = [];
  for (const [index, { start, rows, pitch, rowBytes }] of planes.entries()) {
    const isLast = index + 1 === planes.length;
    const isChroma = isYuv && index > 0;
    const end = offset + start + rows * pitch;
    const next = isLast && !hasNextFrame ? sample.size : offset + (planes.at(index + 1)?.start ?? frameSize);
    gaps.push(await ends.gapBits(end, next, end));
    if (isLast && isChroma && (await isRowOfZeros(sample, end - pitch, rowBytes))) gaps.push(FILLING.data / 2);
    // U and V may well run on into each other.
    if (isLast ? hasNextFrame : !isChroma) starts.push(...(await ends.evidenceOfStarts(next)));
  }
  // One frame may happen to go on from another, but chroma hardly ever goes on from luma.
  if (isYuv && planes.length > 1) gaps.push(-CONTINUED_LUMA * (await ends.evidenceAt(offset + planes[1].start, 0, 0)));

  const pictures = Math.min(isYuv ? 2 : Infinity, planesIn(candidate, sample.size)) * Math.max(1, whole);
  return totalOfGaps(gaps) - weighted(mean(starts), pictures);
}

/**
 * Scales the evidence for a distance between pictures by their number. Each further one adds far less than the second.
 */
export function weighted(evidence: number, pictures: number): number {
  return evidence < 0 ? evidence : evidence * (1.6 - 0.6 / Math.max(1, pictures - 1));
}
