import { BAYER_CHANNELS } from '../formats/cfa';
import type { Layout } from '../layout/layout';
import { DIRECTIONAL_APRON, type Tile, tileIndex } from '../layout/tile';
import { Workspace } from '../simd/workspace';
import { type Primaries, rawPicture } from './bayer';
import { colourPicture } from './colour';
import { paintMarks } from './marks';
import { type Look, screenLevels } from './tone';

export function viewsOf(layout: Layout): string[] {
  if (!layout.raw) return ['colour', ...layout.components.map(({ name }) => name)];
  return layout.bayer ? ['colour', 'mosaic', 'grey', ...BAYER_CHANNELS] : ['grey'];
}

/** The apron that full-size tiles need for a look, where the usual one will not do. */
export function apronFor(layout: Layout, { view, demosaic }: Pick<Look, 'view' | 'demosaic'>): number | undefined {
  return layout.bayer && view === 'colour' && demosaic === 'best' ? DIRECTIONAL_APRON : undefined;
}

/** Developing never waits, so one workspace serves every caller. The table of levels stays in it between calls. */
let shared: { workspace: Workspace; levels?: Uint8Array } | undefined;

/**
 * The screen picture of a tile's own pixels, as RGB or RGBA. The view and every export go through here.
 * The bytes are good until the next call.
 */
export function develop(tile: Tile, layout: Layout, look: Look, channels: 3 | 4 = 4): Uint8Array {
  const { workspace } = (shared ??= { workspace: new Workspace() });
  workspace.freeAll();
  const levels = screenLevels(look.tone);
  const levelsAt = workspace.allocate(levels.length);
  if (shared.levels !== levels) workspace.bytes(levelsAt, levels.length).set((shared.levels = levels));

  const rowBytes = channels * tile.width;
  const target = workspace.allocate(rowBytes * tile.height);
  const room = [0, 1, 2].map(() => workspace.allocate(2 * tile.planes[0].length)) as Primaries;
  const [red, green, blue] = (layout.raw ? rawPicture : colourPicture)(workspace, tile, layout, look, room);
  for (let y = 0; y < tile.height; y++) {
    const start = 2 * tileIndex(tile, 0, y);
    const row = [red + start, green + start, blue + start, tile.width];
    if (look.tone.gamma || look.tone.gain !== 1)
      workspace.kernels.encode(...row, levelsAt, target + y * rowBytes, channels);
    else workspace.kernels.encodeStraight(...row, target + y * rowBytes, channels);
  }
  const pixels = workspace.bytes(target, rowBytes * tile.height);
  if (look.marks) paintMarks({ pixels, channels }, tile, look.marks, look.blended);
  return pixels;
}
