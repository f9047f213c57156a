export const BAYER_ORDERS = ['RGGB', 'GRBG', 'GBRG', 'BGGR'] as const;
export type BayerOrder = (typeof BAYER_ORDERS)[number];

export const BAYER_CHANNELS = ['R', 'Gr', 'Gb', 'B'] as const;
export type BayerChannel = (typeof BAYER_CHANNELS)[number];

/**
 * Index into BAYER_CHANNELS of the pixel at (x, y). Each order's position in BAYER_ORDERS is also where red sits in
 * its 2x2 cell, counted row by row, so moving by a column or a row flips one bit.
 */
export function channelIndexAt(order: BayerOrder, x: number, y: number): number {
  return BAYER_ORDERS.indexOf(order) ^ (x & 1) ^ ((y & 1) << 1);
}

export function channelAt(order: BayerOrder, x: number, y: number): BayerChannel {
  return BAYER_CHANNELS[channelIndexAt(order, x, y)];
}

export function isGreenAt(order: BayerOrder, x: number, y: number): boolean {
  const channel = channelIndexAt(order, x, y);
  return channel === 1 || channel === 2;
}

export const CFAS = [...BAYER_ORDERS, 'mono'] as const;
export type Cfa = (typeof CFAS)[number];

/** The order of what is left when this many columns and rows are dropped from the top left. */
export function orderAfter(order: BayerOrder, columns: number, rows: number): BayerOrder {
  return BAYER_ORDERS[channelIndexAt(order, columns, rows)];
}
