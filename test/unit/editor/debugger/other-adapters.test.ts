// Stand-ins for adapters and libraries that the tests do not install. Each answers as its source code does.

import { describe, expect, test } from 'vitest';
import { readBytes } from '../../../../src/decode/byte-source';
import { DebugBuffer } from '../../../../src/editor/debugger/debug-buffer';
import { copyOf, KeptBuffer } from '../../../../src/editor/debugger/kept-buffer';
import { mayCall, refuseWrites } from '../../../../src/editor/debugger/side-effects';
import { targetOf } from '../../../../src/editor/debugger/target';
import { BASE, expected, FakeAdapter } from './fake-adapter';

const HEX = `0x${BASE.toString(16)}`;
const POINTER = { type: 'uint8_t *', result: HEX };
const number = value => ({ type: 'unsigned long', result: String(value) });
const addressOf = (expression: string) => `(unsigned long long)(void *)${expression}`;

function setUp(frames: FakeAdapter['frames'], changes: { type?: string } & object = {}) {
  const adapter = Object.assign(new FakeAdapter(false, changes.type), { frames }, changes);
  return { adapter, buffer: new DebugBuffer(adapter.debuggee, { name: 'p' }, 'Launch') };
}

async function placeOf(frames: FakeAdapter['frames'], changes = {}) {
  const { size, addresses } = await setUp(frames, changes).buffer.bytes(1000);
  return [BigInt(addresses[0].address), size];
}

test.each([
  ['cppvsdbg', { result: 'identifier "p" is undefined', presentationHint: { attributes: ['failedEvaluation'] } }],
  ['Cortex-Debug', { result: '<-var-create: unable to create variable object (from var-create watch_1 @ "p")>' }],
])("a caller's buffer stays in view under %s, whose failures are successes", async (_, failure) => {
  expect(await placeOf([{ p: failure }, { p: POINTER }])).toEqual([BASE, 1000]);
});

describe('CodeLLDB', () => {
  const codelldb = { type: 'lldb' };
  const array = { p: { type: 'uint8_t[48]', result: '"abc"', memoryReference: HEX } };

  test("gives an array's size in a native expression", async () => {
    expect(await placeOf([{ ...array, '/nat sizeof(p)': number(48) }], codelldb)).toEqual([BASE, 48]);
  });

  test('is not read past the end of an array whose size it does not give', async () => {
    await expect(placeOf([array], codelldb)).rejects.toThrow("The debugger gives no size for 'p'.");
  });

  test.each([
    ['a typedef pointer', 'pixels_t', "'a'"],
    ['a pointer to a word that looks like an address', 'uint64_t *', '0x20'],
  ])('prints the target of %s', async (_, type, result) => {
    const native = { [`/nat ${addressOf('p')}`]: number(BASE), [`/nat ${addressOf('&p')}`]: number(0x7ff0) };
    expect(await placeOf([{ p: { type, result, memoryReference: HEX }, ...native }], codelldb)).toEqual([BASE, 1000]);
  });

  test('does not make a pointer of a typedef integer', async () => {
    const p = { type: 'dma_addr_t', result: '4096', memoryReference: HEX };
    const native = { [`/nat ${addressOf('p')}`]: number(4096), [`/nat ${addressOf('&p')}`]: number(BASE) };
    await expect(placeOf([{ p, ...native }], codelldb)).rejects.toThrow('is not a pointer or an array');
  });
});

