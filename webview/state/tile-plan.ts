import type { Reduction } from '../../src/decode/reduce';
import type { Layout } from '../../src/layout/layout';
import { clipRect, type Rect, type Size } from '../../src/layout/rect';
import {
  APRON,
  MAX_DRAFT_TILES,
  MAX_TILE_SIDE,
  MOSAIC_APRON,
  reducedLength,
  sentSampleBytes,
  thumbnailRegion,
  type TileRegion,
  wholeRegion,
} from '../../src/layout/tile';
import type { Transform } from './viewport';

const TILE_SIDE = 256;

/** With aprons and the overview on top, opening a frame stays under 4 bytes for each pixel of the canvas. */
const BYTES_PER_SCREEN_PIXEL = 3.35;
const LEVELS_PER_OCTAVE = 4;
const OVERVIEW_COARSENESS = 4;

/** What drafts may take of a remote link, which carries 10 to 25 MB/s. */
const DRAFT_BYTES_PER_SECOND = 6e6;
/** Sharp tiles are worth this many times a draft's bytes. */
const SHARP_ALLOWANCE = 1.5;
/** Averaging reads every pixel in sight. Beyond this many a second, one of each window is picked. */
const AVERAGED_PIXELS_PER_SECOND = 130e6;

/** The reduction to fetch for a zoom. It comes in steps, so that a small change of zoom reuses the tiles. */
export function factorFor(layout: Layout, zoom: number): number {
  // A wider apron is paid for with fewer samples. The tiles at the canvas's edges have about half the side.
  const apron = layout.mosaic && !layout.bayer ? MOSAIC_APRON : APRON;
  const apronCost = (TILE_SIDE / 2 + 2 * apron) / (TILE_SIDE / 2 + 2 * APRON);
  const samplesPerScreenPixel =
    Math.sqrt(BYTES_PER_SCREEN_PIXEL / (sentSampleBytes(layout) * layout.components.length)) / apronCost;
  const octaves = -Math.log2(zoom * Math.max(samplesPerScreenPixel, zoom >= 1 ? 1 : 0));
  return 2 ** Math.max(0, Math.ceil(octaves * LEVELS_PER_OCTAVE) / LEVELS_PER_OCTAVE);
}

/** The coarse picture that stands in until tiles arrive. */
export function overviewRegion(layout: Layout, fitZoom: number): TileRegion {
  return wholeRegion(layout, OVERVIEW_COARSENESS * factorFor(layout, fitZoom));
}

/** The picture's pixels that reach the canvas. */
export function visibleRect(size: Size, { zoom, left, top }: Transform, canvas: Size): Rect {
  const [x, y] = [left, top].map(origin => Math.max(0, Math.floor(-origin / zoom)));
  const width = Math.ceil((canvas.width - left) / zoom) - x;
  return clipRect({ x, y, width, height: Math.ceil((canvas.height - top) / zoom) - y }, size);
}

/** The tiles under the canvas, from its middle outward. */
export function visibleRegions(layout: Layout, { zoom, left, top }: Transform, canvas: Size): TileRegion[] {
  const factor = factorFor(layout, zoom);
  const scale = zoom * factor;
  const spans = (origin: number, screenLength: number, pixels: number): [start: number, length: number][] => {
    const length = reducedLength(pixels, factor);
    const end = Math.min(length, (screenLength - origin) / scale);
    const found: [number, number][] = [];
    for (
      let start = Math.max(0, Math.floor(-origin / scale / TILE_SIDE)) * TILE_SIDE;
      start < end;
      start += TILE_SIDE
    ) {
      found.push([start, Math.min(TILE_SIDE, length - start)]);
    }
    return found;
  };
  const regions = spans(top, canvas.height, layout.height).flatMap(([y, height]) =>
    spans(left, canvas.width, layout.width).map(([x, width]) => ({ factor, x, y, width, height })),
  );
  const offCentre = ({ x, y, width, height }: TileRegion): number =>
    Math.hypot(left + (x + width / 2) * scale - canvas.width / 2, top + (y + height / 2) * scale - canvas.height / 2);
  return regions.sort((a, b) => offCentre(a) - offCentre(b));
}

export interface DraftBudget {
  /** Frames a second. */
  rate: number;
  /** Of the usual bytes a second. Default: all. */
  share?: number;
}

export interface DraftPlan {
  regions: TileRegion[];
  reduction: Reduction;
  /** Whether the regions are those of `visibleRegions`. */
  areSharp?: boolean;
}

/** What to send of each frame: the visible tiles if they fit, or else one coarser tile. */
export function planDraft(
  layout: Layout,
  transform: Transform,
  canvas: Size,
  { rate, share = 1 }: DraftBudget,
): DraftPlan {
  const sharp = visibleRegions(layout, transform, canvas);
  // Nothing is in sight, so one sample will do.
  if (sharp.length === 0) return { regions: [thumbnailRegion(layout, 1)], reduction: 'pick' };
  const seen = visibleRect(layout, transform, canvas);
  const pixels = seen.width * seen.height;
  const reduction = pixels * rate <= AVERAGED_PIXELS_PER_SECOND ? 'average' : 'pick';
  const allowed = (share * DRAFT_BYTES_PER_SECOND) / rate / (sentSampleBytes(layout) * layout.components.length);
  const sharpPixels = sharp.reduce((sum, { width, height }) => sum + width * height, 0);
  if (reduction === 'average' && sharpPixels <= SHARP_ALLOWANCE * allowed && sharp.length <= MAX_DRAFT_TILES)
    return { regions: sharp, reduction, areSharp: true };

  const longest = Math.max(seen.width, seen.height);
  const factor = Math.max(sharp[0].factor, Math.sqrt(pixels / allowed), (2 * longest) / MAX_TILE_SIDE);
  const [x, y] = [seen.x, seen.y].map(start => 2 * Math.floor(start / factor / 2));
  const width = reducedLength(seen.x + seen.width, factor) - x;
  return { regions: [{ factor, x, y, width, height: reducedLength(seen.y + seen.height, factor) - y }], reduction };
}
