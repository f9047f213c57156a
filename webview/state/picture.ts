import type { Pixel } from '../../src/decode/probe';
import type { Layout } from '../../src/layout/layout';
import type { Tile, TileRegion } from '../../src/layout/tile';
import type { FrameInfo, Target } from '../../src/protocol';
import type { Host } from '../host';
import { TileCache } from './tile-cache';
import { overviewRegion } from './tile-plan';
import type { Point } from './viewport';

/** One frame under one layout. Any change makes a new picture, so its parts always belong together. */
export interface Picture {
  target: Target;
  layout: Layout;
  info: FrameInfo;
  overview: Tile;
  tiles: TileCache;
  probe(point: Point, signal?: AbortSignal): Promise<Pixel>;
}

export interface PictureRequest {
  target: Target;
  layout: Layout;
  fitZoom: number;
  /** Told when a tile cannot be fetched later on. */
  onError: (error: unknown) => void;
}

function asSamples(bytes: Uint8Array): Uint16Array {
  const aligned = bytes.byteOffset % 2 === 0 ? bytes : bytes.slice();
  return new Uint16Array(aligned.buffer, aligned.byteOffset, aligned.length / 2);
}

export async function loadPicture(host: Host, request: PictureRequest, signal: AbortSignal): Promise<Picture> {
  const { target, layout } = request;
  const fetchTile = async (region: TileRegion, reduction: 'average' | 'pick', cancel: AbortSignal): Promise<Tile> => {
    const packed = await host.call('tile', { target, region, reduction }, cancel);
    return { ...packed, planes: packed.planes.map(asSamples) };
  };
  const [info, overview] = await Promise.all([
    host.call('describe', { target }, signal),
    fetchTile(overviewRegion(layout, request.fitZoom), 'pick', signal),
  ]);
  return {
    target,
    layout,
    info,
    overview,
    tiles: new TileCache((region, cancel) => fetchTile(region, 'average', cancel), request.onError),
    probe: ({ x, y }, cancel) => host.call('probe', { target, x, y }, cancel),
  };
}

export function contains({ width, height }: Layout, { x, y }: Point): boolean {
  return x >= 0 && y >= 0 && x < width && y < height;
}
