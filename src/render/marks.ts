import type { Rgba } from './develop';

/** What a tile's marks mean, and so how they are drawn. */
export type MarkLook = { kind: 'bit' } | { kind: 'clipping' } | { kind: 'difference'; gain: number };

const CLIPPED = [255, 0, 48];
/** The picture stays behind the differences as a dim grey, to find one's way by. */
const BACKDROP_SHARE = 0.2;

/** Grows each mark by a pixel all round, so that scaling the tile down cannot fade a lone one. */
function spread(marks: Uint16Array, width: number): Uint16Array {
  const grown = marks.slice();
  marks.forEach((mark, at) => {
    if (mark === 0) return;
    const x = at % width;
    for (let row = at - x - width; row <= at - x + width; row += width) {
      for (let near = row + Math.max(0, x - 1); near <= row + Math.min(width - 1, x + 1); near++) {
        if (near >= 0 && near < marks.length && grown[near] < mark) grown[near] = mark;
      }
    }
  });
  return grown;
}

/** Any difference is at least red, and goes through yellow to white as it grows. */
function paintDifferences(rgba: Rgba, marks: Uint16Array | undefined, gain: number): void {
  for (let at = 0, out = 0; out < rgba.length; at++, out += 4) {
    const heat = ((marks?.[at] ?? 0) * gain) / 0xffff;
    const backdrop = rgba[out + 1] * BACKDROP_SHARE;
    rgba[out] = heat > 0 ? 255 : backdrop;
    rgba[out + 1] = heat > 0 ? 510 * heat : backdrop;
    rgba[out + 2] = heat > 0 ? 510 * heat - 255 : backdrop;
  }
}

/** A coarse overview has no marks. `blended` says that the tile's pixels are smaller than the screen's. */
export function paintMarks(
  rgba: Rgba,
  tile: { marks?: Uint16Array; width: number },
  look: MarkLook,
  blended = false,
): void {
  const { marks, width } = tile;
  if (look.kind === 'difference')
    return paintDifferences(rgba, marks && blended ? spread(marks, width) : marks, look.gain);
  marks?.forEach((mark, at) => {
    if (look.kind === 'bit') rgba.fill(mark >> 8, 4 * at, 4 * at + 3);
    else if (mark > 0) rgba.set(CLIPPED, 4 * at);
  });
}
