import type { BayerOrder } from '../formats/cfa';
import type { ComponentFormat } from '../formats/colour';
import type { Packing } from '../formats/packing';
import type { Format, RawSamples } from '../formats/table';
import type { LayoutSpec } from './spec';

export interface Plane {
  /** Bytes from the start of the frame to the plane's first row in the picture. */
  start: number;
  /** The part of `start` that is the plane's own skipped rows. */
  skipped: number;
  stride: number;
  /** Bytes of a row that hold samples. */
  rowBytes: number;
  rows: number;
}

export interface Component extends ComponentFormat {
  columns: number;
  rows: number;
}

/** Where every sample of a frame lies. */
export interface Layout {
  /** With the defaults filled in. */
  spec: LayoutSpec & { stride: number; offset: number; frameSize: number };
  format: Format;
  /** For Bayer and grey formats. */
  raw?: RawSamples;
  /** Of the picture, without skipped rows. */
  width: number;
  height: number;
  /** The order at the picture's top-left corner, for a mosaic. */
  bayer?: BayerOrder;
  planes: Plane[];
  components: Component[];
  /** From the start of the frame to the end of its last row's padding. */
  frameBytes: number;
  /** Says so where the layout was read in a way that its fields do not spell out. */
  inference?: string;
}

export function packingOfRow(component: Component, row: number): Packing {
  return component.packings[row % component.packings.length];
}

/** Bits in the deepest component. */
export function depthOf(layout: Layout): number {
  return layout.raw?.depth ?? layout.format.depth;
}
