import { orRefusal, Refusal } from '../errors';
import { alignUp } from '../numbers';
import { counted, grouped } from '../text';
import type { Layout } from './layout';
import { strideRatio } from './planes';
import { resolveLayout } from './resolve';
import type { LayoutSpec } from './spec';

/** Row alignments in bytes that drivers use. */
export const ALIGNMENTS = [2, 4, 8, 16, 32, 64, 128, 256, 512];
const HEIGHT_ALIGNMENTS = [16, 32];

export interface SizeHint {
  message: string;
  /** What to change so that the length fits. */
  changes: Pick<LayoutSpec, 'stride' | 'chromaStride' | 'planeRows' | 'frameSize'>;
}

/** For rows of this many bytes: no padding, and then that of each alignment. */
function usualStrides(tight: number): number[] {
  return [...new Set([tight, ...ALIGNMENTS.map(alignment => alignUp(tight, alignment))])];
}

/** The chroma stride over the luma stride, where no chroma stride is stated. */
function chromaRatio({ components }: Layout): number {
  return strideRatio(components.find(({ plane }) => plane === 1) ?? components[0], components[0]);
}

/** GStreamer rounds each plane's rows up to 4 bytes and the luma's height up to 2; Android's YV12 rounds them to 16. */
function planesAlignedApart(layout: Layout): SizeHint['changes'][] {
  const { planes, spec } = layout;
  if (planes.length < 2) return [];
  return ALIGNMENTS.flatMap(alignment => {
    const strides = [alignUp(planes[0].rowBytes, alignment), spec.stride];
    return strides.flatMap(stride => {
      const usual = Math.ceil(stride * chromaRatio(layout));
      const chromaStride = alignUp(usual, alignment);
      const changes = { stride, ...(chromaStride > usual && { chromaStride }) };
      return spec.height % 2 === 0 ? [changes] : [changes, { ...changes, planeRows: spec.height + 1 }];
    });
  });
}

function* candidates(layout: Layout, bytes: number): Generator<{ changes: SizeHint['changes']; single?: true }> {
  const { stride, height } = layout.spec;
  const tight = layout.planes[0].rowBytes;
  const aligned = usualStrides(tight);
  for (const padded of aligned) yield { changes: { stride: padded }, single: true };
  for (const padded of aligned) {
    for (const alignment of HEIGHT_ALIGNMENTS) {
      yield { changes: { stride: padded, planeRows: alignUp(height, alignment) }, single: true };
    }
  }
  const apart = planesAlignedApart(layout);
  for (const changes of apart) yield { changes, single: true };
  // One frame may have any stride that gives a whole chroma stride. Twice the row would be a second frame instead.
  const solved = Math.round((stride * bytes) / layout.frameBytes);
  const chromaFollows = Number.isInteger(solved * chromaRatio(layout));
  if (solved < 2 * tight && chromaFollows) yield { changes: { stride: solved }, single: true };
  for (const padded of aligned) yield { changes: { stride: padded } };
  for (const changes of apart) yield { changes };
  // Intel's IPU6 allocates a tail after each frame.
  const ipu6 = alignUp(tight, 64);
  if (layout.raw) yield { changes: { stride: ipu6, frameSize: ipu6 * height + Math.max(ipu6, 1024) } };
}

/** Where `bytes` are no whole number of frames, the padding that would make them so. */
export function sizeHint(layout: Layout, bytes: number): SizeHint | undefined {
  const { spec, frameBytes, usedBytes } = layout;
  // The last frame may lack what follows its last row, or its last sample.
  const fits = [0, frameBytes, usedBytes].some(last => bytes >= last && (bytes - last) % spec.frameSize === 0);
  if (fits || spec.planeOffsets) return undefined;
  for (const { changes, single } of candidates(layout, bytes)) {
    const other = orRefusal(() => resolveLayout({ ...layout.spec, frameSize: undefined, ...changes }));
    if (other instanceof Refusal) continue;
    const frames = bytes / other.spec.frameSize;
    if (!Number.isInteger(frames) || (single && frames !== 1)) continue;
    const padding = [
      `a stride of ${changes.stride}${changes.stride === layout.spec.stride ? '' : `, not ${layout.spec.stride}`}`,
      ...(changes.chromaStride ? [`a chroma stride of ${changes.chromaStride}`] : []),
      ...(changes.planeRows ? [`planes of ${changes.planeRows} rows`] : []),
      ...(changes.frameSize ? [`frames ${changes.frameSize} bytes apart`] : []),
    ];
    const fit = frames > 1 ? `${counted(frames, 'frame')} with ` : '';
    return { message: `${grouped(bytes)} bytes fit ${fit}${padding.join(', and ')}.`, changes };
  }
  return undefined;
}
