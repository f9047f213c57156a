/** A stretch of a buffer's bytes, and where it lies in a debugged program's memory. */
export interface Extent {
  /** In the buffer. It runs to the next extent's. */
  offset: number;
  /** Of its first byte, as `0x…`. */
  address: string;
  /** Where rows of `stride` bytes in the buffer lie `step` bytes apart in memory. A step may be negative. */
  rows?: { count: number; stride: number; step: number };
}

/** By rising offset, from 0. */
export type Addresses = Extent[];

export function addressAt(addresses: Addresses, offset: number): bigint {
  const extent = addresses.findLast(one => one.offset <= offset) ?? addresses[0];
  const within = offset - extent.offset;
  const { stride = 1, step = 1 } = extent.rows ?? {};
  return BigInt(extent.address) + BigInt(Math.floor(within / stride) * step + (within % stride));
}

/** Undefined for an address outside the buffer. An extent without rows has no end of its own. */
export function offsetAt(addresses: Addresses, address: bigint): number | undefined {
  for (const { offset, rows, ...extent } of addresses) {
    const distance = Number(address - BigInt(extent.address));
    if (!rows) return distance < 0 ? undefined : offset + distance;
    const row = Math.floor(distance / Math.abs(rows.step)) * Math.sign(rows.step);
    const column = distance - row * rows.step;
    if (row >= 0 && row < rows.count && column < rows.stride) return offset + row * rows.stride + column;
  }
  return undefined;
}
