import type { Rgba } from './develop';

/** What a tile's marks mean, and so how they are drawn. */
export type MarkLook = { kind: 'bit' } | { kind: 'clipping' };

const CLIPPED = [255, 0, 48];

export function paintMarks(rgba: Rgba, marks: Uint16Array, look: MarkLook): void {
  for (let at = 0, out = 0; at < marks.length; at++, out += 4) {
    if (look.kind === 'bit') rgba[out] = rgba[out + 1] = rgba[out + 2] = marks[at] >> 8;
    else if (marks[at] > 0) rgba.set(CLIPPED, out);
  }
}
