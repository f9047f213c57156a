/** Zeros below the lowest set bit. */
export function lowZeros(mask: number): number {
  return mask === 0 ? 0 : 31 - Math.clz32(mask & -mask);
}

export function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}

/** As `Math.abs(a - b)`, for 31-bit numbers. That one branches, and noise defeats the processor's guess. */
export function stepBetween(a: number, b: number): number {
  const step = (a - b) | 0;
  return (step ^ (step >> 31)) - (step >> 31);
}
