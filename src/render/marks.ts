/** Interleaved RGB or RGBA. */
interface Canvas {
  pixels: Uint8Array;
  channels: number;
}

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
function paintDifferences({ pixels, channels }: Canvas, marks: Uint16Array | undefined, gain: number): void {
  for (let at = 0, out = 0; out < pixels.length; at++, out += channels) {
    const heat = Math.min(1, ((marks?.[at] ?? 0) * gain) / 0xffff);
    const backdrop = pixels[out + 1] * BACKDROP_SHARE;
    pixels[out] = heat > 0 ? 255 : backdrop;
    pixels[out + 1] = heat > 0 ? Math.min(255, 510 * heat) : backdrop;
    pixels[out + 2] = heat > 0 ? Math.max(0, 510 * heat - 255) : backdrop;
  }
}

/** A coarse overview has no marks. `blended` says that the tile's pixels are smaller than the screen's. */
export function paintMarks(
  canvas: Canvas,
  tile: { marks?: Uint16Array; width: number },
  look: MarkLook,
  blended = false,
): void {
  const { marks, width } = tile;
  const { pixels, channels } = canvas;
  if (look.kind === 'difference')
    return paintDifferences(canvas, marks && blended ? spread(marks, width) : marks, look.gain);
  for (let at = 0, out = 0; marks && at < marks.length; at++, out += channels) {
    if (look.kind === 'bit') pixels[out] = pixels[out + 1] = pixels[out + 2] = marks[at] >> 8;
    else if (marks[at] > 0) pixels.set(CLIPPED, out);
  }
}
