import { breathe, readBytes } from '../../decode/byte-source';
import type { Frame } from '../../decode/frame';
import { range } from '../../decode/rows';
import { rowBytes } from '../../formats/packing';
import { PACKINGS } from '../../formats/packings';
import { ALIGNMENTS, alignUp } from '../../layout/size-hints';
import { COMMON_STORAGES } from './packing';

const PLACES = 24;
const PROBE_BYTES = 512;
const NEAR_BYTES = 16;
const MOST_FRAMES = 8;
const SHORTLIST = 3;
/** Longer rows are left to detection, to bound what is read here. */
const LONGEST_STRIDE = 1 << 17;
const LOG_DISTANCE = Float32Array.from({ length: 256 }, (_, distance) => Math.log2(1 + distance));

/** The strides that the layout in force suggests: its neighbours, usual paddings, and what the length allows. */
function suggested({ layout, sequence }: Frame): { all: number[]; fitting: number[] } {
  const { width, raw, planes, frameBytes, spec } = layout;
  const others = raw ? COMMON_STORAGES : [];
  const tights = [
    planes[0].rowBytes,
    ...others.map(({ packing, depth }) =>
      rowBytes(PACKINGS[packing].build({ depth, shift: 0, greenFirst: false }), width),
    ),
  ];
  const padded = tights.flatMap(tight => [1, ...ALIGNMENTS].map(alignment => alignUp(tight, alignment)));
  const strideForOne = (sequence.bytes * spec.stride) / frameBytes;
  const fitting = [
    ...range(1, MOST_FRAMES + 1).map(frames => strideForOne / frames),
    ...padded.filter(stride => Number.isInteger(strideForOne / stride)),
  ];
  const transposed = (planes[0].rowBytes * spec.height) / width;
  const near = range(spec.stride - NEAR_BYTES, spec.stride + NEAR_BYTES + 1);
  const usable = (strides: number[]): number[] =>
    [...new Set(strides)].filter(
      stride =>
        Number.isInteger(stride) &&
        stride !== spec.stride &&
        stride > spec.stride / 4 &&
        stride <= Math.min(LONGEST_STRIDE, 4 * spec.stride),
    );
  return {
    all: usable([...fitting, ...padded, transposed, spec.stride / 2, spec.stride * 2, ...near]),
    fitting: usable(fitting),
  };
}

/** The few suggested strides at which bytes are most like those two rows on, whatever the packing. */
export async function likelyStrides(frame: Frame): Promise<number[]> {
  const { all, fitting } = suggested(frame);
  const { start, end } = frame.extents[0];
  const { stride: stated, rows } = frame.layout.planes[0];
  const length = Math.min(end - start, stated * rows);
  const strides = all.filter(stride => 8 * stride < length);
  if (strides.length === 0) return [];
  const reach = 2 * Math.max(...strides) + PROBE_BYTES;
  const distances = new Map(strides.map(stride => [stride, 0]));
  for (let place = 0; place < PLACES; place++) {
    // The golden ratio keeps the places from falling in the same columns.
    const offset = Math.floor((((place + 0.5) * 0.618034) % 1) * Math.max(0, length - reach));
    const bytes = await readBytes(frame.source, start + offset, reach);
    for (const stride of strides) {
      let sum = 0;
      const count = Math.min(PROBE_BYTES, bytes.length - reach + PROBE_BYTES);
      for (let at = 0; at < count; at++) sum += LOG_DISTANCE[Math.abs(bytes[at] - bytes[at + 2 * stride])];
      distances.set(stride, (distances.get(stride) ?? 0) + sum);
    }
    await breathe(frame.source);
  }
  const ranked = strides.sort((a, b) => (distances.get(a) ?? 0) - (distances.get(b) ?? 0));
  return [
    ...new Set([...ranked.filter(stride => fitting.includes(stride)).slice(0, 2), ...ranked.slice(0, SHORTLIST)]),
  ];
}
