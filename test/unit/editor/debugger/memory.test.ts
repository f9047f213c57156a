import { describe, expect, test } from 'vitest';
import { BLOCK_BYTES, CACHE_BYTES, Memory, NO_READ_MEMORY } from '../../../../src/editor/debugger/memory';
import { Stale } from '../../../../src/errors';
import { BASE, expected, FakeAdapter } from './fake-adapter';

function setUp(changes: Partial<FakeAdapter> = {}, size = 4 * BLOCK_BYTES, address = BASE) {
  const adapter = Object.assign(new FakeAdapter(), changes);
  const memory = new Memory(adapter.stop, address);
  const read = async (offset: number, count: number) => {
    const target = new Uint8Array(count);
    await memory.read(target, offset, size);
    return target;
  };
  return { adapter, read };
}

test('reads across blocks above 2^53, each block once, and nothing outside the buffer', async () => {
  const { adapter, read } = setUp({}, BLOCK_BYTES + 100);
  const [across] = await Promise.all([read(BLOCK_BYTES - 50, 150), read(3, 9), read(BLOCK_BYTES, 1)]);
  expect(across).toEqual(expected(BASE + BigInt(BLOCK_BYTES - 50), 150));
  expect(adapter.sent('readMemory')).toEqual([
    { memoryReference: '0xffff800012345010', count: BLOCK_BYTES },
    { memoryReference: '0xffff800012385010', count: 100 },
  ]);
});

describe.each(['gdb', 'unreadableBytes', 'all or nothing'] as const)('where an adapter answers as %s', manner => {
  const region = { start: BASE + 0xff0n, end: BASE + 0x3ff0n };

  test('every readable byte is read, whatever lies around it', async () => {
    expect(await setUp({ manner, region }).read(0xff0, 0x3000)).toEqual(expected(region.start, 0x3000));
  });

  test('the first unreadable address is named, and asked for once', async () => {
    const { adapter, read } = setUp({ manner, region });
    await expect(read(0, 0x2000)).rejects.toThrow('The memory at 0xFFFF800012345010 cannot be read.');
    const message = 'The memory at 0xFFFF800012349000, 16,368 bytes into the buffer, cannot be read.';
    await expect(read(0x1000, 0x4000)).rejects.toThrow(message);
    const { length } = adapter.requests;
    await expect(read(0x1000, 0x4000)).rejects.toThrow(message);
    expect(adapter.requests).toHaveLength(length);
  });
});

test('names the end of the readable part for a read beyond it', async () => {
  const { read } = setUp({ region: { start: BASE, end: BASE + 0xff0n } });
  await expect(read(0x2001, 1)).rejects.toThrow('0xFFFF800012346000, 4,080 bytes into');
});

test('is not fooled by a full answer from gdb whose last byte is unreadable', async () => {
  const { read } = setUp({ region: { start: BASE, end: BASE + 0xff0n } }, 0xff1);
  expect(await read(0, 0xff0)).toEqual(expected(BASE, 0xff0));
  await expect(read(0, 0xff1)).rejects.toThrow('4,080 bytes into');
});

test('carries on after short reads', async () => {
  expect(await setUp({ maxCount: 1000 }).read(10, 9000)).toEqual(expected(BASE + 10n, 9000));
});

test('does not wrap round the top of memory', async () => {
  const top = 2n ** 64n;
  const { read } = setUp({ region: { start: 0n, end: 2n * top } }, 32, top - 16n);
  expect(await read(0, 16)).toEqual(expected(top - 16n, 16));
  await expect(read(0, 17)).rejects.toThrow('16 bytes into the buffer, cannot be read');
});

test('forgets the least recently used block', async () => {
  const data = Buffer.alloc(BLOCK_BYTES).toString('base64');
  const { adapter, read } = setUp({ readMemory: () => ({ data }) }, 2 * CACHE_BYTES);
  for (let offset = 0; offset <= CACHE_BYTES; offset += BLOCK_BYTES) await Promise.all([read(0, 1), read(offset, 1)]);
  adapter.requests.length = 0;
  await read(0, 1);
  await read(BLOCK_BYTES, 1);
  expect(adapter.sent('readMemory')).toEqual([{ memoryReference: '0xffff800012385010', count: BLOCK_BYTES }]);
});

test.each([
  ['an empty success', () => undefined],
  ['an error', () => Promise.reject(new Error('unrecognized request'))],
])('knows an adapter without readMemory by %s', async (_, readMemory) => {
  await expect(setUp({ readMemory }).read(0, 1)).rejects.toThrow(NO_READ_MEMORY);
});

test.each<[string, (adapter: FakeAdapter) => unknown]>([
  ['runs', adapter => (adapter.running = true)],
  ['has stepped', adapter => adapter.line++],
  ['has hit the same breakpoint again', adapter => adapter.halt(1)],
])('gives no more bytes, though no event has come, when the program %s', async (_, move) => {
  const { adapter, read } = setUp();
  await adapter.stop.confirm();
  await read(0, 1);
  const { stamp } = adapter.debuggee;
  move(adapter);
  await expect(read(BLOCK_BYTES, 1)).rejects.toThrow(Stale);
  await expect(read(0, 1)).rejects.toThrow(Stale);
  expect(adapter.debuggee.stamp).not.toBe(stamp);
});

test('does not wait for an answer once the program has resumed', async () => {
  const { adapter, read } = setUp({ readMemory: () => new Promise(() => undefined) });
  const reading = read(0, 1);
  adapter.debuggee.resumed();
  await expect(reading).rejects.toThrow(Stale);
});
