import { frameCoverage, type Frame } from '../decode/frame';
import { readTile } from '../decode/reduce';
import { covers } from '../layout/coverage';
import { develop, type Look } from '../render/develop';
import { missingColour } from '../render/missing';
import { bands, type Chunks, type Progress } from './output';

/** The developed picture as bands of 8-bit RGB rows, with stripes where the file ends. */
export async function* pictureBands(frame: Frame, look: Look, progress?: Progress): Chunks {
  const { width, height } = frame.layout;
  const coverages = frameCoverage(frame);
  for (const [from, to] of bands(width, height, progress)) {
    const tile = await readTile(frame, { factor: 1, x: 0, y: from, width, height: to - from });
    const rgba = develop(tile, frame.layout, look);
    for (const coverage of coverages) {
      for (let y = Math.max(from, coverage.rows); y < to; y++) {
        for (let x = 0; x < width; x++) {
          if (!covers(coverage, x, y)) rgba.set(missingColour(x, y), 4 * ((y - from) * width + x));
        }
      }
    }
    const rgb = new Uint8Array((rgba.length / 4) * 3);
    for (let at = 0, out = 0; at < rgba.length; at += 4, out += 3) {
      rgb[out] = rgba[at];
      rgb[out + 1] = rgba[at + 1];
      rgb[out + 2] = rgba[at + 2];
    }
    yield rgb;
  }
}
