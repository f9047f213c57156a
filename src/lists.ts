export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** Up to `to`, without it. */
export function range(from: number, to: number): number[] {
  return times(Math.max(0, to - from), index => from + index);
}
