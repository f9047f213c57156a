import { Readable } from 'node:stream';
import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { deflate } from '../../../src/host/deflate';
import { noise } from '../export/support';

async function deflated(bands) {
  const pieces = [];
  for await (const piece of deflate(bands)) pieces.push(piece);
  return Buffer.concat(pieces);
}

// zlib refuses a stream whose header, last block or checksum is wrong.
test.each([
  ['no band', []],
  ['one byte', [Uint8Array.of(7)]],
  ['noise, which does not shrink', [noise(300_000), noise(70_001)]],
  ['the largest sums', [new Uint8Array(2 ** 20).fill(255), new Uint8Array(2 ** 20).fill(255)]],
  ['a slow band before quick ones', [noise(2 ** 21), ...[1, 2, 3, 4, 5].map(byte => Uint8Array.of(byte))]],
])('zlib reads back %s', async (_, bands) => {
  expect(inflateSync(await deflated(Readable.from(bands))).equals(Buffer.concat(bands))).toBe(true);
});

test('bands are asked for no faster than their pieces are taken', async () => {
  let made = 0;
  async function* bands() {
    while (++made < 100) yield await Promise.resolve(noise(1000));
  }
  const pieces = deflate(bands())[Symbol.asyncIterator]();
  for (let piece = 0; piece < 5; piece++) await pieces.next();
  expect(made).toBeLessThan(10);
});

test('a failure of the bands is thrown', async () => {
  async function* bands() {
    yield await Promise.resolve(noise(1000));
    throw new Error('The file shrank.');
  }
  await expect(deflated(bands())).rejects.toThrow('The file shrank.');
});
