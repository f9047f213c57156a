// Gradient-based threshold-free demosaicing (Pekkucuksen and Altunbasak, 2010). It interpolates colour differences,
// trusting each of the four directions by how steady the difference is along it. A pass reads on from the end of one
// row into the next: what that gets wrong stays within the apron.

import { type BayerOrder, channelIndexAt, isGreenAt } from '../formats/cfa';
import { pitchOf, type Tile, tileIndex } from '../layout/tile';
import { times } from '../lists';
import type { Workspace } from '../simd/workspace';
import { allocatePrimaries, type LinearRows } from './linear-rows';

/** `mosaic` points to the tile's levelled samples, with an apron of DIRECTIONAL_APRON. */
export function directionalRows(workspace: Workspace, tile: Tile, order: BayerOrder, mosaic: number): LinearRows {
  const { kernels } = workspace;
  const [pitch, { length }] = [pitchOf(tile), tile.planes[0]];
  const [across, down, sums, trustAcross, trustDown, own] = times(6, () => workspace.allocate(4 * length));
  /** Each pass leaves out more rows at the top and bottom, and is told a row's offset in a float plane. */
  const pass = (margin: number, kernel: (at: number, y: number) => void): void => {
    for (let y = margin; y < length / pitch - margin; y++) kernel(4 * y * pitch, y);
  };

  for (const [differences, trust, step] of [
    [across, trustAcross, 1],
    [down, trustDown, pitch],
  ]) {
    pass(2, (at, y) =>
      kernels.colourDifferences(mosaic + at / 2, differences + at, pitch, step, isGreenAt(order, 0, y) ? 1 : -1),
    );
    pass(3, at => kernels.changeSums(differences + at, sums + at, pitch, step));
    pass(5, at => kernels.trusts(sums + at, trust + at, pitch, pitch));
  }
  pass(7, at =>
    kernels.ownDifferences(across + at, down + at, trustAcross + at, trustDown + at, own + at, pitch, pitch),
  );
  const opposite = sums;
  pass(10, at => kernels.oppositeDifferences(own + at, opposite + at, pitch, pitch));

  const row = allocatePrimaries(workspace, tile.width);
  const [red, green, blue] = row;
  return y => {
    const at = tileIndex(tile, 0, y);
    const [ofRow, ofOthers] = channelIndexAt(order, 0, y) < 2 ? [red, blue] : [blue, red];
    const planes = [mosaic + 2 * at, own + 4 * at, opposite + 4 * at];
    kernels.directionalColours(...planes, tile.width, pitch, Number(isGreenAt(order, 0, y)), ofRow, green, ofOthers);
    return row;
  };
}
