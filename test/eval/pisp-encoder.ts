// Writes PiSP mode 1, using the finest of the four quantisers that holds a word's four samples.

const OFFSET = 2048;

function levelOf(mode: number, sample: number): number {
  const value = Math.max(0, sample - OFFSET);
  if (mode === 0) return Math.round(Math.min(value / 16, value / 32 + 160));
  if (mode === 3) return Math.min(175, Math.round(Math.min(value / 256, value / 512 + 47)));
  return Math.round(value / (32 << mode));
}

function packPair(first: number, second: number): number {
  return ((176 * (first >> 4) + second) << 4) | (first & 15);
}

function encodeWord(s0: number, s1: number, s2: number, s3: number): number {
  for (let mode = 0; mode < 3; mode++) {
    const q1 = levelOf(mode, s1);
    const q2 = levelOf(mode, s2);
    const nearTop = mode === 2 && Math.min(q1, q2) >= 384;
    const least = nearTop ? q1 : Math.min(q1, q2);
    const difference = nearTop ? q2 - 384 : q2 - q1 + 64;
    const cap = mode === 2 ? 384 : 1024;
    const before = levelOf(mode, s0) - Math.min(cap, Math.max(0, q1 - 64));
    const after = levelOf(mode, s3) - Math.min(cap, Math.max(0, q2 - 64));
    if (least < 512 && (difference | before | after) >>> 7 === 0) {
      return mode | (least << 2) | (difference << 11) | (before << 18) | (after << 25);
    }
  }
  return 3 | (packPair(levelOf(3, s0), levelOf(3, s1)) << 2) | (packPair(levelOf(3, s2), levelOf(3, s3)) << 17);
}

export function encodePispRow(samples: Uint16Array, row: Uint8Array): void {
  const view = new DataView(row.buffer, row.byteOffset);
  const at = (x: number) => samples[Math.min(x, samples.length - 1)];
  for (let word = 0; word < 2 * Math.ceil(samples.length / 8); word++) {
    const x = 8 * (word >> 1) + (word & 1);
    view.setInt32(4 * word, encodeWord(at(x), at(x + 2), at(x + 4), at(x + 6)), true);
  }
}
