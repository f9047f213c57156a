import { BAYER_CHANNELS, BAYER_ORDERS, type BayerOrder, channelIndexAt, isGreenAt } from '../formats/cfa';
import { depthOf, isWideLayout, type Layout } from '../layout/layout';
import { apronOf, DIRECTIONAL_APRON, pitchOf, type Tile, tileIndex } from '../layout/tile';
import { times } from '../lists';
import type { Workspace } from '../simd/workspace';
import { directionalRows } from './directional';
import { allocatePrimaries, type LinearRows, loadLevelled, loadPlane, rowsOfPlanes } from './linear-rows';
import { channelGains, clampLinear, isBalanced, LINEAR_MAX, type Look } from './tone';

const UNBALANCED = [1, 1, 1, 1];
/** The shares of red, green and blue in a Bayer mosaic, and so in its blend. */
const SHARES = [0.25, 0.5, 0.25];

/** A tile's levelled mosaic in a workspace. */
interface Levelled {
  workspace: Workspace;
  tile: Tile;
  order: BayerOrder;
  at: number;
}

/** The slopes of a row's even and odd samples, packed for the kernel. Fractions round up, so that white is reached. */
function slopeTerms(slopes: number[]): [whole: number, fraction: number, ceiling: number] {
  const packed = (term: (slope: number) => number): number =>
    clampLinear(term(slopes[0])) | (clampLinear(term(slopes[1])) << 16);
  return [
    packed(slope => slope),
    packed(slope => Math.min(0x7fff, Math.ceil((slope % 1) * 0x8000))),
    packed(slope => LINEAR_MAX / slope),
  ];
}

/** Clips before interpolation, which keeps coloured fringes off highlights. */
function levelled(workspace: Workspace, tile: Tile, layout: Layout, look: Look): Levelled {
  const { view, tone } = look;
  const order = layout.bayer ?? 'RGGB';
  // The 16-bit kernel subtracts black as an unsigned number.
  if (isWideLayout(layout) || tone.black < 0)
    return { workspace, tile, order, at: loadLevelled(workspace, tile, layout, 0, look) };
  const unit = 2 ** (16 - depthOf(layout));
  const black = clampLinear(Math.round(tone.black * unit));
  const slope = LINEAR_MAX / Math.max(1, tone.white * unit - black);
  const gains = isBalanced(view) ? channelGains(tone) : UNBALANCED;
  const terms = [0, 1].map(y => slopeTerms([0, 1].map(x => slope * gains[channelIndexAt(order, x, y)])));
  const at = loadPlane(workspace, tile.planes[0]);
  const pitch = pitchOf(tile);
  for (let y = 0; y * pitch < tile.planes[0].length; y++)
    workspace.kernels.level(at + 2 * y * pitch, pitch, black, ...terms[y & 1]);
  return { workspace, tile, order, at };
}

/** Samples from the corner of a 2x2 cell to one of its channels. */
function offsetInCell({ tile, order }: Levelled, channel: number): number {
  const site = BAYER_ORDERS.indexOf(order) ^ channel;
  return (site & 1) + (site >> 1) * pitchOf(tile);
}

/** Fills each 2x2 cell with the colour of its own four samples. */
function cellColours(mosaic: Levelled, samples: Uint16Array, [red, green, blue]: Uint16Array[]): void {
  const { tile } = mosaic;
  const [toR, toGr, toGb, toB] = times(4, channel => offsetInCell(mosaic, channel));
  for (let y = 0; y < tile.height; y++) {
    const [row, cells] = [tileIndex(tile, 0, y), tileIndex(tile, 0, y & ~1)];
    for (let x = 0; x < tile.width; x++) {
      const cell = cells + (x & ~1);
      red[row + x] = samples[cell + toR];
      green[row + x] = (samples[cell + toGr] + samples[cell + toGb]) >> 1;
      blue[row + x] = samples[cell + toB];
    }
  }
}

