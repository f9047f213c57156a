import { memorySource } from '../../src/decode/byte-source';
import { openFrame } from '../../src/decode/frame';
import { readTile } from '../../src/decode/reduce';
import { resolveLayout } from '../../src/layout/resolve';
import { wholeRegion } from '../../src/layout/tile';
import { apronFor, Developer } from '../../src/render/develop';

export async function frameOf(bytes, spec) {
  return openFrame(memorySource(bytes), resolveLayout(spec));
}

/** Develops a whole frame, and returns a function that gives a pixel's red, green and blue. */
export async function pictureOf(frame, look, factor = 1) {
  const tile = await readTile(frame, { ...wholeRegion(frame.layout, factor), apron: apronFor(frame.layout, look) });
  const rgba = new Developer().develop(tile, frame.layout, look);
  return (x, y) => [...rgba.subarray(4 * (y * tile.width + x), 4 * (y * tile.width + x) + 3)];
}
