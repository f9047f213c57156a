import { Refusal } from '../../errors';
import type { Component } from '../../layout/layout';
import { clipRect } from '../../layout/rect';
import type { Capture } from './capture';
import { stack } from './stack';

/** The two pictures then take 256 MiB. */
const MAX_PIXELS = 2 ** 25;

/** Two frames of float32: each pixel's mean over time, and then its standard deviation. Shared chroma is repeated. */
export async function picturesOverTime(capture: Capture, frames: number[], component: Component): Promise<Uint8Array> {
  const { layout } = capture;
  const pixels = layout.width * layout.height;
  if (pixels > MAX_PIXELS)
    throw new Refusal('Views over time are for frames of up to 33 megapixels. The noise figures have no such limit.');
  const { subX, subY } = component;
  const values = new Float32Array(2 * pixels);
  await stack(capture, frames, component, clipRect(undefined, layout), {
    band: band => {
      for (let y = band.y * subY; y < Math.min(layout.height, (band.y + band.height) * subY); y++) {
        const start = (Math.floor(y / subY) - band.y) * band.width;
        for (let x = 0, out = y * layout.width; x < layout.width; x++, out++) {
          const at = start + Math.floor(x / subX);
          values[out] = band.means[at];
          values[pixels + out] = Math.sqrt(band.variances[at]);
        }
      }
    },
  });
  return new Uint8Array(values.buffer);
}
