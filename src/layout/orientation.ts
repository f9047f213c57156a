import type { Point, Size } from './rect';

export const ROTATIONS = [0, 90, 180, 270] as const;

/** How a picture is shown. It is mirrored left to right first, and then turned clockwise by `rotate` degrees. */
export interface Orientation {
  rotate: (typeof ROTATIONS)[number];
  mirror: boolean;
}

export const UPRIGHT: Orientation = { rotate: 0, mirror: false };

/** The steps in the buffer that one pixel to the right, and one down, in the shown picture take. */
export function bufferSteps({ rotate, mirror }: Orientation): { right: Point; down: Point } {
  const [cos, sin] = { 0: [1, 0], 90: [0, 1], 180: [-1, 0], 270: [0, -1] }[rotate];
  const flip = mirror ? -1 : 1;
  return { right: { x: flip * cos, y: -sin }, down: { x: flip * sin, y: cos } };
}

export function isSideways({ rotate }: Orientation): boolean {
  return rotate % 180 !== 0;
}

export function shownSize({ width, height }: Size, orientation: Orientation): Size {
  return isSideways(orientation) ? { width: height, height: width } : { width, height };
}

/** The number that TIFF and Exif have for it. */
export function tiffOrientation({ rotate, mirror }: Orientation): number {
  return (mirror ? [2, 7, 4, 5] : [1, 6, 3, 8])[rotate / 90];
}
