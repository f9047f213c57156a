export interface Random {
  /** From 0 up to 1. */
  next(): number;
  between(low: number, high: number): number;
  /** Both ends included. */
  whole(low: number, high: number): number;
  /** Log-uniform. */
  scaled(low: number, high: number): number;
  chance(probability: number): boolean;
  pick<T>(items: readonly T[]): T;
  /** Near enough to a standard normal for sensor noise. */
  normal(): number;
  bytes(count: number): Uint8Array;
}

export function seeded(seed: number): Random {
  let counter = Math.imul(seed + 1, 0x2c1b3c6d);
  const word = () => {
    counter = (counter + 0x9e3779b9) | 0;
    let mixed = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return mixed ^ (mixed >>> 16);
  };
  const next = () => (word() >>> 0) / 2 ** 32;
  const whole = (low: number, high: number) => low + Math.floor(next() * (high - low + 1));
  return {
    next,
    whole,
    between: (low, high) => low + next() * (high - low),
    scaled: (low, high) => low * (high / low) ** next(),
    chance: probability => next() < probability,
    pick: items => items[whole(0, items.length - 1)],
    normal() {
      const bits = word();
      return ((bits & 255) + ((bits >> 8) & 255) + ((bits >> 16) & 255) + (bits >>> 24) - 510) / 147.8;
    },
    bytes: count => new Uint8Array(count).map(word),
  };
}
