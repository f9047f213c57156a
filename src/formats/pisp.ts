import { littleEndianRun, type Packing } from './packing';

/** Not stored in the file: it is what libcamera programs and what Raspberry Pi's decoders assume. */
const OFFSET = 2048;

function withOffset(scaled: number): number {
  return Math.min(0xffff, scaled + OFFSET);
}

function scale(mode: number, level: number): number {
  if (mode === 0) return Math.max(16 * level, 32 * (level - 160));
  return mode === 3 ? Math.max(256 * level, 512 * (level - 47)) : 32 * 2 ** mode * level;
}

/** Writes a word's four samples to every second place from `at`. */
function decodeWord(word: number, samples: Uint16Array, at: number): void {
  const mode = word & 3;
  let q0: number, q1: number, q2: number, q3: number;
  if (mode === 3) {
    const first = (word >> 2) & 0x7fff;
    const second = word >>> 17;
    q0 = 16 * Math.floor((first >> 8) / 11) + (first & 15);
    q1 = (first >> 4) % 176;
    q2 = 16 * Math.floor((second >> 8) / 11) + (second & 15);
    q3 = (second >> 4) % 176;
  } else {
    const least = (word >> 2) & 511;
    const difference = (word >> 11) & 127;
    const nearTop = mode === 2 && least >= 384;
    q1 = nearTop ? least : least + Math.max(0, 64 - difference);
    q2 = nearTop ? 384 + difference : least + Math.max(0, difference - 64);
    const baseCap = mode === 2 ? 384 : 1024;
    q0 = Math.min(baseCap, Math.max(0, q1 - 64)) + ((word >> 18) & 127);
    q3 = Math.min(baseCap, Math.max(0, q2 - 64)) + (word >>> 25);
  }
  samples[at] = withOffset(scale(mode, q0));
  samples[at + 2] = withOffset(scale(mode, q1));
  samples[at + 4] = withOffset(scale(mode, q2));
  samples[at + 6] = withOffset(scale(mode, q3));
}

/** Eight pixels in two 32-bit words: the even pixels in the first and the odd ones in the second. */
export const PISP_MODE_1: Packing = {
  bytes: 8,
  samples: Array.from({ length: 8 }, (_, pixel) => littleEndianRun(32 * (pixel & 1), 32)),
  decompress(bytes, start, groups, samples) {
    for (let word = 0, at = start; word < 2 * groups; word++, at += 4) {
      const value = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
      decodeWord(value, samples, 8 * (word >> 1) + (word & 1));
    }
  },
};

const COMPANDING_SEGMENTS = [
  { below: 16, step: 16, zero: 0 },
  { below: 24, step: 32, zero: 8 },
  { below: 48, step: 64, zero: 16 },
  { below: 96, step: 128, zero: 32 },
  { below: 192, step: 256, zero: 64 },
  { below: 256, step: 512, zero: 128 },
];

const EXPANDED = Uint16Array.from({ length: 256 }, (_, code) => {
  const [{ step, zero }] = COMPANDING_SEGMENTS.filter(({ below }) => code < below);
  return withOffset(step * (code - zero));
});

/** One companded byte a pixel. */
export const PISP_MODE_2: Packing = {
  bytes: 1,
  samples: [littleEndianRun(0, 8)],
  decompress(bytes, start, groups, samples) {
    for (let index = 0; index < groups; index++) samples[index] = EXPANDED[bytes[start + index]];
  },
};
