import { missingColour, STRIPE_PERIOD } from '../../src/render/missing';
import type { Picture } from '../state/picture';
import type { Transform } from '../state/viewport';
import { context2d } from './context';

let stripes: HTMLCanvasElement | undefined;

function stripesImage(): HTMLCanvasElement {
  const image = new ImageData(STRIPE_PERIOD, STRIPE_PERIOD);
  for (let at = 0; at < STRIPE_PERIOD ** 2; at++) {
    image.data.set([...missingColour(at % STRIPE_PERIOD, Math.floor(at / STRIPE_PERIOD)), 255], 4 * at);
  }
  const canvas = Object.assign(document.createElement('canvas'), { width: image.width, height: image.height });
  context2d(canvas).putImageData(image, 0, 0);
  return canvas;
}

/** Stripes over the pixels that the file lacks. */
export function drawMissing(context: CanvasRenderingContext2D, picture: Picture, { zoom, left, top }: Transform): void {
  const { width, height } = picture.layout;
  picture.info.coverage.forEach(({ rows, columns }, component) => {
    if (rows === height) return;
    // Where only chroma is missing, the luma shows through.
    context.globalAlpha = component === 0 ? 1 : 0.3;
    context.fillStyle = context.createPattern((stripes ??= stripesImage()), 'repeat') ?? 'purple';
    context.beginPath();
    context.rect(left + columns * zoom, top + rows * zoom, (width - columns) * zoom, zoom);
    context.rect(left, top + (rows + 1) * zoom, width * zoom, (height - rows - 1) * zoom);
    context.fill();
  });
}
