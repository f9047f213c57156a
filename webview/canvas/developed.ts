import type { Layout } from '../../src/layout/layout';
import type { Tile } from '../../src/layout/tile';
import { Developer } from '../../src/render/develop';
import type { Look } from '../../src/render/tone';

const developer = new Developer();
const cache = new WeakMap<Tile, { lookKey: string; image: ImageData }>();

export function lookKeyOf(look: Look): string {
  return JSON.stringify(look);
}

/** Develops a tile once for each look. */
export function developed(tile: Tile, layout: Layout, look: Look): ImageData {
  const lookKey = lookKeyOf(look);
  let entry = cache.get(tile);
  if (entry?.lookKey !== lookKey) {
    const image = entry?.image ?? new ImageData(tile.width, tile.height);
    image.data.set(developer.develop(tile, layout, look));
    entry = { lookKey, image };
    cache.set(tile, entry);
  }
  return entry.image;
}
