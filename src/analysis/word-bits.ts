/** Where a sample lies in its 16-bit word. */
export interface Placement {
  depth: number;
  shift: number;
}

/** Whether the bits below the sample are a copy of its top ones. */
export function repeatsTopBits(word: number, { depth, shift }: Placement): boolean {
  return (word & ((1 << shift) - 1)) === word >> depth;
}

/** Zeros below the lowest set bit. */
export function lowZeros(mask: number): number {
  return mask === 0 ? 0 : 31 - Math.clz32(mask & -mask);
}

export function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}
