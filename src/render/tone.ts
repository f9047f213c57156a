/** How raw values become screen levels. */
export interface Tone {
  /** The raw values shown as black and as white. */
  black: number;
  white: number;
  /** Applied after white balance and clipping. */
  gain: number;
  /** White balance: the gains of red and blue against green. */
  red: number;
  blue: number;
  /** Whether to encode with the sRGB curve. */
  gamma: boolean;
}

export const LINEAR_MAX = 0xffff;

export function clampLinear(value: number): number {
  return value < 0 ? 0 : value > LINEAR_MAX ? LINEAR_MAX : value;
}

/** Only scales the depth to 8 bits. */
export function plainTone(depth: number): Tone {
  return { black: 0, white: 2 ** depth - 1, gain: 1, red: 1, blue: 1, gamma: false };
}

/** For R, Gr, Gb and B. The least is 1, so that every clipped channel reaches white and highlights stay neutral. */
export function channelGains({ red, blue }: Tone): number[] {
  const least = Math.min(red, 1, blue);
  return [red / least, 1 / least, 1 / least, blue / least];
}

function srgbEncode(linear: number): number {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
}

let lastCurve: { gain: number; gamma: boolean; levels: Uint8Array } | undefined;

/** The screen level of each linear value from 0 to LINEAR_MAX. */
export function screenLevels({ gain, gamma }: Tone): Uint8Array {
  if (lastCurve?.gain === gain && lastCurve.gamma === gamma) return lastCurve.levels;
  const levels = new Uint8Array(LINEAR_MAX + 1);
  for (let value = 0; value <= LINEAR_MAX; value++) {
    const linear = Math.min(1, (gain * value) / LINEAR_MAX);
    levels[value] = Math.round(255 * (gamma ? srgbEncode(linear) : linear));
  }
  lastCurve = { gain, gamma, levels };
  return levels;
}
