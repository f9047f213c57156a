import type { Frame } from '../decode/frame';
import { readPixels } from '../decode/rows';
import { bands, type Chunks, type Progress } from './output';

/** The samples of the first `height` rows as little-endian 16-bit words, with each pixel's components side by side. */
export async function* wordBands(frame: Frame, height: number, progress?: Progress): Chunks {
  let words: Uint16Array | undefined;
  for (const [from, to] of bands(frame.layout.width, height, progress)) {
    words = await readPixels(frame, from, to, words);
    yield new Uint8Array(words.buffer, 0, words.byteLength);
  }
}
