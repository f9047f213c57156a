import { Refusal } from '../errors';
import type { ComponentFormat } from '../formats/colour';
import { rowBytes } from '../formats/packing';
import { alignUp } from '../numbers';
import { counted } from '../text';
import type { Component, Plane } from './layout';
import { checkRange } from './numbers';
import { LAYOUT_FIELDS, type LayoutSpec } from './spec';

// Keeps every file offset an exact integer.
const MAX_STRIDE = 2 ** 32;
const MAX_PLANE_ROWS = 2 ** 17;
export const MAX_OFFSET = 2 ** 50;

function checkedStride(spec: LayoutSpec, field: 'stride' | 'chromaStride', usual: number, tight: number): number {
  const { label } = LAYOUT_FIELDS[field];
  const stride = checkRange(spec[field] ?? Math.max(usual, tight), 0, MAX_STRIDE, label, field);
  if (stride >= tight) return stride;
  const row = `${spec.width} pixels of ${spec.format.trim()} take ${tight} bytes`;
  throw new Refusal(`${label} ${stride} is below the row length: ${row}.`, field);
}

function bytesPerPixel({ packings: [packing], subX }: ComponentFormat): number {
  return packing.bytes / packing.samples.length / subX;
}

/** How a component's stride follows that of the first. */
export function strideRatio(component: ComponentFormat, first: ComponentFormat): number {
  return bytesPerPixel(component) / bytesPerPixel(first);
}

/** Rows of its plane from one row of a component to its next. */
export function rowStep({ subY, firstRow }: ComponentFormat): number {
  return firstRow === undefined ? 1 : subY;
}

/** The rows of a plane that hold a picture of this height. */
function planeHeight(held: ComponentFormat[], height: number): number {
  return Math.max(...held.map(one => (one.firstRow ?? 0) + (Math.ceil(height / one.subY) - 1) * rowStep(one) + 1));
}

function checkPlaneOffsets({ planeOffsets, format }: LayoutSpec, count: number): void {
  if (!planeOffsets) return;
  if (planeOffsets.length !== count) {
    const given = counted(planeOffsets.length, 'plane offset');
    throw new Refusal(
      `${format.trim()} has ${counted(count, 'plane')}, but the layout gives ${given}.`,
      'planeOffsets',
    );
  }
  for (const offset of planeOffsets) checkRange(offset, 0, MAX_OFFSET, 'A plane offset', 'planeOffsets');
}

export interface Placement {
  planes: Plane[];
  components: Component[];
  /** The frame's bytes, with any rows that are allocated below the picture. */
  allocated: number;
}

/** Lays the planes end to end, or at their stated offsets. */
export function placePlanes(formats: ComponentFormat[], spec: LayoutSpec, rowAlignment = 1): Placement {
  const { width, skipRows = 0, interleave = 1 } = spec;
  const height = spec.height - skipRows;
  const planeRows = checkRange(spec.planeRows ?? spec.height, spec.height, MAX_PLANE_ROWS, 'Plane rows', 'planeRows');
  const padding = checkRange(spec.planePadding ?? 0, 0, MAX_STRIDE, 'Plane padding', 'planePadding');
  const count = Math.max(...formats.map(({ plane }) => plane)) + 1;
  checkPlaneOffsets(spec, count);
  const planes: Plane[] = [];
  let allocated = 0;
  for (let index = 0; index < count; index++) {
    const held = formats.filter(({ plane }) => plane === index);
    const tight = Math.max(
      ...held.flatMap(({ packings, subX }) => packings.map(one => rowBytes(one, Math.ceil(width / subX)))),
    );
    const ratio = strideRatio(held[0], formats.find(({ plane }) => plane === 0) ?? held[0]);
    // A plane as wide as the first, such as alpha, keeps its stride whatever that of the chroma is.
    const isChroma = held.some(({ name }) => name !== 'A');
    const stride =
      index === 0
        ? checkedStride(spec, 'stride', alignUp(tight, rowAlignment), tight)
        : checkedStride(
            isChroma ? spec : { ...spec, chromaStride: undefined },
            'chromaStride',
            Math.ceil(planes[0].stride * ratio),
            tight,
          );
    const pitch = stride * interleave;
    const skipped = ((skipRows * rowStep(held[0])) / held[0].subY) * pitch;
    const origin = spec.planeOffsets?.[index] ?? (index > 0 ? allocated + padding : 0);
    planes.push({ start: origin + skipped, skipped, stride, pitch, rowBytes: tight, rows: planeHeight(held, height) });
    allocated = Math.max(allocated, origin + pitch * planeHeight(held, planeRows));
  }
  const components = formats.map(format => {
    const { pitch } = planes[format.plane];
    const [columns, rows] = [Math.ceil(width / format.subX), Math.ceil(height / format.subY)];
    return { ...format, columns, rows, start: (format.firstRow ?? 0) * pitch, pitch: pitch * rowStep(format) };
  });
  return { planes, components, allocated };
}
