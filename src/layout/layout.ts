import type { BayerOrder } from '../formats/cfa';
import type { Packing } from '../formats/packing';
import type { Format } from '../formats/table';
import type { LayoutSpec } from './spec';

export interface Plane {
  /** Bytes from the start of the frame to the plane's first row. */
  start: number;
  stride: number;
  /** Bytes of a row that hold samples. */
  rowBytes: number;
  rows: number;
}

/** A grid of samples of one kind. A Bayer mosaic is a single component. */
export interface Component {
  name: string;
  /** Index into the layout's planes. */
  plane: number;
  depth: number;
  /** Pixels that share one sample, across and down. */
  subX: number;
  subY: number;
  columns: number;
  rows: number;
  /** Rows take these in turn. */
  packings: Packing[];
}

/** Where every sample of a frame lies. */
export interface Layout {
  /** With every field filled in. */
  spec: LayoutSpec & { stride: number; offset: number };
  format: Format;
  width: number;
  height: number;
  /** The order at the picture's top-left corner, for a mosaic. */
  bayer?: BayerOrder;
  planes: Plane[];
  components: Component[];
  /** From the start of the frame to the end of its last row's padding. */
  frameBytes: number;
}

export function packingOfRow(component: Component, row: number): Packing {
  return component.packings[row % component.packings.length];
}
