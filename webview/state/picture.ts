import { type ReadonlySignal, signal as createSignal } from '@lit-labs/preact-signals';
import type { Levels } from '../../src/analysis/measure/levels';
import type { Pixel } from '../../src/decode/probe';
import { rangeOf } from '../../src/formats/sample';
import type { Layout } from '../../src/layout/layout';
import { paddingLayout } from '../../src/layout/padding';
import type { Point, Size } from '../../src/layout/rect';
import { sentSampleBytes, type Tile, type TilePlane, type TileRegion } from '../../src/layout/tile';
import type { FrameInfo, PackedTile, Target } from '../../src/protocol';
import { hasNonFinite } from '../../src/render/non-finite';
import type { Overlay } from '../../src/render/overlay';
import type { Host } from '../host';
import { overlayOf, type TileNeeds } from './display';
import { TileCache } from './tile-cache';
import { type DraftPlan, overviewRegion } from './tile-plan';
import type { Transform } from './viewport';

/** Pixels between the picture and each strip of padding. */
const STRIP_GAP = 2;
/** Probed pixels that a picture remembers: the pinned and the hovered one. */
const KEPT_PIXELS = 2;
/** As in -0.12345678, and 699.589 for a figure over time. A longer one is drawn narrower. */
const FLOAT_LENGTH = 11;
const FIGURE_LENGTH = 7;

/** One frame under one layout. Any change makes a new picture, so its parts always belong together. */
export interface Picture {
  target: Target;
  layout: Layout;
  info: FrameInfo;
  /** For a frame that is passing by. It fetches no tiles, and its overview covers only what was in sight. */
  isDraft?: boolean;
  overview: Tile;
  tiles: TileCache;
  overlay?: Overlay;
  /** Whether any tile so far has had a NaN or an infinity. */
  hasNonFinite: ReadonlySignal<boolean>;
  /** Where it stands, in pixels from the frame's left edge. */
  left: number;
  /** Each plane's row padding, when that is shown. */
  strips: Picture[];
  probe(point: Point, signal?: AbortSignal): Promise<Pixel>;
}

export interface PictureRequest {
  target: Target;
  layout: Layout;
  padding: boolean;
  needs: TileNeeds;
  fitZoom: number;
  /** Another frame's levels to keep, so that the tone holds still. */
  levels?: Levels;
  /** Told when a tile cannot be fetched later on. */
  onError: (error: unknown) => void;
}

function asWords(bytes: Uint8Array): Uint16Array {
  const aligned = bytes.byteOffset % 2 === 0 ? bytes : bytes.slice();
  return new Uint16Array(aligned.buffer, aligned.byteOffset, aligned.length / 2);
}

function asSamples(bytes: Uint8Array, sampleBytes: number): TilePlane {
  if (sampleBytes === 2) return asWords(bytes);
  if (sampleBytes === 4) return new Uint32Array(bytes.slice().buffer);
  const samples = new Uint16Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) samples[at] = bytes[at] << 8;
  return samples;
}

export function unpackTile({ planes, marks, ...region }: PackedTile, layout: Layout): Tile {
  return {
    ...region,
    planes: planes.map(plane => asSamples(plane, sentSampleBytes(layout))),
    marks: marks && asWords(marks),
  };
}

/** Keeps its last few answers, which hold for as long as the picture does. */
function prober(host: Host, target: Target, recent: Pixel[]): Picture['probe'] {
  return async ({ x, y }, cancel) => {
    const known = recent.find(pixel => pixel.x === x && pixel.y === y);
    if (known) return known;
    const pixel = await host.call('probe', { target, x, y }, cancel);
    recent = [pixel, ...recent].slice(0, KEPT_PIXELS);
    return pixel;
  };
}

type Basics = Pick<PictureRequest, 'target' | 'layout' | 'needs' | 'onError'>;

export interface DraftRequest extends Basics {
  /** The info of the picture on show, whose levels the draft keeps. */
  info: FrameInfo;
  plan: DraftPlan;
  /** The pixels to probe in the same request. */
  points: Point[];
}

function levelsIn({ autoTone, linearTone, logTone, clipLevel }: Levels): Levels {
  return { autoTone, linearTone, logTone, clipLevel };
}

