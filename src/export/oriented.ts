// A picture that is turned or mirrored is made from strips of the buffer, so that its memory does not grow either.

import { bufferSteps, isSideways, type Orientation, shownSize } from '../layout/orientation';
import type { Rect, Size } from '../layout/rect';
import { bands, type Progress } from './output';

/** The parts of the buffer that make the shown picture's bands of rows, from its top. Each starts on an even pixel. */
export function* stripsFor(size: Size, orientation: Orientation, progress?: Progress): Generator<Rect> {
  const shown = shownSize(size, orientation);
  const { down } = bufferSteps(orientation);
  const ranges = [...bands(shown.width, shown.height)];
  if (down.x + down.y < 0) ranges.reverse();
  for (const [index, [from, to]] of ranges.entries()) {
    progress?.(index / ranges.length);
    yield isSideways(orientation)
      ? { x: from, y: 0, width: to - from, height: size.height }
      : { x: 0, y: from, width: size.width, height: to - from };
  }
}

/** The RGB pixels of a strip, in the order in which they are shown. */
export function oriented(rgb: Uint8Array, strip: Size, orientation: Orientation): Uint8Array {
  if (orientation.rotate === 0 && !orientation.mirror) return rgb;
  const { width, height } = shownSize(strip, orientation);
  const { right, down } = bufferSteps(orientation);
  const [across, along] = [right, down].map(({ x, y }) => 3 * (x + y * strip.width));
  const corner = Math.max(0, -across) * (width - 1) + Math.max(0, -along) * (height - 1);
  const shown = new Uint8Array(rgb.length);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0, from = corner + y * along; x < width; x++, from += across) {
      shown[to++] = rgb[from];
      shown[to++] = rgb[from + 1];
      shown[to++] = rgb[from + 2];
    }
  }
  return shown;
}
