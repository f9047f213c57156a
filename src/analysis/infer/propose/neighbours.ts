// Layouts that differ from a promising one in one respect.

import { alignUp } from '../../../numbers';
import { type Candidate, candidateOf, type Choice, tightBytes, usualChromaStride, widthWithin } from '../candidate';
import type { Expectation } from '../expectation';
import type { Kind } from '../kinds';
import type { Sample } from '../sample';
import { formatBits } from '../score/prior-bits';
import { barsWidth, columnSeamsOf, probedRows, rowSeamsOf } from '../score/edges';
import { unpaddedBytes } from '../score/filling';
import { COMMON_SIZES } from '../sizes';
import { widthsNear } from './columns';
import { planeRatio, seamRows, withGaps } from './frames';

const ROW_ALIGNMENTS = [8, 16, 32, 64];
const CHROMA_ALIGNMENTS = [4, 8, 16, 32, 64, 128, 256];

/** Spare rows below the first plane, another chroma stride, or chroma that begins elsewhere. */
function planeChanges({ choice, planes, usedBytes }: Candidate, size: number, seams: number[]): Partial<Choice>[] {
  const { kind, height, stride, offset } = choice;
  if (planes.length === 1) return [];
  const usual = usualChromaStride(kind, stride);
  const chromaStrides = [
    stride,
    ...CHROMA_ALIGNMENTS.flatMap(alignment => [alignUp(usual, alignment), alignUp(planes[1].rowBytes, alignment)]),
  ];
  const moved = (start: number): Partial<Choice> => ({
    planeRows: undefined,
    planeOffsets: planes.map((plane, index) => (index === 0 ? 0 : plane.start - planes[1].start + start)),
  });
  const paged = planes.reduce<number[]>(
    (starts, { rows, pitch }) => [...starts, alignUp((starts.at(-1) ?? 0) + rows * pitch, 4096)],
    [0],
  );
  const chromaBytes = usedBytes - planes[1].start;
  return [
    ...[...ROW_ALIGNMENTS.map(alignment => alignUp(height, alignment)), ...seams]
      .filter(rows => rows > height && rows < 1.3 * height)
      .map(planeRows => ({ planeRows, planeOffsets: undefined })),
    ...chromaStrides.filter(chromaStride => chromaStride !== usual).map(chromaStride => ({ chromaStride })),
    moved((height - 1) * stride + planes[0].rowBytes),
    ...[size - offset - chromaBytes]
      .filter(start => start > (height - 1) * stride && start < 1.3 * height * stride)
      .map(moved),
    { planeRows: undefined, planeOffsets: paged.slice(0, -1) },
  ];
}

/** With the chroma stride at which one frame fills the file, if there is one. */
function withChromaFilling(choice: Choice, size: number): Choice[] {
  const [luma, ...chroma] = candidateOf(choice)?.planes ?? [];
  if (chroma.length === 0) return [];
  const chromaStride = (size - choice.offset - luma.rows * luma.pitch) / (chroma.length * chroma[0].rows);
  const fits = Number.isInteger(chromaStride) && chromaStride > chroma[0].pitch && chromaStride <= 2 * chroma[0].pitch;
  return fits ? [{ ...choice, chromaStride, planeRows: undefined, planeOffsets: undefined }] : [];
}

/** The same frames with fewer rows of picture in them. */
function shorter({ choice, planes, frameSize }: Candidate, heights: number[]): Partial<Choice>[] {
  const { height, planeRows = height } = choice;
  return heights
    .filter(lower => lower < planeRows && lower > 0.75 * planeRows && lower !== height)
    .map(lower => ({ height: lower, ...(planes.length > 1 ? { planeRows } : { frameSize }) }));
}

/** The rows at which a seam shows, counted from the candidate's first. */
async function seamsBelowTop(sample: Sample, candidate: Candidate): Promise<number[]> {
  const { offset, stride } = candidate.choice;
  const top = Math.floor(offset / stride);
  return seamRows(await rowSeamsOf(sample, candidate).head(offset % stride)).map(row => row - top);
}

/** Widths that end at a seam between columns, where the padding begins, or after eight colour bars. */
async function widthsAtEdges(sample: Sample, candidate: Candidate): Promise<number[]> {
  const { kind, stride } = candidate.choice;
  const reading = kind.planes[0].grid;
  const { peaks } = await columnSeamsOf(sample, candidate);
  const pixelsPerColumn = widthWithin(kind, reading.bytes) / reading.columns;
  const unpadded = widthWithin(kind, unpaddedBytes(sample, stride, probedRows(sample, candidate)) + 1);
  const bars = (await barsWidth(sample, candidate)) ?? 0;
  return [...peaks.slice(0, 4).map(column => pixelsPerColumn * column), unpadded, bars]
    .filter(end => end > 8)
    .flatMap(end => widthsNear(kind, end));
}

/** Whether `other` reads the same bytes as `kind`, with another depth or other channels. */
function isStoredAlike(kind: Kind, other: Kind): boolean {
  return (
    other.arrangement === kind.arrangement ||
    (kind.model !== 'yuv' &&
      other.model === kind.model &&
      other.planes.length === kind.planes.length &&
      other.planes[0].grid === kind.planes[0].grid)
  );
}

