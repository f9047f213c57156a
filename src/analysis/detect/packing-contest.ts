import { breathe, type ByteSource } from '../../decode/byte-source';
import { mean, scattered } from '../../numbers';
import { codeLength } from '../information';
import { bitLength, lowZeros } from '../word-bits';
import { CONTAINERS, type Container } from './containers';
import { STRIP_ROWS } from './strips';

export interface Entrant {
  container: Container;
  /** What the file would compress to, in bits a byte, if read this way. */
  cost: number;
}

/** Beyond this, a whole idle byte would make the two byte orders tie. */
const MOST_SHIFT = 6;
const PATCHES = 40;
const FLAT_RUN = 6;
const PATCH_BYTES = 256;
/** Bits that each PiSP quantiser drops. */
const PISP_STEP_BITS = [4, 6, 7, 8];

interface Patch {
  above: Uint16Array;
  row: Uint16Array;
  /** For compressed data, the bits that each sample lacks. */
  lacking?: Uint8Array;
}

function patchesOf(strips: Uint8Array[], container: Container): Patch[] {
  const { groupBytes, groupSamples, unpack } = container;
  const stride = strips[0].length / STRIP_ROWS;
  const length = Math.min(PATCH_BYTES, stride);
  const groups = Math.floor(length / groupBytes);
  const pool = new Uint16Array(2 * PATCHES * groups * groupSamples);
  return Array.from({ length: PATCHES }, (_, index) => {
    const strip = strips[Math.floor((index * strips.length) / PATCHES)];
    const start = (index % 2) * stride + groupBytes * Math.floor((scattered(index) * (stride - length)) / groupBytes);
    const [above, row] = [0, 1].map(half =>
      pool.subarray((2 * index + half) * groups * groupSamples).subarray(0, groups * groupSamples),
    );
    unpack(strip, start, groups, above);
    unpack(strip, start + 2 * stride, groups, row);
    if (container.packing !== 'pisp1') return { above, row };
    const lacking = new Uint8Array(row.length).map(
      (_bits, x) => PISP_STEP_BITS[strip[start + 2 * stride + (x & ~7) + 4 * (x & 1)] & 3],
    );
    return { above, row, lacking };
  });
}

/** Low bits that nearly every sample leaves clear. Junk padding is among the samples, so some may not. */
function idleLowBits(patches: Patch[]): number {
  const counts = new Uint32Array(17);
  let total = 0;
  for (const { row } of patches) {
    for (let x = 0; x < row.length >> 1; x++) {
      if (row[x] === 0) continue;
      counts[lowZeros(row[x])]++;
      total++;
    }
  }
  let bits = 0;
  for (let set = counts[0]; bits < MOST_SHIFT && set < 0.1 * total; set += counts[bits]) bits++;
  return bits;
}

/**
 * Bits a sample, predicted from the left and from above. All samples share one code, so a reading that mixes quiet
 * high bytes with noisy low ones pays for it. Flat runs have a code of their own: with one for all, padding and
 * clipped areas would favour the readings that cut them into fewer samples.
 */
function residualBits(patches: Patch[], step: number, idle: number): number {
  const [busy, flat] = [new Uint32Array(19), new Uint32Array(19)];
  let total = 0;
  for (const { above, row, lacking } of patches) {
    for (let x = 4, zeros = FLAT_RUN; x < row.length; x++) {
      const residual = Math.abs(2 * row[x] - row[x - step] - above[x]);
      (zeros >= FLAT_RUN ? flat : busy)[bitLength(((residual >> (lacking ? lacking[x] : idle)) + 1) >> 1)]++;
      zeros = residual === 0 ? zeros + 1 : 0;
    }
    total += row.length - 4;
  }
  return (codeLength(busy) + codeLength(flat)) / total;
}

/** A container must not gain by ignoring bits: the spare ones at the top of a group cost in full unless they are clear. */
function spareBitsUsed(strips: Uint8Array[], { groupBytes, groupSamples, depth }: Container): number {
  const spare = 8 * groupBytes - groupSamples * depth;
  if (spare <= 0) return 0;
  return spare * mean(strips.map(strip => Number(strip[2 * groupBytes - 1] >> (8 - spare) !== 0)));
}

/** Every container, cheapest first. The true one makes neighbouring pixels agree, which makes them cheap to code. */
export async function rankContainers(
  source: ByteSource,
  strips: Uint8Array[],
  handicapOf: (container: Container) => number,
): Promise<Entrant[]> {
  const entrants: Entrant[] = [];
  for (const container of CONTAINERS) {
    const patches = patchesOf(strips, container);
    const idle = idleLowBits(patches);
    const bits = Math.min(...container.steps.map(step => residualBits(patches, step, idle)));
    const groupBits = (bits + 1e-3) * container.groupSamples + spareBitsUsed(strips, container);
    entrants.push({ container, cost: (handicapOf(container) * groupBits) / container.groupBytes });
    await breathe(source);
  }
  return entrants.sort((a, b) => a.cost - b.cost);
}
