import { Refusal } from '../errors';
import { findFormat } from '../formats/lookup';
import { rowBytes } from '../formats/packing';
import { PACKINGS } from '../formats/packings';
import { grouped } from '../text';
import type { Layout } from './layout';
import { checkRange } from './numbers';
import type { LayoutSpec } from './spec';

export const MAX_SIDE = 65_536;
const MAX_PIXELS = 1_000_000_000;
// These two keep every file offset an exact integer.
const MAX_STRIDE = 2 ** 32;
const MAX_OFFSET = 2 ** 50;

export function resolveLayout(spec: LayoutSpec): Layout {
  const format = findFormat(spec.format);
  const width = checkRange(spec.width, 1, MAX_SIDE, 'Width', 'width');
  const height = checkRange(spec.height, 1, MAX_SIDE, 'Height', 'height');
  if (width * height > MAX_PIXELS) {
    throw new Refusal(
      `${width}x${height} is ${grouped(width * height)} pixels, over the limit of 1 gigapixel.`,
      'height',
    );
  }
  const offset = checkRange(spec.offset ?? 0, 0, MAX_OFFSET, 'Offset', 'offset');
  const packing = PACKINGS[format.packing].build(format.depth);
  const tight = rowBytes(packing, width);
  const stride = checkRange(spec.stride ?? tight, 0, MAX_STRIDE, 'Stride', 'stride');
  if (stride < tight) {
    throw new Refusal(
      `Stride ${stride} is below the row length: ${width} pixels of ${format.fourcc} take ${tight} bytes.`,
      'stride',
    );
  }
  return {
    spec: { format: format.fourcc, width, height, stride, offset },
    format,
    width,
    height,
    bayer: format.cfa,
    planes: [{ start: 0, stride, rowBytes: tight, rows: height }],
    components: [
      { name: 'Y', plane: 0, depth: format.depth, subX: 1, subY: 1, columns: width, rows: height, packings: [packing] },
    ],
    frameBytes: stride * height,
  };
}
