import { expect, test } from 'vitest';
import { frameCoverage, openFrame } from '../../../src/decode/frame';
import { probe } from '../../../src/decode/probe';
import { resolveLayout } from '../../../src/layout/resolve';
import { frameOf } from '../../support/frames';
import { hexBytes } from '../../support/reference';

test('bits above the depth are reported and stay out of the value', async () => {
  const frame = await frameOf(hexBytes('34 5A 34 0A'), { format: 'RG12', width: 2, height: 1 });
  expect((await probe(frame, 0, 0)).samples[0]).toMatchObject({
    value: 0xa34,
    highBits: { bits: [15, 12], value: 5, word: 0x5a34 },
  });
  expect((await probe(frame, 1, 0)).samples[0]).not.toHaveProperty('highBits');
});

test.each([
  // MIPI needs the third byte for both pixels of a pair; the stream needs it for the second only.
  ['pRCC', 2, null],
  ['MBRC', 3, 0x412],
])('%s cut inside a group keeps %d pixels of the row', async (format, columns, value) => {
  const frame = await frameOf(hexBytes('00 00 00 00 00 00  00 00 00 12 34'), { format, width: 4, height: 3 });
  expect(frameCoverage(frame)).toEqual([{ rows: 1, columns }]);
  expect((await probe(frame, 2, 1)).samples[0].value).toBe(value);
  const [cut] = (await probe(frame, 3, 1)).samples;
  expect(cut.value).toBeNull();
  expect(cut.sources.map(({ offset, byte }) => [offset, byte])).toEqual([
    [10, 0x34],
    [11, null],
  ]);
});

test('offsets stay exact beyond 4 GB', async () => {
  const source = { size: 2 ** 40, read: async (target, offset) => void target.fill(offset % 251) };
  const layout = resolveLayout({ format: 'pRCC', width: 4056, height: 3040, stride: 6112, offset: 20_000_000_001 });
  const { samples } = await probe(await openFrame(source, layout), 4055, 3039);
  expect(samples[0].sources.map(({ offset }) => offset)).toEqual([20_018_580_451, 20_018_580_452]);
});

test.each([
  [4, 0],
  [0, 1],
  [-1, 0],
  [0.5, 0],
])('(%d, %d) is outside a 4x1 picture', async (x, y) => {
  const frame = await frameOf(new Uint8Array(8), { format: 'RG12', width: 4, height: 1 });
  await expect(probe(frame, x, y)).rejects.toThrow('x runs 0 to 3 and y 0 to 0');
});
