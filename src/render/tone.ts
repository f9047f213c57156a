import { type Layout, linearRange } from '../layout/layout';
import type { MarkLook } from './marks';

/** How raw values become screen levels. */
export interface Tone {
  /** The values shown as black and as white: linear ones, where the layout decompands. */
  black: number;
  white: number;
  /** Applied after white balance and clipping. */
  gain: number;
  /** White balance: the gains of red and blue against green. */
  red: number;
  blue: number;
  /** Whether to encode with the sRGB curve. */
  gamma: boolean;
  /** In place of the sRGB curve: a logarithmic one over this many stops. */
  log?: number;
  /** By letter, gains that balance a mosaic which lacks red, green or blue. */
  filters?: Partial<Record<string, number>>;
  /** The share of white that is shown as black, after white balance. No one black level does that in all channels. */
  haze?: number;
}

export const TONES = ['auto', 'none', 'log'] as const;

export const DEMOSAICS = ['bilinear', 'best'] as const;

export const COLOUR_MAPS = ['viridis', 'inferno', 'turbo'] as const;
export type ColourMap = (typeof COLOUR_MAPS)[number];

export interface Look {
  /** `colour`, `mosaic`, `grey` or the name of a channel. */
  view: string;
  tone: Tone;
  /** Default: bilinear. */
  demosaic?: (typeof DEMOSAICS)[number];
  /** Set when pixels are smaller than the screen's. The mosaic's pattern is then blended, to avoid moiré. */
  blended?: boolean;
  /** For a view that is grey. */
  colourMap?: ColourMap;
  /** For a mosaic's colour view: see colour-matrix.ts. */
  colourMatrix?: number[];
  marks?: MarkLook;
}

export function isBalanced(view: string): boolean {
  return view === 'colour' || view === 'mosaic';
}

export const LINEAR_MAX = 0xffff;

export function clampLinear(value: number): number {
  return value < 0 ? 0 : value > LINEAR_MAX ? LINEAR_MAX : value;
}

/** Only scales a layout's range, or that of an unsigned depth, to 8 bits. */
export function plainTone(of: Layout | number): Tone {
  const [black, white] = typeof of === 'number' ? [0, 2 ** of - 1] : linearRange(of);
  return { black, white, gain: 1, red: 1, blue: 1, gamma: false };
}

/** The white-balance gain of the filter with this letter. */
export function filterGain({ red, blue, filters }: Pick<Tone, 'red' | 'blue' | 'filters'>, letter: string): number {
  return (filters?.[letter] ?? 1) * (letter === 'R' ? red : letter === 'B' ? blue : 1);
}

/** For R, Gr, Gb and B. The least is 1, so that every clipped channel reaches white and highlights stay neutral. */
export function channelGains({ red, blue }: Tone): number[] {
  const least = Math.min(red, 1, blue);
  return [red / least, 1 / least, 1 / least, blue / least];
}

export function srgbDecode(encoded: number): number {
  return encoded <= 0.04045 ? encoded / 12.92 : ((encoded + 0.055) / 1.055) ** 2.4;
}

/** The log curve, from a share of white to a share of the screen's levels. */
export function logShare(share: number, stops: number): number {
  return Math.log1p(share * 2 ** stops) / Math.log1p(2 ** stops);
}

/** The share of white that the curve draws at this share of the screen's levels, before gain and haze. */
export function shareShownAt({ gamma, log }: Pick<Tone, 'gamma' | 'log'>, level: number): number {
  return log !== undefined ? Math.expm1(level * Math.log1p(2 ** log)) / 2 ** log : gamma ? srgbDecode(level) : level;
}

let lastCurve: { key: string; levels: Uint8Array } | undefined;

/** The screen level of each linear value from 0 to LINEAR_MAX. */
export function screenLevels({ gain, gamma, log, haze = 0 }: Tone): Uint8Array {
  const key = [gain, gamma, log, haze].join();
  if (lastCurve?.key === key) return lastCurve.levels;
  const levels = new Uint8Array(LINEAR_MAX + 1);
  // From where each level ends, which takes 255 powers rather than 65,536.
  for (let level = 0, from = 0; level <= 255; level++) {
    const edge = (level + 0.5) / 255;
    const linear = haze + ((1 - haze) * shareShownAt({ gamma, log }, edge)) / gain;
    const to = level === 255 ? levels.length : Math.ceil(linear * LINEAR_MAX);
    levels.fill(level, from, to);
    from = to;
  }
  lastCurve = { key, levels };
  return levels;
}
