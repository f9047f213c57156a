// Each band is compressed apart, in one of Node's threads, and ends on a byte. So the pieces join into one zlib stream.

import type { Deflate } from '../export/output';

/** Deflate with a 32 KiB window, at the fastest level (RFC 1950). */
const HEADER = Uint8Array.of(0x78, 0x01);
/** An empty block that is marked as the last (RFC 1951). */
const LAST_BLOCK = [0x03, 0x00];
/** Half of Node's pool, which also serves the files of every other extension. */
const BANDS_AT_ONCE = 2;

const ADLER_MODULUS = 65521;
/** The sums of this many bytes fit 31 bits. */
const ADLER_RUN = 3800;

function adler32(bytes: Uint8Array, before: number): number {
  let low = before & 0xffff;
  let high = before >>> 16;
  for (let at = 0; at < bytes.length;) {
    for (const end = Math.min(bytes.length, at + ADLER_RUN); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return ((high << 16) | low) >>> 0;
}

/** A filtered picture is noise and runs, so searching it for longer matches takes three times as long and saves little. */
async function compress(band: Uint8Array): Promise<Uint8Array> {
  // Few runs write a PNG, and this takes time to load.
  const { constants, deflateRaw } = await import('node:zlib');
  const options = {
    level: 1,
    memLevel: 9,
    strategy: constants.Z_RLE,
    finishFlush: constants.Z_SYNC_FLUSH,
    // With room for all of its output, the thread never waits for this one.
    chunkSize: band.length + 2 ** 10,
  };
  return new Promise((resolve, reject) => {
    deflateRaw(band, options, (error, piece) => (error ? reject(error) : resolve(piece)));
  });
}

export const deflate: Deflate = async function* (bands) {
  yield HEADER;
  const pieces: Promise<Uint8Array>[] = [];
  let checksum = 1;
  for await (const band of bands) {
    if (pieces.length === BANDS_AT_ONCE) yield* pieces.splice(0, 1);
    pieces.push(compress(band));
    checksum = adler32(band, checksum);
  }
  yield* pieces;
  yield Uint8Array.of(...LAST_BLOCK, checksum >>> 24, checksum >>> 16, checksum >>> 8, checksum);
};
