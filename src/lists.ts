export function times<T>(count: number, make: (index: number) => T): T[] {
  const items: T[] = [];
  for (let index = 0; index + 1 <= count; index++) items.push(make(index));
  return items;
}

/** The whole numbers from `from` up to, but not including, `to`. */
export function range(from: number, to: number): number[] {
  const numbers = new Array<number>(Math.max(0, Math.floor(to - from)) || 0);
  for (let index = 0; index < numbers.length; index++) numbers[index] = from + index;
  return numbers;
}

/** Drops each item whose key an earlier item has. */
export function firstOfEach<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  const firsts = new Map<string, T>();
  for (const item of items) if (!firsts.has(keyOf(item))) firsts.set(keyOf(item), item);
  return [...firsts.values()];
}