function withApron(region: TileRegion, { apron }: TileNeeds): TileRegion {
  return region.factor === 1 ? { ...region, apron } : region;
}

/** The first of the tiles that were sent is the overview. */
function pictureOf(
  host: Host,
  request: Basics,
  info: FrameInfo,
  sent: { tiles: PackedTile[]; areSharp?: boolean; pixels?: Pixel[] },
): Picture {
  const { layout, needs } = request;
  // Every later request names these very bytes.
  const target = { ...request.target, frame: info.index, stamp: info.stamp };
  const overlay = overlayOf(needs.overlay, { layout, info });
  const nonFinite = createSignal(false);
  const received = (packed: PackedTile): Tile => {
    const tile = unpackTile(packed, layout);
    nonFinite.value = nonFinite.peek() || hasNonFinite(tile, layout);
    return tile;
  };
  const tiles = sent.tiles.map(received);
  return {
    target,
    layout,
    info,
    overview: tiles[0],
    strips: [],
    left: 0,
    overlay,
    hasNonFinite: nonFinite,
    tiles: new TileCache(
      async (region, cancel) =>
        received(await host.call('tile', { target, region: withApron(region, needs), overlay }, cancel)),
      request.onError,
      sent.areSharp ? tiles : [],
    ),
    probe: prober(host, target, sent.pixels ?? []),
  };
}

export async function loadPicture(host: Host, request: PictureRequest, signal: AbortSignal): Promise<Picture> {
  const asked = { target: request.target, overview: overviewRegion(request.layout, request.fitZoom) };
  const { overview, ...info } = await host.call('describe', asked, signal);
  const picture = pictureOf(host, request, { ...info, ...levelsIn(request.levels ?? info) }, { tiles: [overview] });
  if (!request.padding) return picture;
  return { ...picture, strips: await loadStrips(host, { ...request, target: picture.target }, signal) };
}

export async function loadDraft(host: Host, request: DraftRequest, signal: AbortSignal): Promise<Picture> {
  const { target, layout, needs, info, plan, points } = request;
  const { reduction, areSharp } = plan;
  const regions = plan.regions.map(region => withApron(region, needs));
  const overlay = overlayOf(needs.overlay, { layout, info });
  const { tiles, pixels, ...place } = await host.call('draft', { target, regions, reduction, overlay, points }, signal);
  return { ...pictureOf(host, request, { ...place, ...levelsIn(info) }, { tiles, areSharp, pixels }), isDraft: true };
}

async function loadStrips(host: Host, request: PictureRequest, signal: AbortSignal): Promise<Picture[]> {
  const strips: Picture[] = [];
  let left = request.layout.width + STRIP_GAP;
  for (const plane of request.layout.planes.keys()) {
    const layout = paddingLayout(request.layout, plane);
    if (!layout) continue;
    const target = { ...request.target, paddingOf: plane };
    strips.push({
      ...(await loadPicture(
        host,
        { ...request, target, layout, padding: false, needs: {}, levels: undefined },
        signal,
      )),
      left,
    });
    left += layout.width + STRIP_GAP;
  }
  return strips;
}

export function partsOf(picture: Picture): Picture[] {
  return [picture, ...picture.strips];
}

export function transformOf(part: Picture, whole: Transform): Transform {
  return { ...whole, left: Math.round(whole.left + part.left * whole.zoom) };
}

/** The picture's size with its strips of padding. */
export function extentOf(picture: Picture): Size {
  const last = picture.strips.at(-1) ?? picture;
  return { width: last.left + last.layout.width, height: picture.layout.height };
}

export function partAt(picture: Picture, { x, y }: Point): Picture | undefined {
  return partsOf(picture).find(
    ({ left, layout }) => x >= left && y >= 0 && x < left + layout.width && y < layout.height,
  );
}

/** Characters that a cell needs room for. */
export function valueLength({ layout, target }: Picture): number {
  const [type] = layout.components;
  if (target.overTime) return FIGURE_LENGTH;
  return type.sample === 'float' ? FLOAT_LENGTH : Math.max(...rangeOf(type).map(value => String(value).length));
}