describe("a row of gdb's own adapter, which has no expression,", () => {
  const array = name => ({
    [name]: { type: 'uint8_t [48]', result: '' },
    [addressOf(`&${name}`)]: number(BASE),
    [`sizeof(${name})`]: number(48),
  });
  // Another `planes` is a local variable.
  const rows = {
    1: [
      { name: 'planes', variablesReference: 2 },
      { name: 'frame', variablesReference: 3 },
    ],
    2: [],
    3: [{ name: 'planes', variablesReference: 4 }],
  };
  const { stop } = setUp([{ ...array('table'), p: POINTER, 'frame.data': POINTER, 'frame.planes[1]': POINTER }], {
    scopes: () => ({ scopes: [{ variablesReference: 1 }] }),
    variables: ({ variablesReference }) => ({ variables: rows[variablesReference] }),
  }).adapter;
  const scope = { expensive: false, variablesReference: 1 };

  test.each([
    ['table', { name: 'table', type: 'uint8_t [48]', value: '', container: scope }],
    ['p', { name: 'p', value: HEX, container: scope }],
    ['frame.data', { name: 'data', value: HEX, container: { expression: 'frame' } }],
    ['frame.planes[1]', { name: '1', value: HEX, container: { variablesReference: 4 } }],
  ])('is followed as %s', async (name, row) => {
    expect(await targetOf(stop, row)).toEqual({ name });
  });
});

test("gdb's own adapter is asked in the context in which it calls no function", async () => {
  const scopes = [{ name: 'Registers', presentationHint: 'registers', namedVariables: 60, line: 7 }];
  const { adapter, buffer } = setUp([{ p: POINTER }], { scopes: () => ({ scopes }) });
  await adapter.debuggee.identify(adapter.stop, 0);
  await buffer.state();
  expect(adapter.sent('evaluate')).toMatchObject([{ expression: 'p', context: 'hover' }]);
});

test.each([
  ['std::__1::vector<unsigned char>', { 'p.__begin_': POINTER, [addressOf('p.__end_')]: number(BASE + 48n) }],
  [
    'std::vector<unsigned char,std::allocator<unsigned char> >',
    { 'p._Mypair._Myval2._Myfirst': POINTER, [addressOf('p._Mypair._Myval2._Mylast')]: number(BASE + 48n) },
  ],
  ['std::__1::span<short, 24>', { 'p.__data_': POINTER, 'sizeof(*p.__data_)': number(2) }],
  ['std::span<short,-1>', { 'p._Mydata': POINTER, 'p._Mysize': number(24), 'sizeof(*p._Mydata)': number(2) }],
  ['std::array<short,24>', { 'p._Elems': POINTER, '&p._Elems': POINTER, 'sizeof(p._Elems)': number(48) }],
])("%s of libc++ or Microsoft's library gives its data and length", async (type, members) => {
  expect(await placeOf([{ p: { type, result: '{...}' }, ...members }])).toEqual([BASE, 48]);
});

test.each(['w = 4', 'p++', '--p', 'w <<= 1', 'w |= 1', 'f(w=1)'])('%s is never evaluated', async width => {
  const { adapter, buffer } = setUp([{ p: POINTER }]);
  expect((await buffer.evaluate({ width })).width).toContain('would change a variable');
  expect(adapter.sent('evaluate').map(({ expression }) => expression)).toEqual(['p']);
});

test('comparisons and text are no writes, and sizeof and casts are no calls', () => {
  for (const text of ['a == b ? 1 : 2', 'a <= b', 'a != b', 'a - -b', 'sizes["a=b"]'])
    expect(() => refuseWrites(text, 'native')).not.toThrow();
  expect(() => refuseWrites('np.flip(a, axis=0)', 'python')).not.toThrow();
  expect(['sizeof(a)', '(int)a', '2 * (a + b)', 'a.size()', 'get<0>(a)'].filter(mayCall)).toEqual([
    'a.size()',
    'get<0>(a)',
  ]);
});

test('a kept buffer has the bytes of its stop after the program has moved on', async () => {
  const { adapter, buffer } = setUp([{ p: POINTER }]);
  const layout = { format: 'GREY', width: 8, height: 4 };
  const { stamp } = await buffer.state();
  const kept = new KeptBuffer(buffer, await copyOf(buffer, layout, stamp));
  adapter.halt(1);
  adapter.announce();
  await expect(copyOf(buffer, layout, stamp)).rejects.toThrow('The program has moved on.');
  adapter.debuggee.ended();
  expect(await readBytes(await kept.bytes(), 0, 99)).toEqual(expected(BASE, 32));
});
