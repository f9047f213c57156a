import { BAYER_CHANNELS, channelIndexAt, type BayerOrder } from '../formats/cfa';
import { depthOf, type Layout } from '../layout/layout';
import { apronOf, DIRECTIONAL_APRON, pitchOf, tileIndex, type Tile } from '../layout/tile';
import type { Workspace } from '../simd/workspace';
import { demosaicDirectional } from './directional';
import { channelGains, LINEAR_MAX, type Look, type Tone } from './tone';

/** Pointers to linear red, green and blue, each laid out as a plane of the tile. */
export type Primaries = [red: number, green: number, blue: number];

const UNBALANCED = [1, 1, 1, 1];

/** A tile's mosaic in a workspace. */
interface Mosaic {
  workspace: Workspace;
  tile: Tile;
  order: BayerOrder;
  at: number;
}

/** Clips before interpolation, which keeps coloured fringes off highlights. */
function level({ workspace, tile, order, at }: Mosaic, depth: number, tone: Tone, gains: number[]): void {
  const [samples] = tile.planes;
  const unit = 2 ** (16 - depth);
  const black = Math.max(0, Math.min(0xffff, Math.round(tone.black * unit)));
  const slope = LINEAR_MAX / Math.max(1, tone.white * unit - black);
  // The kernel multiplies in 16 bits: the shift is the largest that leaves the multipliers room.
  const shift = Math.max(1, Math.min(16, Math.floor(Math.log2(0xffff / (slope * Math.max(...gains))))));
  const multipliers = gains.map(gain => Math.min(0xffff, Math.ceil(slope * gain * 2 ** shift)));
  const pitch = pitchOf(tile);
  // Row by row, since the kernel's overrun would otherwise level the start of the next row twice.
  for (let y = 0; y * pitch < samples.length; y++) {
    const row = at + 2 * y * pitch;
    workspace.words(row, pitch).set(samples.subarray(y * pitch, (y + 1) * pitch));
    workspace.kernels.level(
      row,
      pitch,
      black,
      multipliers[channelIndexAt(order, 0, y)],
      multipliers[channelIndexAt(order, 1, y)],
      shift,
    );
  }
}

function demosaic(mosaic: Mosaic, primaries: Primaries, method: Look['demosaic']): void {
  const { workspace, tile, order, at } = mosaic;
  if (method === 'best' && tile.factor === 1 && apronOf(tile) >= DIRECTIONAL_APRON) {
    const [samples, ...planes] = [at, ...primaries].map(plane => workspace.words(plane, tile.planes[0].length));
    return demosaicDirectional(samples, pitchOf(tile), order, planes);
  }
  const { demosaicBilinear, demosaicCorrected } = workspace.kernels;
  const kernel = tile.factor > 1 ? demosaicCorrected : demosaicBilinear;
  const [red, green, blue] = primaries;
  for (let y = 0; y < tile.height; y++) {
    const start = 2 * tileIndex(tile, 0, y);
    const first = channelIndexAt(order, 0, y);
    const [own, other] = first < 2 ? [red, blue] : [blue, red];
    kernel(
      at + start,
      2 * pitchOf(tile),
      tile.width,
      Number(first === 1 || first === 2),
      own + start,
      green + start,
      other + start,
    );
  }
}

function tint({ workspace, tile, order, at }: Mosaic, primaries: Primaries): void {
  const [samples, ...planes] = [at, ...primaries].map(plane => workspace.words(plane, tile.planes[0].length));
  for (const plane of planes) plane.fill(0);
  for (let y = 0; y < tile.height; y++) {
    for (let parity = 0; parity < 2; parity++) {
      const plane = planes[(channelIndexAt(order, parity, y) + 1) >> 1];
      for (let index = tileIndex(tile, parity, y), end = tileIndex(tile, tile.width, y); index < end; index += 2)
        plane[index] = samples[index];
    }
  }
}

/** The sample at `site` (0 to 3, row by row) of each 2x2 cell fills its cell. */
function fillCells({ workspace, tile, at }: Mosaic, site: number): void {
  const samples = workspace.words(at, tile.planes[0].length);
  const pitch = pitchOf(tile);
  const from = (site & 1) + (site >> 1) * pitch;
  for (let y = 0; y < tile.height; y += 2) {
    for (let index = tileIndex(tile, 0, y), end = index + tile.width; index < end; index += 2) {
      samples[index] = samples[index + 1] = samples[index + pitch] = samples[index + pitch + 1] = samples[index + from];
    }
  }
}

/** What the eye makes of a mosaic from afar: a quarter red, half green and a quarter blue. */
function blend({ workspace, tile, at }: Mosaic, primaries: Primaries, asGrey: boolean): Primaries {
  const { mix } = workspace.kernels;
  const count = tile.planes[0].length;
  const shares = [0.25, 0.5, 0.25];
  if (asGrey) mix(...primaries, at, count, ...shares, 0.5);
  else primaries.forEach((plane, index) => mix(plane, plane, plane, plane, count, shares[index], 0, 0, 0.5));
  return asGrey ? [at, at, at] : primaries;
}

/** The linear picture of a Bayer or grey tile. `primaries` is room for it; what is returned may point elsewhere. */
export function rawPicture(
  workspace: Workspace,
  tile: Tile,
  layout: Layout,
  look: Look,
  primaries: Primaries,
): Primaries {
  const { view, tone } = look;
  const mosaic = { workspace, tile, order: layout.bayer ?? 'RGGB', at: workspace.allocate(2 * tile.planes[0].length) };
  level(mosaic, depthOf(layout), tone, view === 'colour' || view === 'mosaic' ? channelGains(tone) : UNBALANCED);
  const blended = layout.bayer && look.blended && (view === 'mosaic' || view === 'grey');
  if (view === 'colour' || blended) demosaic(mosaic, primaries, blended ? 'bilinear' : look.demosaic);
  else if (view === 'mosaic') tint(mosaic, primaries);
  if (blended) return blend(mosaic, primaries, view === 'grey');
  if (view === 'colour' || view === 'mosaic') return primaries;
  const site = [0, 1, 2, 3].find(index => BAYER_CHANNELS[channelIndexAt(mosaic.order, index, index >> 1)] === view);
  if (site !== undefined) fillCells(mosaic, site);
  return [mosaic.at, mosaic.at, mosaic.at];
}
