import { Refusal } from '../errors';
import { coverageOf, pixelCoverage, type Coverage } from '../layout/coverage';
import type { Component, Layout } from '../layout/layout';
import { counted, grouped } from '../text';
import type { ByteSource } from './byte-source';

/** One picture in a source. */
export interface Frame {
  source: ByteSource;
  layout: Layout;
  /** For each plane, the file offsets of its first row and of the end of the bytes that it may use. */
  extents: { start: number; end: number }[];
}

export function openFrame(source: ByteSource, layout: Layout): Frame {
  const { offset } = layout.spec;
  if (source.size === 0) throw new Refusal('The file is empty.');
  if (offset >= source.size) {
    throw new Refusal(
      `Offset ${grouped(offset)} is past the end of the file, which has ${counted(source.size, 'byte')}.`,
      'offset',
    );
  }
  return { source, layout, extents: layout.planes.map(plane => ({ start: offset + plane.start, end: source.size })) };
}

export function rowOffset(frame: Frame, component: Component, row: number): number {
  return frame.extents[component.plane].start + row * frame.layout.planes[component.plane].stride;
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
    return start + plane.rows * plane.stride - end;
  });
  return Math.max(0, ...ends);
}
