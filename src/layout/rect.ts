export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** In picture pixels. */
export type Rect = Point & Size;

/** The part of `rect` inside a picture of this size; without `rect`, all of it. It may be empty. */
export function clipRect(rect: Rect | undefined, size: Size): Rect {
  const { x, y, width, height } = rect ?? { x: 0, y: 0, ...size };
  return {
    x,
    y,
    width: Math.max(0, Math.min(width, size.width - x)),
    height: Math.max(0, Math.min(height, size.height - y)),
  };
}