function interpolated(mosaic: Levelled): LinearRows {
  const { workspace, tile, order, at } = mosaic;
  if (tile.picked) return fromPlanes(mosaic, (samples, planes) => cellColours(mosaic, samples, planes));
  const { demosaicBilinear, demosaicCorrected } = workspace.kernels;
  const kernel = tile.factor > 1 ? demosaicCorrected : demosaicBilinear;
  const row = allocatePrimaries(workspace, tile.width);
  const [red, green, blue] = row;
  return y => {
    const hasRed = channelIndexAt(order, 0, y) < 2;
    const start = at + 2 * tileIndex(tile, 0, y);
    const greenFirst = Number(isGreenAt(order, 0, y));
    kernel(start, 2 * pitchOf(tile), tile.width, greenFirst, hasRed ? red : blue, green, hasRed ? blue : red);
    return row;
  };
}

/** For the ways of colouring that work on whole planes. */
function fromPlanes(
  { workspace, tile, at }: Levelled,
  fill: (samples: Uint16Array, planes: Uint16Array[]) => void,
): LinearRows {
  const { length } = tile.planes[0];
  const primaries = allocatePrimaries(workspace, length);
  fill(
    workspace.words(at, length),
    primaries.map(plane => workspace.words(plane, length)),
  );
  return rowsOfPlanes(tile, primaries);
}

function tint({ tile, order }: Levelled, samples: Uint16Array, planes: Uint16Array[]): void {
  for (const plane of planes) plane.fill(0);
  for (let y = 0; y < tile.height; y++) {
    for (let parity = 0; parity < 2; parity++) {
      const plane = planes[(channelIndexAt(order, parity, y) + 1) >> 1];
      for (let index = tileIndex(tile, parity, y), end = tileIndex(tile, tile.width, y); index < end; index += 2)
        plane[index] = samples[index];
    }
  }
}

/** One channel's sample fills each 2x2 cell. */
function fillCells(mosaic: Levelled, channel: number): void {
  const { workspace, tile, at } = mosaic;
  const samples = workspace.words(at, tile.planes[0].length);
  const pitch = pitchOf(tile);
  const from = offsetInCell(mosaic, channel);
  for (let y = 0; y < tile.height; y += 2) {
    for (let index = tileIndex(tile, 0, y), end = index + tile.width; index < end; index += 2) {
      samples[index] = samples[index + 1] = samples[index + pitch] = samples[index + pitch + 1] = samples[index + from];
    }
  }
}

function blended(mosaic: Levelled, asGrey: boolean): LinearRows {
  const { mix } = mosaic.workspace.kernels;
  const { width } = mosaic.tile;
  const rowOf = interpolated(mosaic);
  return y => {
    const row = rowOf(y);
    const [grey] = row;
    if (asGrey) mix(...row, grey, width, ...SHARES, 0.5);
    else row.forEach((line, primary) => mix(line, line, line, line, width, SHARES[primary], 0, 0, 0.5));
    return asGrey ? [grey, grey, grey] : row;
  };
}

/** The linear picture of a Bayer or grey tile. */
export function rawRows(workspace: Workspace, tile: Tile, layout: Layout, look: Look): LinearRows {
  const { view } = look;
  const mosaic = levelled(workspace, tile, layout, look);
  const { order, at } = mosaic;
  if (view === 'colour') {
    if (look.demosaic !== 'best' || tile.factor > 1 || apronOf(tile) < DIRECTIONAL_APRON) return interpolated(mosaic);
    return directionalRows(workspace, tile, order, at);
  }
  if (layout.bayer && look.blended && (view === 'mosaic' || view === 'grey')) return blended(mosaic, view === 'grey');
  if (view === 'mosaic') return fromPlanes(mosaic, (samples, planes) => tint(mosaic, samples, planes));

  const channel = BAYER_CHANNELS.findIndex(name => name === view);
  if (channel >= 0) fillCells(mosaic, channel);
  return rowsOfPlanes(tile, [at, at, at]);
}