/** Fewer rows of picture in each frame, or frames that end at a seam below the picture. */
function rowChanges(candidate: Candidate, seams: number[], { fields }: Expectation): Partial<Choice>[] {
  const { width, stride } = candidate.choice;
  const heights = [
    ...seams,
    ...COMMON_SIZES.filter(common => common.width === width).map(common => common.height),
    (width === fields.height ? fields.width : fields.height) ?? 0,
  ];
  const frameSizes = seams
    .map(row => row * stride)
    .filter(frameSize => frameSize > candidate.allocated && frameSize < 1.3 * candidate.allocated);
  return [...shorter(candidate, heights), ...frameSizes.map(frameSize => ({ frameSize }))];
}

/** Another offset, a row or two more or fewer, or the height at which one frame fills the file. */
function extentChanges({ choice, allocated }: Candidate, size: number, { fields }: Expectation): Partial<Choice>[] {
  const { kind, height, stride, offset } = choice;
  const rowsThatFillFile = Math.floor((size - offset) / stride / planeRatio(kind));
  const heights = [height - 2, height - 1, height + 1, height + 2, rowsThatFillFile];
  return [
    ...[0, size % allocated, fields.offset ?? 0].map(other => ({ offset: other })),
    ...heights.map(rows => ({ height: rows, planeRows: undefined })),
  ];
}

/** The planar YUV kinds that store luma as `kind` does: itself if it is one, and the common ones of its depth. */
function planarKindsLike(kind: Kind, kinds: Kind[]): Kind[] {
  const { depth } = kind.components[0];
  return kinds
    .filter(other => other.planes[0].grid === kind.planes[0].grid && other.model === 'yuv' && other.planes.length > 1)
    .filter(other => other === kind || (other.components[0].depth === depth && formatBits(other) < 7));
}

/** The candidate's rows as the luma of a planar `kind`, with each likely height and place for the chroma. */
function chromaChanges(candidate: Candidate, kind: Kind, size: number, seams: number[]): Partial<Choice>[] {
  const { width, height, stride, offset } = candidate.choice;
  const usualChroma = { chromaStride: undefined, planeOffsets: undefined };
  const heightInSameBytes = Math.round(candidate.allocated / stride / planeRatio(kind));
  const changes = [
    { kind, height: heightInSameBytes, planeRows: undefined, ...usualChroma },
    ...seams.slice(0, 2).flatMap(rows => withChromaFilling({ kind, width, height: rows, stride, offset }, size)),
  ];
  const sameHeight = kind === candidate.choice.kind ? candidate : candidateOf({ kind, width, height, stride, offset });
  if (!sameHeight) return changes;
  const base = { ...usualChroma, ...sameHeight.choice, cfa: undefined };
  return [...changes, base, ...planeChanges(sameHeight, size, seams).map(change => ({ ...base, ...change }))];
}

/** Two lists: the neighbours that keep the frame size, and those that change it. */
export async function proposeNeighbours(
  sample: Sample,
  candidate: Candidate,
  kinds: Kind[],
  expected: Expectation,
): Promise<Candidate[][]> {
  const { size } = sample;
  const choice = { ...candidate.choice, cfa: undefined };
  const { kind, width, stride, offset } = choice;
  const seams = await seamsBelowTop(sample, candidate);
  const widths = [
    ...(await widthsAtEdges(sample, candidate)),
    expected.fields.width ?? width,
    widthWithin(kind, stride),
  ];
  const gap = candidate.frameSize - candidate.allocated;
  const sameFrameSize: Partial<Choice>[] = [
    ...rowChanges(candidate, seams, expected),
    ...kinds.filter(other => isStoredAlike(kind, other)).map(other => ({ kind: other })),
    ...widths.map(other => ({ width: other })),
    // What follows each frame may come before it instead.
    ...(offset === 0 && gap > 0 ? [{ offset: gap }] : []),
  ];
  const otherFrameSize: Partial<Choice>[] = [
    {},
    ...extentChanges(candidate, size, expected),
    ...planarKindsLike(kind, kinds).flatMap(planar => chromaChanges(candidate, planar, size, seams)),
  ];
  return [
    sameFrameSize.flatMap(change => candidateOf({ ...choice, ...change }) ?? []),
    otherFrameSize.flatMap(change => withGaps({ ...choice, ...change }, size)),
  ];
}

/** The same pixels in each of these kinds: in the same rows, and in rows without padding. */
export function proposeSiblings({ choice, planes }: Candidate, kinds: Kind[], size: number): Candidate[] {
  const { width, height, stride, offset } = choice;
  return kinds.flatMap(kind => {
    const strides = new Set([stride, ...(stride === planes[0].rowBytes ? [tightBytes(kind, width)] : [])]);
    const alike = [...strides].map(other => ({ kind, width, height, stride: other, offset }));
    // Two rows of a mosaic can pass for one row of deeper pixels.
    const halved =
      kind.model === 'raw' && stride % 2 === 0 ? [{ kind, width, height: 2 * height, stride: stride / 2, offset }] : [];
    return [...alike, ...halved].flatMap(sibling => withGaps(sibling, size));
  });
}
