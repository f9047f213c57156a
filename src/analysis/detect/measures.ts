export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function mean(values: ArrayLike<number>, from = 0, to = values.length): number {
  let sum = 0;
  for (let at = from; at < to; at++) sum += values[at];
  return to > from ? sum / (to - from) : 0;
}

export function quantile(values: ArrayLike<number>, share: number): number {
  return values.length === 0 ? 0 : Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The chance that goes with these natural log-odds. */
export function chanceOf(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/** The first item with the highest score. There must be one. */
export function best<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[Math.max(0, scores.indexOf(Math.max(...scores)))];
}

/** Shares from 0 up to 1 that cover the range evenly however many are taken, and fall in step with no period. */
export function scattered(index: number): number {
  return (0.5 + index * 0.6180339887498949) % 1;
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

export function isConstant(bytes: Uint8Array): boolean {
  for (let at = 1; at < bytes.length; at++) if (bytes[at] !== bytes[0]) return false;
  return true;
}
