import { srgbDecode } from '../render/tone';

/** Linear light in red, green and blue; 1 is a perfect white. */
type Colour = readonly [number, number, number];

/** The sRGB values of the ColorChecker's patches, row by row. */
const PATCHES: Colour[][] = [
  [0x735244, 0xc29682, 0x627a9d, 0x576c43, 0x8580b1, 0x67bdaa],
  [0xd67e2c, 0x505ba6, 0xc15a63, 0x5e3c6c, 0x9dbc40, 0xe0a32e],
  [0x383d96, 0x469449, 0xaf363c, 0xe7c71f, 0xbb5695, 0x0885a1],
  [0xf3f3f2, 0xc8c8c8, 0xa0a0a0, 0x7a7a79, 0x555555, 0x343434],
].map(row => row.map(linearColour));
const BOARD = linearColour(0x161616);
const SURROUND = linearColour(0x303030);

// The scene is measured in cells, each a patch with its margin. The grey ramp lies below the patches.
const COLUMNS = 6;
const ROWS = 4;
const MARGIN = 0.06;
const RAMP_HEIGHT = 0.5;
/** How much of the frame the chart fills along its tighter side. */
const FILL = 0.88;

const BLACK_LEVEL = 256;
const WHITE_LEVEL = 4095;
/** Counts above black that a perfect white gives. Sensors are most sensitive to green. */
const RESPONSE: Colour = [1950, 3700, 2300];
/** Variance, in counts squared, of the read-out, and of the photons for each count of signal. */
const READ_VARIANCE = 4;
const SHOT_VARIANCE = 0.12;
/** Share of the light that the lens loses in the corners. */
const VIGNETTING = 0.15;

/** A colour chart as a 12-bit RGGB sensor would record it. The same size always gives the same samples. */
export function sampleChart(width: number, height: number): Uint16Array {
  const samples = new Uint16Array(width * height);
  const cellSize = FILL * Math.min(width / COLUMNS, height / (ROWS + RAMP_HEIGHT));
  const cornerSquared = (width / 2) ** 2 + (height / 2) ** 2;
  const noise = seededNoise();

  for (let y = 0; y < height; y++) {
    const dy = y + 0.5 - height / 2;
    for (let x = 0; x < width; x++) {
      const dx = x + 0.5 - width / 2;
      const channel = (x & 1) + (y & 1);
      const colour = sceneAt(dx / cellSize + COLUMNS / 2, dy / cellSize + (ROWS + RAMP_HEIGHT) / 2);
      const signal = colour[channel] * RESPONSE[channel] * (1 - (VIGNETTING * (dx * dx + dy * dy)) / cornerSquared);
      const value = BLACK_LEVEL + signal + noise() * Math.sqrt(READ_VARIANCE + SHOT_VARIANCE * signal);
      samples[y * width + x] = Math.min(WHITE_LEVEL, Math.round(value));
    }
  }
  return samples;
}

/** `u` and `v` count cells from the chart's top left corner. */
function sceneAt(u: number, v: number): Colour {
  const bottom = ROWS + RAMP_HEIGHT;
  if (!within(u, 0, COLUMNS, -MARGIN) || !within(v, 0, bottom, -MARGIN)) return SURROUND;
  if (within(u, 0, COLUMNS, MARGIN) && within(v, ROWS, bottom, MARGIN)) {
    const grey = srgbDecode((0.95 * u) / COLUMNS);
    return [grey, grey, grey];
  }
  const onPatch = u < COLUMNS && v < ROWS && within(u % 1, 0, 1, MARGIN) && within(v % 1, 0, 1, MARGIN);
  return onPatch ? PATCHES[Math.floor(v)][Math.floor(u)] : BOARD;
}

function within(value: number, start: number, end: number, inset: number): boolean {
  return value >= start + inset && value < end - inset;
}

function linearColour(srgb: number): Colour {
  return [srgbDecode((srgb >> 16) / 255), srgbDecode(((srgb >> 8) & 0xff) / 255), srgbDecode((srgb & 0xff) / 255)];
}

/** Roughly normal, with mean 0 and variance 1: the sum of the four bytes of a xorshift generator. */
function seededNoise(): () => number {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return ((state & 0xff) + ((state >>> 8) & 0xff) + ((state >>> 16) & 0xff) + (state >>> 24) - 510) / 147.8;
  };
}
