import { expect, test } from 'vitest';
import { probe } from '../../../src/decode/probe';
import { readPixels } from '../../../src/decode/rows';
import { resolveLayout } from '../../../src/layout/resolve';
import { range } from '../../../src/lists';
import { plainTone } from '../../../src/render/tone';
import { frameOf, pictureOf } from '../../support/frames';
import { hexBytes } from '../../support/reference';

const SEVEN = '12 34 56 78 9A BC DE';

test.each([
  ['RG12', '34 0A FF 0F', [2612, 4095]],
  ['pRAA', '12 34 56 78 9A', [74, 210, 345, 482]],
  ['pRCC', '12 34 56', [294, 837]],
  ['pREE', SEVEN, [1178, 3378, 5547, 7735]],
  ['MBRA', '12 34 56 78 9A', [18, 397, 901, 617]],
  ['MBRC', '12 34 56', [1042, 1379]],
  ['MBRE', SEVEN, [13330, 8536, 2471, 14255]],
  ['ip3r', `12 34 56 78 9A ${'00 '.repeat(25)} FF 02`, [18, 397, 901, 617, ...Array(20).fill(0), 767]],
  ['CR10', `${SEVEN} 00`, [18, 397, 901, 617, 700, 55]],
  ['CR12', `${SEVEN} 00`, [1042, 1379, 2680, 3017, 222]],
  ['CR14', `${SEVEN} 00`, [13330, 8536, 2471, 14255]],
  ['PC1R', '08 32 F2 84 91 E1 F9 82', [4064, 8576, 4128, 8704, 4224, 8448, 4256, 8512]],
  ['PC1R', '42 F6 18 65 17 71 92 9C', [54016, 11520, 53248, 29184, 55040, 39936, 53248, 7168]],
  ['PC2R', '00 10 64 FF', [2048, 2304, 11264, 65535]],
  ['MFBC', `${SEVEN} F0 11`, [1042, 2680, 3017, 287]],
  ['GREY', '12', [18]],
  ['Y10 ', '34 02', [564]],
  ['Y16 ', '12 34', [13330]],
  ['Y16 -BE', '12 34', [4660]],
  ['Y012', '40 A3', [2612]],
  ['Y10B', '12 34 56 78 9A', [72, 837, 414, 154]],
  ['BayerRG10p', '12 34 56 78 9A', [18, 397, 901, 617]],
  ['BayerRG12p', '12 34 56', [1042, 1379]],
  ['BayerRG12Packed', '12 34 56', [292, 1379]],
  ['BayerRG10Packed', '12 31 56', [73, 347]],
  [{ format: 'RG12', shift: 4 }, '40 A3', [2612]],
  [{ format: 'RG10', shift: 6 }, '6A A9', [677]],
  ['XR24', '12 34 56 00', [86, 52, 18]],
  ['RGBP', '12 34', [6, 32, 18]],
  ['P010', '40 7A 00 80 C0 FF', [489, 512, 1023]],
])('%j reads %s', async (format, bytes, values) => {
  const named = { ...(typeof format === 'string' ? { format } : format), width: 1, height: 1 };
  const width = values.length / resolveLayout(named).components.length;
  const frame = await frameOf(hexBytes(bytes), { ...named, width });
  expect([...(await readPixels(frame, 0, 1))]).toEqual(values);
  const pixels = await Promise.all(range(0, width).map(x => probe(frame, x, 0)));
  expect(pixels.flatMap(({ samples }) => samples.map(({ value }) => value))).toEqual(values);
});

test('full-G keeps its extra green after each red or blue', async () => {
  const frame = await frameOf(hexBytes(`${SEVEN} F0 11 `.repeat(2)), { format: 'MFBC', width: 4, height: 2 });
  const at = async (x, y) => (await probe(frame, x, y)).samples.map(s => [s.channel, s.value, s.fullGreen?.value])[0];
  expect([await at(0, 0), await at(2, 0), await at(0, 1), await at(1, 1)]).toEqual([
    ['B', 1042, 1379],
    ['B', 3017, 222],
    ['Gr', 1042, undefined],
    ['R', 1379, 2680],
  ]);
});

test('a PiSP value names the four bytes of its word', async () => {
  const frame = await frameOf(new Uint8Array(16), { format: 'PC1B', width: 16, height: 1 });
  const [sample] = (await probe(frame, 11, 0)).samples;
  expect([sample.compressed, sample.sources.map(({ offset }) => offset)]).toEqual([true, [12, 13, 14, 15]]);
});

test.each([
  [{ format: 'NV12' }, [0, 16, 17], 24],
  [{ format: 'NV21' }, [0, 17, 16], 24],
  [{ format: 'NV16' }, [0, 16, 17], 32],
  [{ format: 'NV24' }, [0, 16, 17], 48],
  [{ format: 'YU12' }, [0, 16, 20], 24],
  [{ format: 'YV12' }, [0, 20, 16], 24],
  [{ format: '422P' }, [0, 16, 24], 32],
  [{ format: 'VYUY' }, [1, 2, 0], 16],
  [{ format: 'YU12', planeRows: 4 }, [0, 32, 40], 48],
  [{ format: 'YU12', planePadding: 100 }, [0, 116, 220], 224],
  [{ format: 'YM12', chromaStride: 8 }, [0, 16, 24], 32],
])('%j, 4x2 with stride 8, has Y, U and V at %j', async (fields, offsets, frameSize) => {
  const frame = await frameOf(new Uint8Array(frameSize), { width: 4, height: 2, stride: 8, ...fields });
  const { samples } = await probe(frame, 0, 0);
  expect(samples.map(({ channel, sources }) => [channel, sources[0].offset])).toEqual(
    offsets.map((at, i) => ['YUV'[i], at]),
  );
  expect(frame.layout.spec.frameSize).toBe(frameSize);
});

test('YUYV 51 5A 51 F0 is two red pixels', async () => {
  const frame = await frameOf(hexBytes('51 5A 51 F0'), { format: 'YUYV', width: 2, height: 1 });
  const at = await pictureOf(frame, { view: 'colour', tone: plainTone(8) });
  expect([...at(0, 0), ...at(1, 0)]).toEqual([254, 0, 0, 254, 0, 0]);
});
