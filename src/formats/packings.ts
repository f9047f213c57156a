import { littleEndianRun, type Packing } from './packing';

/** One way of laying samples out in a row, at any depth that it allows. */
export interface PackingFamily {
  /** In plain words. */
  label: string;
  build(depth: number): Packing;
}

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** The fewest samples that end on a byte boundary. */
function samplesPerGroup(depth: number): number {
  return 8 / Math.min(8, depth & -depth);
}

function words(depth: number): Packing {
  return { bytes: 2, samples: [littleEndianRun(0, depth)], word: { fields: littleEndianRun(0, 16), shift: 0 } };
}

/** A byte of top bits for each sample, then all their low bits as one little-endian integer. */
function mipi(depth: number): Packing {
  const count = samplesPerGroup(depth);
  const lowBits = depth - 8;
  return {
    bytes: (count * depth) / 8,
    samples: times(count, index => [
      ...littleEndianRun(8 * index, 8, lowBits),
      ...littleEndianRun(8 * count + lowBits * index, lowBits),
    ]),
  };
}

function lsbStream(depth: number): Packing {
  const count = samplesPerGroup(depth);
  return {
    bytes: (count * depth) / 8,
    samples: times(count, index => littleEndianRun(depth * index, depth)),
    endsEarly: true,
  };
}

export const PACKINGS = {
  le16: { label: '16-bit words', build: words },
  mipi: { label: 'MIPI packed', build: mipi },
  'lsb-stream': { label: 'LSB-first packed', build: lsbStream },
} satisfies Record<string, PackingFamily>;

export type PackingName = keyof typeof PACKINGS;
