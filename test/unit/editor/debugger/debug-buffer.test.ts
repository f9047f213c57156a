import { describe, expect, test } from 'vitest';
import { readBytes } from '../../../../src/decode/byte-source';
import { DebugBuffer } from '../../../../src/editor/debugger/debug-buffer';
import { ENDED, RUNNING, UNSELECTED } from '../../../../src/editor/debugger/debuggee';
import { targetOf } from '../../../../src/editor/debugger/target';
import { Stale } from '../../../../src/errors';
import { BASE, expected, FakeAdapter } from './fake-adapter';

const pointer = (address: bigint) => ({ type: 'uint8_t *', result: `0x${address.toString(16)} "text"` });

function setUp(frames: FakeAdapter['frames'] = [{ p: pointer(BASE) }], observed = false) {
  const adapter = Object.assign(new FakeAdapter(observed), { frames });
  const buffer = new DebugBuffer(adapter.debuggee, { name: 'p' }, 'Launch');
  return { adapter, buffer, problem: async () => (await buffer.state()).problem };
}

test('follows a pointer from stop to stop, and lets go of the old bytes', async () => {
  const { adapter, buffer } = setUp();
  const first = await buffer.bytes(64);
  expect(first).toMatchObject({
    size: 64,
    addresses: [{ address: '0xFFFF800012345010' }],
    stamp: (await buffer.state()).stamp,
  });
  expect(await readBytes(first, 0, 64)).toEqual(expected(BASE, 64));

  adapter.frames = [{ p: pointer(BASE + 64n) }];
  adapter.halt(1);
  adapter.announce();
  await expect(readBytes(first, 0, 64)).rejects.toThrow(Stale);
  expect((await buffer.state()).stamp).not.toBe(first.stamp);
  expect(await readBytes(await buffer.bytes(64), 0, 64)).toEqual(expected(BASE + 64n, 64, 1));
});

test('polling asks the adapter nothing', async () => {
  const { adapter, buffer } = setUp();
  const state = await buffer.state();
  adapter.requests.length = 0;
  expect(await buffer.state()).toEqual(state);
  expect(adapter.requests).toEqual([]);
});

test.each([
  ['48', 48],
  ['0x30', 48],
  ['0', undefined],
])("an array in a caller's frame whose sizeof is %s", async (result, size) => {
  const caller = {
    p: { type: 'uint8_t [48]', result: '[48]' },
    '(unsigned long long)(void *)&p': { result: String(BASE) },
    'sizeof(p)': { result },
  };
  const { adapter, buffer } = setUp([{}, caller]);
  expect(await buffer.state()).toEqual({ stamp: '1', size });
  expect((await buffer.bytes(1000)).size).toBe(size ?? 1000);
  expect(new Set(adapter.sent('evaluate').map(({ expression }) => expression))).toEqual(new Set(Object.keys(caller)));
});

test.each([
  [undefined, "'p' is not in scope here, or cannot be evaluated."],
  [pointer(0n), "'p' is a null pointer."],
  [pointer(16n), 'The memory at 0x10 cannot be read.'],
  [{ type: 'int', result: '7' }, "'p' is not a pointer or an array: its type is 'int'."],
  [{ type: 'int *', result: '<optimized out>' }, "The debugger gives no address for 'p', which is '<optimized out>'."],
])('says what is wrong with %o', async (p, message) => {
  const { buffer, problem } = setUp([{ p }]);
  expect(await problem()).toBe(message);
  await expect(buffer.bytes(1)).rejects.toThrow(message);
});

test('says why a session cannot be read, and an ended one stays ended', async () => {
  const { adapter, problem } = setUp();
  adapter.running = true;
  expect(await problem()).toBe(RUNNING);
  adapter.debuggee.unselected();
  expect(await problem()).toBe(UNSELECTED);
  adapter.debuggee.ended();
  adapter.halt();
  adapter.announce();
  expect(await problem()).toBe(ENDED);
});

test("goes by an observed session's messages", async () => {
  const { adapter, buffer, problem } = setUp(undefined, true);
  const observe = (message: object) => adapter.debuggee.observe({ seq: 0, type: '', ...message });
  observe({ type: 'response', command: 'initialize', success: true, body: {} });
  expect(adapter.debuggee.abilities.readsMemory).toBe(false);

  observe({ type: 'request', command: 'stepOut' });
  expect(await problem()).toBe(RUNNING);
  observe({ type: 'response', command: 'stepOut', success: false });
  expect(await problem()).toBeUndefined();
  observe({ type: 'event', event: 'continued' });
  expect(await problem()).toBe(RUNNING);
  observe({ type: 'event', event: 'stopped', body: { threadId: 1 } });
  adapter.debuggee.unselected();
  expect(await problem()).toBeUndefined();

  const { stamp } = await buffer.state();
  observe({ type: 'response', command: 'setVariable', success: true });
  expect((await buffer.state()).stamp).not.toBe(stamp);
});

describe('a row', () => {
  const { stop } = setUp([{ p: pointer(BASE), 'a.b': pointer(BASE) }]).adapter;
  const fixed = { name: 'p at 0x20', fixed: 32n };

  test.each([
    ['is followed by its expression', { evaluateName: 'p', value: pointer(BASE).result }, { name: 'p' }],
    ['loses its access group', { evaluateName: 'a.public.b', value: '[4]' }, { name: 'a.b' }],
    ['keeps its address when another variable hides it', { evaluateName: 'p', value: '0x20' }, fixed],
    ['keeps its address when it has no expression', { value: '0x20' }, fixed],
  ])('%s', async (_, row, target) => {
    expect(await targetOf(stop, { name: 'p', ...row })).toEqual(target);
  });

  test('of an object that another variable hides is refused', async () => {
    const row = { name: 'p', evaluateName: 'p', type: 'cv::Mat', value: 'cv::Mat @ 0x20' };
    await expect(targetOf(stop, row)).rejects.toThrow("'p' is hidden here");
  });

  test('with neither is refused', async () => {
    await expect(targetOf(stop, { name: 'p', value: '[4]' })).rejects.toThrow("'p' is not in scope");
  });
});
