// Packers written from the format specifications. They share nothing with the product's packing descriptions.

const PAIR_PACKERS = {
  le16: (a, b) => [a & 255, a >> 8, b & 255, b >> 8],
  mipi: (a, b) => [a >> 4, b >> 4, (a & 15) | ((b & 15) << 4)],
  lsb: (a, b) => [a & 255, (a >> 8) | ((b & 15) << 4), b >> 4],
};

/** For each packing, the offsets within a row of the bytes of pixel x. */
const ROW_OFFSETS = {
  le16: x => [2 * x, 2 * x + 1],
  mipi: x => [3 * (x >> 1) + (x & 1), 3 * (x >> 1) + 2],
  lsb: x => [3 * (x >> 1) + (x & 1), 3 * (x >> 1) + (x & 1) + 1],
};

export const RGGB_12 = { le16: 'RG12', mipi: 'pRCC', lsb: 'MBRC' };

/** A 12-bit dump of even width, with 0xEE in its header and padding. */
export function dump12(packing, width, height, valueAt, { padding = 0, offset = 0 } = {}) {
  const pairBytes = PAIR_PACKERS[packing](0, 0).length;
  const stride = (width / 2) * pairBytes + padding;
  const bytes = new Uint8Array(offset + stride * height).fill(0xee);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += 2) {
      bytes.set(PAIR_PACKERS[packing](valueAt(x, y), valueAt(x + 1, y)), offset + y * stride + (x / 2) * pairBytes);
    }
  }
  return {
    bytes,
    layout: { format: RGGB_12[packing], width, height, stride, offset },
    offsetsOf: (x, y) => ROW_OFFSETS[packing](x).map(inRow => offset + y * stride + inRow),
  };
}

/** The value that an RGGB sensor gives at (x, y) for a colour. */
export function rggb([red, green, blue], x, y) {
  return [red, green, green, blue][2 * (y & 1) + (x & 1)];
}

export function hexBytes(text) {
  return Uint8Array.from(text.trim().split(/\s+/), byte => parseInt(byte, 16));
}

/** A fixed, uneven value from 0 up to `limit` for each pair of numbers. */
export function scatter(x, y, limit) {
  const mixed = Math.imul(Math.imul(x, 0x9e3779b1) ^ Math.imul(y + 1, 0x85ebca6b), 0xc2b2ae35);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x27d4eb2f) >>> 8) % limit;
}
