// Heights, headers, planes and frame sizes for rows that are known.

import { range } from '../../../lists';
import { type Candidate, candidateOf, type Choice, tightBytes } from '../candidate';
import type { Expectation } from '../expectation';
import type { Kind } from '../kinds';
import type { Sample } from '../sample';
import { priorBits } from '../score';
import { kindBits } from '../score/prior-bits';
import { FORMATS, SEAMS } from '../score/priors';
import { type Seams, RowSeams, seamEvidence } from '../score/seams';
import { COMMON_SIZES } from '../sizes';
import type { Columns } from './columns';
import type { Rows } from './rows';

const LEAST_HEIGHT = 8;
const SEAMS_TRIED = 5;
/** Bits a sample. A weaker seam is not worth a try. */
const LEAST_SEAM = 0.25;
export const LONGEST_HEADER = 2 ** 17;
const MOST_FRAMES_BY_LENGTH = 6;
/** How many candidates are kept of each kind, by its planes. They must be within `margin` bits of the best. */
const KEPT = { onePlane: 8, planes: 2, margin: 36 };

const PLANE_RATIOS = new WeakMap<Kind, number>();

/** A frame's bytes over those of its first plane. */
export function planeRatio(kind: Kind): number {
  if (!PLANE_RATIOS.has(kind)) {
    const stride = tightBytes(kind, 96);
    PLANE_RATIOS.set(
      kind,
      (candidateOf({ kind, width: 96, height: 96, stride, offset: 0 })?.allocated ?? 0) / (96 * stride),
    );
  }
  return PLANE_RATIOS.get(kind) ?? 1;
}

/** The file's first rows at which a seam shows: the strongest, and the first of those that are nearly as strong. */
export function seamRows({ strengths, peaks }: Seams): number[] {
  const shown = peaks.filter(row => strengths[row] > LEAST_SEAM);
  const first = shown.filter(row => strengths[row] > 0.4 * strengths[shown[0]]).sort((a, b) => a - b);
  return [...new Set([...shown.slice(0, SEAMS_TRIED), ...first.slice(0, SEAMS_TRIED - 1)])];
}

/** The candidate as it is, and with the gaps that would make its frames fill the file. */
export function withGaps(choice: Choice, size: number): Candidate[] {
  const plain = candidateOf({ ...choice, frameSize: undefined });
  if (!plain) return [];
  const room = size - choice.offset;
  const most = Math.floor(room / plain.allocated);
  if (most < 2 || room % plain.allocated === 0) return [plain];
  // A header may come before each frame, and the last frame may lack its gap.
  const sizes = new Set<number>();
  const offer = (frameSize: number): void => {
    if (Number.isInteger(frameSize) && frameSize > plain.allocated) sizes.add(frameSize);
  };
  for (let count = Math.max(2, Math.floor(most / 1.25)); count <= most; count++) {
    offer(room / count);
    offer(size / count);
    offer((room - plain.allocated) / (count - 1));
  }
  const gapped = [...sizes].sort((a, b) => a - b).slice(0, 3);
  return [plain, ...gapped.map(frameSize => ({ ...plain, frameSize, choice: { ...plain.choice, frameSize } }))];
}

/** The likeliest few for each kind, going by the priors and by the seams in the file's first rows. */
export async function proposeFrames(
  sample: Sample,
  { reading, stride, period }: Rows,
  { origin, width }: Columns,
  kinds: Kind[],
  expected: Expectation,
): Promise<Candidate[]> {
  const { fields } = expected;
  const rowBytes = tightBytes(kinds[0], width);
  const head = await RowSeams.of(sample, reading, stride, rowBytes, period).head(origin);
  const seams = seamRows(head);
  const total = Math.floor((sample.size - origin - rowBytes) / stride) + 1;
  const usual = [
    ...COMMON_SIZES.flatMap(size => (size.width === width ? [size.height] : size.height === width ? [size.width] : [])),
    ...[3 / 4, 9 / 16, 1].map(aspect => aspect * width),
    fields.height ?? 0,
    fields.height === width ? (fields.width ?? 0) : 0,
  ];
  const headers = seams.filter(row => row * stride < LONGEST_HEADER && row < total / 4).slice(0, 2);
  const tops = new Set([0, ...headers, Math.floor((fields.offset ?? 0) / stride)]);
  const shown = (row: number): number => seamEvidence(head.strengths[row] ?? NaN, SEAMS.between);
  const found: { candidate: Candidate; bits: number }[] = [];
  for (const kind of kinds) {
    const ratio = planeRatio(kind);
    for (const top of tops) {
      const offset = origin + top * stride;
      const ends = seams.map(row => row - top);
      const byLength = range(1, MOST_FRAMES_BY_LENGTH + 1).map(count => (total - top) / count / ratio);
      for (const height of new Set([
        ...ends,
        ...ends.map(end => end / ratio),
        Math.floor(byLength[0]),
        ...byLength,
        // Frames that end in a gap hold no whole number of rows.
        ...byLength.flatMap((rows, index) => (sample.size % (index + 1) === 0 ? [2 * Math.floor(rows / 2)] : [])),
        ...usual,
      ])) {
        if (!Number.isInteger(height) || height < LEAST_HEIGHT) continue;
        // Only the usual kinds of planes are worth a try in a file that they do not fill.
        if (
          ratio > 1 &&
          (total - top) % (height * ratio) !== 0 &&
          kindBits(kind, expected) > 6 &&
          Math.abs(byLength[0] / height - 1) > 0.1
        )
          continue;
        const seen =
          shown(top + height) + (top > 0 ? shown(top) / 2 : 0) + (ratio > 1 ? shown(top + height * ratio) / 2 : 0);
        for (const candidate of withGaps({ kind, width, height, stride, offset }, sample.size))
          found.push({ candidate, bits: priorBits(candidate, sample.size, expected) - seen });
      }
    }
    await sample.pause();
  }
  found.sort((a, b) => a.bits - b.bits);
  const keptOfKind = new Map<Kind, number>();
  const hasRoom = ({ choice: { kind } }: Candidate): boolean => {
    const kept = keptOfKind.get(kind) ?? 0;
    keptOfKind.set(kind, kept + 1);
    return kept < (kind.planes.length === 1 ? KEPT.onePlane : KEPT.planes);
  };
  // The priors favour several short frames taken as one, so a picture that ends at the first seam is kept too.
  const endsAtFirstSeam = (candidate: Candidate): boolean =>
    candidate.choice.height === Math.min(...seams) &&
    (sample.size - origin) % candidate.frameSize === 0 &&
    kindBits(candidate.choice.kind, expected) <= FORMATS.familiar.bits;
  return found
    .filter(
      ({ candidate, bits }) => bits < found[0].bits + KEPT.margin && (hasRoom(candidate) || endsAtFirstSeam(candidate)),
    )
    .map(({ candidate }) => candidate);
}
