import { orderAfter } from '../../src/formats/cfa';
import { resolveLayout } from '../../src/layout/resolve';
import type { LayoutSpec } from '../../src/layout/spec';

/** Formats that differ only in which of red and blue (or U and V) comes first, or in whether a spare byte is alpha. */
const ALIKE = [
  'YUYV YVYU',
  'UYVY VYUY',
  'NV12 NV21',
  'NV16 NV61',
  'YU12 YV12',
  '422P YM16 YM61',
  'RGB3 BGR3',
  'XR24 XB24 AR24 AB24',
  'BX24 RX24 BA24 RA24',
];

function topBit({ depth = 0, shift = 0 }: LayoutSpec): number {
  return depth + shift;
}

/** Whether the frame's words leave the top bit of their true range unused, so that the bytes do not show the depth. */
function isDim(
  bytes: Uint8Array,
  { offset = 0, stride = 0, width, height, packing, ...truth }: LayoutSpec,
  skipped: number,
): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset + offset + skipped);
  const half = 2 ** (topBit(truth as LayoutSpec) - 1);
  let bright = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) if (view.getUint16(y * stride + 2 * x, packing === 'le16') >= half) bright++;
  }
  return bright < (width * height) / 10_000;
}

export interface Truth {
  spec: LayoutSpec;
  frames: number;
  bytes: Uint8Array;
  streamHeaders?: boolean;
}

/** The first respect in which a guess fails to show the true picture, or undefined where it does show it. */
export function faultOf(guess: { layout: LayoutSpec; frames: number } | undefined, truth: Truth): string | undefined {
  if (!guess) return 'no candidate';
  const [got, wanted] = [resolveLayout(guess.layout), resolveLayout(truth.spec)];
  if (got.spec.stride !== wanted.spec.stride) return 'stride';
  if (got.raw?.packing !== wanted.raw?.packing) return 'packing';
  if (!wanted.raw) {
    const formats = [got.spec.format, wanted.spec.format];
    if (formats[0] !== formats[1] && !ALIKE.some(group => formats.every(format => group.includes(format))))
      return 'format';
  }
  // PiSP stores whole groups of eight, filled up with pixels like the last.
  const unit = wanted.raw?.packing === 'pisp1' ? 8 : 1;
  if (got.spec.offset !== wanted.spec.offset) return 'offset';
  if (got.width < wanted.width || got.width > unit * Math.ceil(wanted.width / unit)) return 'width';
  if (got.height !== wanted.height) return 'height';
  if (got.planes.some((plane, index) => plane.start !== wanted.planes[index].start)) return 'planes';
  if (guess.frames !== truth.frames || (truth.frames > 1 && got.spec.frameSize !== wanted.spec.frameSize))
    return 'frames';
  if (!got.raw || !wanted.raw) return undefined;
  const twin = wanted.bayer && orderAfter(wanted.bayer, 1, 1);
  if (got.bayer !== wanted.bayer && got.bayer !== twin) return 'cfa';
  if (topBit(got.spec) === topBit(wanted.spec)) return undefined;
  const inWords = wanted.raw.packing.endsWith('e16');
  return inWords && isDim(truth.bytes, wanted.spec, truth.streamHeaders ? 8 : 0) ? undefined : 'depth';
}
