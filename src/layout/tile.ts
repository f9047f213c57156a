import { depthOf, type Layout } from './layout';
import type { Size } from './rect';

/** Samples around a tile's own, on every side, for interpolation. Even, to keep the mosaic's phase. */
export const APRON = 2;
/** What the directional demosaic needs. */
export const DIRECTIONAL_APRON = 12;

/** A rectangle of the picture after it has been reduced by `factor`, in reduced pixels. `x` and `y` are even. */
export interface TileRegion {
  /** Picture pixels to one reduced pixel, along a side. 1 gives the exact samples. */
  factor: number;
  x: number;
  y: number;
  width: number;
  height: number;
  /** Default: APRON. */
  apron?: number;
}

/**
 * For each component, the region's samples with their apron, row by row. Samples are shifted to the top of 16 bits,
 * which leaves room for the fractions of an average. A reduced mosaic is a mosaic of the same order.
 */
export interface Tile extends TileRegion {
  planes: Uint16Array[];
  /** One for each of the tile's own pixels, when an overlay was asked for. */
  marks?: Uint16Array;
  /** The four samples of each of a mosaic's cells are from one place, so there is nothing to interpolate. */
  picked?: boolean;
}

export function reducedLength(pixels: number, factor: number): number {
  return Math.ceil(pixels / factor);
}

export function wholeRegion(size: Size, factor = 1): TileRegion {
  return { factor, x: 0, y: 0, width: reducedLength(size.width, factor), height: reducedLength(size.height, factor) };
}

/** The whole picture, at most `side` long. */
export function thumbnailRegion(size: Size, side: number): TileRegion {
  return wholeRegion(size, Math.max(1, size.width / side, size.height / side));
}

export function apronOf(tile: TileRegion): number {
  return tile.apron ?? APRON;
}

/** Samples from row to row of a plane. */
export function pitchOf(tile: TileRegion): number {
  return tile.width + 2 * apronOf(tile);
}

/** Index in a plane of the sample at (x, y), counted from the tile's own top-left sample. */
export function tileIndex(tile: TileRegion, x: number, y: number): number {
  return (y + apronOf(tile)) * pitchOf(tile) + x + apronOf(tile);
}

/** 8-bit YUV and RGB are shown as they are, so their averages need no fractions and travel as single bytes. */
export function sentSampleBytes(layout: Layout): 1 | 2 {
  return !layout.raw && depthOf(layout) <= 8 ? 1 : 2;
}
