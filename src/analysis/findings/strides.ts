import { readBytes } from '../../decode/byte-source';
import type { Frame } from '../../decode/frame';
import { rowBytes } from '../../formats/packing';
import { usualStrides } from '../../layout/size-hints';
import { range } from '../../lists';
import { scattered } from '../../numbers';
import { spanCost } from '../information';
import { packingOf } from '../storage';
import { COMMON_STORAGES } from './packing';
import { colourPeriod } from './row-evidence';

const PLACES = 24;
const PROBE_BYTES = 512;
const NEAR_BYTES = 16;
const MOST_FRAMES = 8;
const SHORTLIST = 3;
/** Longer rows are left to detection, to bound what is read here. */
const LONGEST_STRIDE = 1 << 17;

/** The strides that the layout in force suggests: its neighbours, usual paddings, and what the length allows. */
function suggested({ layout, sequence }: Frame): { all: number[]; fitting: number[] } {
  const { width, raw, planes, frameBytes, spec } = layout;
  const others = raw ? COMMON_STORAGES : [];
  const tights = [planes[0].rowBytes, ...others.map(storage => rowBytes(packingOf(storage), width))];
  const padded = tights.flatMap(usualStrides);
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

/** The few suggested strides at which bytes are most like those in the next row of their colours, whatever the packing. */
export async function likelyStrides(frame: Frame): Promise<number[]> {
  const { all, fitting } = suggested(frame);
  const { start, end } = frame.extents[0];
  const { stride: stated, rows } = frame.layout.planes[0];
  const length = Math.min(end - start, stated * rows);
  const gap = await colourPeriod(frame);
  const strides = all.filter(stride => 4 * gap * stride < length);
  if (strides.length === 0) return [];

  const reach = gap * Math.max(...strides) + PROBE_BYTES;
  const costs = new Float64Array(strides.length);
  for (let place = 0; place < PLACES; place++) {
    const offset = Math.floor(scattered(place) * Math.max(0, length - reach));
    const bytes = await readBytes(frame.source, start + offset, reach);
    const probe = bytes.subarray(0, PROBE_BYTES);
    for (const [index, stride] of strides.entries()) costs[index] += spanCost(probe, bytes.subarray(gap * stride));
  }
  const ranked = strides.toSorted((a, b) => costs[strides.indexOf(a)] - costs[strides.indexOf(b)]);
  return [
    ...new Set([...ranked.filter(stride => fitting.includes(stride)).slice(0, 2), ...ranked.slice(0, SHORTLIST)]),
  ];
}
