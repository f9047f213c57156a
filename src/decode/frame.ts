import { Refusal } from '../errors';
import { coverageOf, pixelCoverage, type Coverage } from '../layout/coverage';
import { type Component, type Layout, wholeFramesIn } from '../layout/layout';
import { paddingLayout } from '../layout/padding';
import { counted, grouped } from '../text';
import type { ByteSource } from './byte-source';
import { findRecord, recordAt, type Extent, type FrameRecord } from './stream-headers';

/** One picture in a source. */
export interface Frame {
  source: ByteSource;
  layout: Layout;
  /** For each plane, the file offsets of its first row and of the end of the bytes that it may use. */
  extents: Extent[];
  index: number;
  sequence: Sequence;
}

/** The frames of a source. */
export interface Sequence {
  /** Frames worth stepping to. Only the last stored frame may be cut short by the end of the file. */
  count: number;
  whole: number;
  /** Whether frames have the headers of `v4l2-ctl --stream-to-hdr`. */
  headers: boolean;
  /** The bytes that the layout should explain: all after the offset, or with headers those of this frame. */
  bytes: number;
}

/** After a single frame, a remainder below this share of a frame is more likely padding than a second frame. */
const LEAST_SECOND_FRAME = 1 / 4;

function noSuchFrame(index: number, count: number): Refusal {
  return new Refusal(`There is no frame ${index}: the file holds ${counted(count, 'frame')}, counted from 0.`);
}

function interleaveOf({ spec }: Layout): number {
  return spec.interleave ?? 1;
}

/** `picture` counts the pictures that are interleaved in one stored frame. */
function extentsFrom(layout: Layout, start: number, end: number, picture: number): Extent[] {
  return layout.planes.map(plane => ({ start: start + plane.start + picture * plane.stride, end }));
}

function plainFrame(source: ByteSource, layout: Layout, index: number): Frame {
  const { offset, frameSize } = layout.spec;
  const bytes = source.size - offset;
  const whole = wholeFramesIn(layout, bytes);
  const rest = bytes - whole * frameSize;
  const partial = whole === 0 || rest >= (whole === 1 ? frameSize * LEAST_SECOND_FRAME : layout.planes[0].rowBytes);
  const pictures = interleaveOf(layout);
  const sequence = { count: (whole + Number(partial)) * pictures, whole: whole * pictures, headers: false, bytes };
  const start = Math.floor(index / pictures) * frameSize;
  if (start >= bytes) throw noSuchFrame(index, sequence.count);
  return {
    source,
    layout,
    index,
    sequence,
    extents: extentsFrom(layout, offset + start, source.size, index % pictures),
  };
}

async function recordedFrame(source: ByteSource, layout: Layout, index: number, first: FrameRecord): Promise<Frame> {
  const pictures = interleaveOf(layout);
  const { record, count, lastIsWhole } = await findRecord(
    source,
    layout.spec.offset,
    first,
    Math.floor(index / pictures),
  );
  if (!record) throw noSuchFrame(index, count * pictures);
  const buffers = record.map(({ start, end }) => ({ start, end: Math.min(end, source.size) }));
  const extents =
    first.length === 1
      ? extentsFrom(layout, buffers[0].start, buffers[0].end, index % pictures)
      : layout.planes.map(({ skipped, stride }, plane) => {
          const { start, end } = buffers.at(plane) ?? { start: source.size, end: source.size };
          return { start: start + skipped + (index % pictures) * stride, end };
        });
  const bytes = record.reduce((sum, { start, end }) => sum + end - start, 0);
  const sequence = { count: count * pictures, whole: (count - Number(!lastIsWhole)) * pictures, headers: true, bytes };
  return { source, layout, index, extents, sequence };
}

export async function openFrame(source: ByteSource, layout: Layout, index = 0): Promise<Frame> {
  const { offset } = layout.spec;
  if (source.size === 0) throw new Refusal('The file is empty.');
  if (offset >= source.size) {
    const size = counted(source.size, 'byte');
    throw new Refusal(`Offset ${grouped(offset)} is past the end of the file, which has ${size}.`, 'offset');
  }
  const first = await recordAt(source, offset);
  return first ? recordedFrame(source, layout, index, first) : plainFrame(source, layout, index);
}

/** Another frame of the same source. */
export async function openSibling({ source, layout, sequence }: Frame, index: number): Promise<Frame> {
  return sequence.headers ? openFrame(source, layout, index) : plainFrame(source, layout, index);
}

/** The row padding of one of a frame's planes, as a picture of its own. */
export function paddingFrame(frame: Frame, plane: number): Frame {
  const layout = paddingLayout(frame.layout, plane);
  if (!layout) throw new Refusal('Those rows have no padding.');
  const { start, end } = frame.extents[plane];
  return { ...frame, layout, extents: [{ start: start + frame.layout.planes[plane].rowBytes, end }] };
}

export function rowOffset(frame: Frame, component: Component, row: number): number {
  return frame.extents[component.plane].start + component.start + row * component.pitch;
}

export function componentCoverage(frame: Frame, component: Component): Coverage {
  const { start, end } = frame.extents[component.plane];
  return coverageOf(frame.layout, component, end - start);
}

/** For each component, the pixels that have it. */
export function frameCoverage(frame: Frame): Coverage[] {
  const { layout } = frame;
  return layout.components.map(component => pixelCoverage(layout, component, componentCoverage(frame, component)));
}

export function wholeRows(frame: Frame): number {
  return Math.min(...frameCoverage(frame).map(coverage => coverage.rows));
}

export function lackingBytes(frame: Frame): number {
  const ends = frame.layout.planes.map((plane, index) => {
    const { start, end } = frame.extents[index];
    return start + (plane.rows - 1) * plane.pitch + plane.stride - end;
  });
  return Math.max(0, ...ends);
}
