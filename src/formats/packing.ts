/** A run of bits within one byte that becomes part of a sample. */
export interface BitField {
  /** Counted from the start of the group. */
  byte: number;
  /** The run's lowest bit in that byte. */
  low: number;
  width: number;
  /** Where that lowest bit lands in the sample. */
  valueLow: number;
}

/** Unpacks `groups` whole groups that begin at `bytes[start]` into the front of `samples`. */
export type Unpacker = (bytes: Uint8Array, start: number, groups: number, samples: Uint16Array) => void;

/** A group of samples in a fixed number of bytes, repeated along a row. Everything that touches bits derives from it. */
export interface Packing {
  bytes: number;
  /** For each sample of the group, its fields in byte order. */
  samples: BitField[][];
  /** A row that ends inside a group stops after its last used byte, rather than storing the group whole. */
  endsEarly?: boolean;
  /** For a sample alone in a 16- or 32-bit word: the whole word, and how far up in it the sample sits. */
  word?: { fields: BitField[]; shift: number };
  /** For each sample, the fields of the extra green stored with it, if it has one. */
  fullGreen?: BitField[][];
  /** For compressed data, whose fields name the bytes that a sample depends on and map no bit to a bit. */
  decompress?: Unpacker;
}

/** The fields of `width` bits that start `position` bits into a little-endian integer. */
export function littleEndianRun(position: number, width: number, valueLow = 0): BitField[] {
  const fields: BitField[] = [];
  for (let done = 0; done < width;) {
    const low = (position + done) & 7;
    const taken = Math.min(8 - low, width - done);
    fields.push({ byte: (position + done) >> 3, low, width: taken, valueLow: valueLow + done });
    done += taken;
  }
  return fields;
}

/** The fields of `width` bits that start `position` bits below the top of a big-endian integer. */
export function bigEndianRun(position: number, width: number): BitField[] {
  return littleEndianRun(position, width).map(field => ({
    ...field,
    low: 8 - field.low - field.width,
    valueLow: width - field.valueLow - field.width,
  }));
}

/** One sample in a word of `bytes` bytes. */
export function wordPacking(
  depth: number,
  shift: number,
  { bigEndian, bytes = 2 }: { bigEndian: boolean; bytes?: number },
): Packing {
  const run = (low: number, width: number): BitField[] =>
    bigEndian ? bigEndianRun(8 * bytes - low - width, width) : littleEndianRun(low, width);
  return { bytes, samples: [run(shift, depth)], word: { fields: run(0, 8 * bytes), shift } };
}

/** Bytes that `count` samples take, without padding. */
export function rowBytes(packing: Packing, count: number): number {
  const perGroup = packing.samples.length;
  const rest = count % perGroup;
  if (!packing.endsEarly || rest === 0) return Math.ceil(count / perGroup) * packing.bytes;
  const lastFields = [...packing.samples[rest - 1], ...(packing.fullGreen?.[rest - 1] ?? [])];
  return Math.floor(count / perGroup) * packing.bytes + bytesReached(lastFields);
}

/** How many samples from the start of a row lie wholly within its first `bytes` bytes. */
export function samplesWithin(packing: Packing, bytes: number): number {
  const rest = bytes % packing.bytes;
  const firstCut = packing.samples.findIndex(fields => bytesReached(fields) > rest);
  const inLastGroup = firstCut < 0 ? packing.samples.length : firstCut;
  return Math.floor(bytes / packing.bytes) * packing.samples.length + inLastGroup;
}

/** Bytes from the start of the group to the end of these fields. */
export function bytesReached(fields: BitField[]): number {
  return Math.max(...fields.map(field => field.byte)) + 1;
}

/** The bits of a word from `top` up, or 0 where they only repeat the sign of the sample below them. */
export function strayBits(word: number, wordBits: number, top: number, isSigned: boolean): number {
  if (top === wordBits) return 0;
  const extendsSign = isSigned && word >>> (top - 1) === -1 >>> (31 - wordBits + top);
  return extendsSign ? 0 : word >>> top;
}

export function readFields(fields: BitField[], bytes: Uint8Array, groupStart = 0): number {
  let value = 0;
  for (const { byte, low, width, valueLow } of fields) {
    value |= ((bytes[groupStart + byte] >> low) & ((1 << width) - 1)) << valueLow;
  }
  return value >>> 0;
}

/** The fields of a sample's lowest `bits` bits. */
export function lowBits(fields: BitField[], bits: number): BitField[] {
  return fields
    .filter(({ valueLow }) => valueLow < bits)
    .map(({ byte, low, width, valueLow }) => ({ byte, low, width: Math.min(width, bits - valueLow), valueLow }));
}
