import type { BitField, Packing, Unpacker } from '../../src/formats/packing';

const NO_BITS: BitField = { byte: 0, low: 0, width: 0, valueLow: 0 };

/** A plain unpacker, which tests compare the SIMD one with. */
export function unpackerFor(packing: Packing): Unpacker {
  const perGroup = packing.samples.length;
  const groupBytes = packing.bytes;
  return (bytes, start, groups, samples) => {
    const end = groups * perGroup;
    // One pass for each position in the group keeps that position's shifts and masks in registers.
    for (let position = 0; position < perGroup; position++) {
      // Up to 16 adjacent bits span at most three bytes.
      const [a, b = NO_BITS, c] = packing.samples[position] as [BitField, BitField?, BitField?];
      const { byte: byteA, low: lowA, valueLow: toA } = a;
      const { byte: byteB, low: lowB, valueLow: toB } = b;
      const maskA = (1 << a.width) - 1;
      const maskB = (1 << b.width) - 1;
      for (let index = position, at = start; index < end; index += perGroup, at += groupBytes) {
        samples[index] =
          (((bytes[at + byteA] >> lowA) & maskA) << toA) | (((bytes[at + byteB] >> lowB) & maskB) << toB);
      }
      if (!c) continue;
      const { low: lowC, valueLow: toC } = c;
      const maskC = (1 << c.width) - 1;
      for (let index = position, at = start + c.byte; index < end; index += perGroup, at += groupBytes) {
        samples[index] |= ((bytes[at] >> lowC) & maskC) << toC;
      }
    }
  };
}
