import type { Unpacker } from '../../formats/packing';
import { PACKINGS, type PackingName } from '../../formats/packings';
import { unpackerFor } from '../../decode/unpack';
import { packingOf } from '../storage';

/** A way to cut a row into numbers, before anything is known of their colours or of the bits used in a word. */
export interface Container {
  packing: PackingName;
  depth: number;
  /** For RGB 5-6-5, which is cut into three numbers a pixel. */
  fourcc?: string;
  label: string;
  groupBytes: number;
  groupSamples: number;
  unpack: Unpacker;
  /** The distances at which a sample may have a neighbour of its own colour. */
  steps: number[];
  /** Multiplies the cost, so that a rare packing must win clearly. */
  handicap: number;
}

function container(packing: PackingName, depth: number, handicap: number, steps = [2]): Container {
  const { label, aligned } = PACKINGS[packing];
  const built = packingOf({ packing, depth });
  return {
    packing,
    depth,
    label: packing === 'u8' ? 'single bytes' : aligned || built.decompress ? label : `${depth}-bit ${label}`,
    groupBytes: built.bytes,
    groupSamples: built.samples.length,
    unpack: unpackerFor(built),
    steps,
    handicap,
  };
}

function rgb565(packing: 'le16' | 'be16', fourcc: string, handicap: number): Container {
  const high = packing === 'le16' ? 1 : 0;
  const unpack: Unpacker = (bytes, start, groups, samples) => {
    for (let out = 0, at = start; out < 3 * groups; out += 3, at += 2) {
      const word = (bytes[at + high] << 8) | bytes[at + 1 - high];
      samples[out] = word >> 11;
      samples[out + 1] = (word >> 5) & 63;
      samples[out + 2] = word & 31;
    }
  };
  const label = `${high ? '' : 'big-endian '}RGB 5-6-5`;
  return { packing, depth: 6, fourcc, label, groupBytes: 2, groupSamples: 3, unpack, steps: [3], handicap };
}

export const CONTAINERS: readonly Container[] = [
  container('u8', 8, 1, [2, 3, 4]),
  container('le16', 16, 1, [2, 3]),
  container('be16', 16, 1.02),
  ...[10, 12, 14].flatMap(depth => [container('mipi', depth, 1), container('lsb-stream', depth, 1.01)]),
  container('ipu3', 10, 1.01),
  container('pisp1', 16, 1.01),
  container('msb-stream', 10, 1.04),
  container('msb-stream', 12, 1.04),
  container('genicam-packed', 12, 1.04),
  ...[10, 12, 14].map(depth => container('cru64', depth, 1.04)),
  rgb565('le16', 'RGBP', 1.03),
  rgb565('be16', 'RGBR', 1.05),
];

export function isWord({ groupBytes, groupSamples }: Container): boolean {
  return groupBytes === 2 && groupSamples === 1;
}

export function bytesOf(columns: number, { groupBytes, groupSamples }: Container): number {
  return Math.ceil((columns * groupBytes) / groupSamples);
}
