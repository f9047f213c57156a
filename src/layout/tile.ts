import { type Samples, toValues } from '../formats/sample';
import { decompandTable } from './decompand';
import { depthOf, isWideLayout, type Layout } from './layout';
import type { Size } from './rect';

/** Samples around a tile's own, on every side, for interpolation. Even, to keep the mosaic's phase. */
export const APRON = 2;
/** What the directional demosaic needs. */
export const DIRECTIONAL_APRON = 12;

/** What the filters for mosaics other than Bayer need. */
export const MOSAIC_APRON = 6;

/** Limits on one request. */
export const MAX_TILE_SIDE = 4096;
export const MAX_DRAFT_TILES = 64;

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
 * which leaves room for the fractions of an average. A reduced mosaic is a mosaic of the same pattern.
 *
 * A wide layout has 32 bits a sample instead: its codes where they were picked, and otherwise the float32 bits of their
 * linear mean. `linearPlane` reads both.
 */
export interface Tile extends TileRegion {
  planes: TilePlane[];
  /** One for each of the tile's own pixels, when an overlay was asked for. */
  marks?: Uint16Array;
  /** The samples of each of a mosaic's cells are from one place, so there is nothing to interpolate. */
  picked?: boolean;
}

export type TilePlane = Uint16Array | Uint32Array;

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
export function sentSampleBytes(layout: Layout): 1 | 2 | 4 {
  if (isWideLayout(layout)) return 4;
  return (layout.format.model === 'yuv' || layout.format.model === 'rgb') && depthOf(layout) <= 8 ? 1 : 2;
}

/** A tile's plane in the units of the display's levels, for any layout. */
export function linearPlane(tile: Tile, layout: Layout, index: number): Samples {
  const plane = tile.planes[index];
  const component = layout.components[index];
  if (plane instanceof Uint32Array && tile.factor > 1 && !tile.picked) {
    return new Float32Array(plane.buffer, plane.byteOffset, plane.length);
  }
  if (plane instanceof Uint32Array && !layout.knees) return toValues(component, plane.slice());
  const values = new Float32Array(plane.length);
  const table = layout.knees && decompandTable(layout.knees, component.depth);
  const unit = 2 ** (component.depth - 16);
  for (let at = 0; at < values.length; at++) values[at] = table ? table[plane[at]] : plane[at] * unit;
  return values;
}
