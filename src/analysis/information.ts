// What bytes and samples would take to describe. The right reading of a buffer is the one under which they take least.

/** Bits for each item, given how often each kind occurs. */
export function entropy(counts: Uint32Array): number {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return counts.reduce((sum, count) => (count > 0 ? sum + (count / total) * Math.log2(total / count) : sum), 0);
}

/** Bits for all the residuals, where `sizes[n]` counts those of n bits: each takes those bits and the entropy of n. */
export function codeLength(sizes: Uint32Array): number {
  const lengthBits = entropy(sizes);
  return sizes.reduce((sum, count, size) => sum + count * (size + lengthBits), 0);
}

/**
 * Roughly the bits that one byte takes given another, indexed by their difference modulo 256. The logarithm keeps
 * noisy low bytes from drowning the high ones, so bytes can be compared before their packing is known.
 */
export const BYTE_COST = Float32Array.from({ length: 256 }, (_, step) => Math.log2(1 + Math.min(step, 256 - step)));

/** The mean cost of `a` given `b`, over at most about a thousand of their bytes. */
export function spanCost(a: Uint8Array, b: Uint8Array): number {
  const length = Math.min(a.length, b.length);
  // These steps share no factor with any packing's group.
  const step = length < 4096 ? 1 : length < 16_384 ? 11 : 23;
  let sum = 0;
  for (let at = 0; at < length; at += step) sum += BYTE_COST[(a[at] - b[at]) & 255];
  return length === 0 ? 0 : sum / Math.ceil(length / step);
}
