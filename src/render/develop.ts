import { BAYER_CHANNELS, channelIndexAt, type BayerOrder } from '../formats/cfa';
import type { Layout } from '../layout/layout';
import { APRON, tileIndex, type Tile } from '../layout/tile';
import { colourPicture } from './colour';
import { demosaicBilinear, demosaicCorrected } from './demosaic';
import { paintMarks, type MarkLook } from './marks';
import { channelGains, clampLinear, LINEAR_MAX, screenLevels, type Tone } from './tone';

export interface Look {
  /** `colour`, `mosaic`, `grey` or the name of a channel. */
  view: string;
  tone: Tone;
  /** Set when pixels are smaller than the screen's: the mosaic's pattern is blended, or it would beat with the screen. */
  blended?: boolean;
  marks?: MarkLook;
}

export type Rgba = Uint8ClampedArray<ArrayBuffer>;

const UNBALANCED = [1, 1, 1, 1];

export function viewsOf(layout: Layout): string[] {
  if (!layout.raw) return ['colour', ...layout.components.map(({ name }) => name)];
  return layout.bayer ? ['colour', 'mosaic', 'grey', ...BAYER_CHANNELS] : ['grey'];
}

/** The screen picture of a tile's own pixels. The view and every export go through here. */
export function develop(tile: Tile, layout: Layout, look: Look): Rgba {
  const rgb = layout.raw ? linearPicture(tile, layout, look) : colourPicture(tile, layout, look.view, look.tone);
  const levels = screenLevels(look.tone);
  const rgba = new Uint8ClampedArray(4 * tile.width * tile.height);
  for (let at = 0, out = 0; at < rgb.length; at += 3, out += 4) {
    rgba[out] = levels[rgb[at]];
    rgba[out + 1] = levels[rgb[at + 1]];
    rgba[out + 2] = levels[rgb[at + 2]];
    rgba[out + 3] = 255;
  }
  if (look.marks) paintMarks(rgba, tile, look.marks, look.blended);
  return rgba;
}

function linearPicture(tile: Tile, layout: Layout, { view, tone, blended }: Look): Uint16Array {
  const order = layout.bayer ?? 'RGGB';
  const gains = view === 'colour' || view === 'mosaic' ? channelGains(tone) : UNBALANCED;
  const mosaic = levelled(tile, layout.components[0].depth, order, tone, gains);
  const demosaic = tile.factor > 1 ? demosaicCorrected : demosaicBilinear;
  if (view === 'colour') return demosaic(mosaic, tile, order);
  if (layout.bayer && blended && (view === 'mosaic' || view === 'grey')) {
    return blend(demosaic(mosaic, tile, order), view === 'grey');
  }
  if (view === 'mosaic') return tinted(mosaic, tile, order);
  const site = [0, 1, 2, 3].find(index => BAYER_CHANNELS[channelIndexAt(order, index, index >> 1)] === view);
  return grey(mosaic, tile, site);
}

/** Clips before interpolation, which keeps coloured fringes off highlights. */
function levelled(tile: Tile, depth: number, order: BayerOrder, tone: Tone, gains: number[]): Uint16Array {
  const [samples] = tile.planes;
  const unit = 2 ** (16 - depth);
  const black = tone.black * unit;
  const slope = LINEAR_MAX / (Math.max(1e-3, tone.white - tone.black) * unit);
  const pitch = tile.width + 2 * APRON;
  const linear = new Uint16Array(samples.length);
  for (let y = 0; y < tile.height + 2 * APRON; y++) {
    for (let parity = 0; parity < 2; parity++) {
      const scale = slope * gains[channelIndexAt(order, parity, y)];
      for (let at = y * pitch + parity, end = (y + 1) * pitch; at < end; at += 2) {
        linear[at] = clampLinear((samples[at] - black) * scale + 0.5);
      }
    }
  }
  return linear;
}

function tinted(mosaic: Uint16Array, tile: Tile, order: BayerOrder): Uint16Array {
  const rgb = new Uint16Array(3 * tile.width * tile.height);
  for (let y = 0, out = 0; y < tile.height; y++) {
    const primaries = [0, 1].map(x => (channelIndexAt(order, x, y) + 1) >> 1);
    const start = tileIndex(tile, 0, y);
    for (let x = 0; x < tile.width; x++, out += 3) rgb[out + primaries[x & 1]] = mosaic[start + x];
  }
  return rgb;
}

/** With a `site` (0 to 3, row by row), that sample of each 2x2 cell fills its cell. */
function grey(mosaic: Uint16Array, tile: Tile, site?: number): Uint16Array {
  const rgb = new Uint16Array(3 * tile.width * tile.height);
  const keep = site === undefined ? ~0 : ~1;
  const siteX = (site ?? 0) & 1;
  for (let y = 0, out = 0; y < tile.height; y++) {
    const start = tileIndex(tile, siteX, (y & keep) + ((site ?? 0) >> 1));
    for (let x = 0; x < tile.width; x++, out += 3) rgb[out] = rgb[out + 1] = rgb[out + 2] = mosaic[start + (x & keep)];
  }
  return rgb;
}

/** What the eye makes of a mosaic from afar: a quarter red, half green and a quarter blue. */
function blend(rgb: Uint16Array, asGrey: boolean): Uint16Array {
  for (let at = 0; at < rgb.length; at += 3) {
    if (asGrey) {
      rgb[at] = rgb[at + 1] = rgb[at + 2] = (rgb[at] + 2 * rgb[at + 1] + rgb[at + 2]) >> 2;
    } else {
      rgb[at] >>= 2;
      rgb[at + 1] >>= 1;
      rgb[at + 2] >>= 2;
    }
  }
  return rgb;
}
