import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { colourOrder } from '../../../src/analysis/infer/colour-order';
import { openFrame } from '../../../src/decode/frame';
import { sampleChart } from '../../../src/export/sample-chart';
import { channelOf } from '../../../src/formats/mosaic';
import { FORMATS } from '../../../src/formats/table';
import { resolveLayout } from '../../../src/layout/resolve';
import { seeded } from '../../eval/random';
import { frameOf } from '../../support/frames';
import { needProgram } from '../../support/needs';

const SIZE = { width: 384, height: 240 };
const orderOf = async (bytes, fields) => colourOrder(await frameOf(bytes, { ...SIZE, ...fields }));

/** In sRGB: a smooth sky over rough grass, with a brick wall. */
function landscape(x, y) {
  const rough = 1 + 0.3 * Math.sin(x * 1.3) * Math.sin(y * 0.9);
  if (y < 80) return [120 + y / 2, 160 + y / 3, 220];
  return (x > 280 && y < 160 ? [150, 80, 60] : [95, 115, 50]).map(value => value * rough);
}
const grey = (x, y) => Array(3).fill(40 + x / 3 + 60 * ((x >> 5) & (y >> 5) & 1));

function asVideo(scene, format) {
  needProgram('ffmpeg');
  const input = Uint8Array.from({ length: 3 * 384 * 240 }, (_, at) => {
    const pixel = Math.floor(at / 3);
    return scene(pixel % 384, Math.floor(pixel / 384))[at % 3];
  });
  const line = `-v error -f rawvideo -pix_fmt rgb24 -s 384x240 -i - -f rawvideo -pix_fmt ${format} -`;
  return execFileSync('ffmpeg', line.split(' '), { input, maxBuffer: 2 ** 24 });
}

/** Unbalanced and noisy, above a black level. */
function asMosaic(scene, cfa, gains = [0.5, 1, 0.7], black = 256) {
  const { mosaic } = resolveLayout({ format: 'RG12', cfa, ...SIZE });
  const random = seeded(1);
  const samples = new Uint16Array(384 * 240).map((_, at) => {
    const [x, y] = [at % 384, Math.floor(at / 384)];
    const letter = mosaic ? channelOf(mosaic, x, y)[0] : 'G';
    const primary = 'RGB'.includes(letter) ? 'RGB'.indexOf(letter) : 1;
    return black + 2000 * gains[primary] * (scene(x, y)[primary] / 255) ** 2.2 + 6 * random.normal();
  });
  return new Uint8Array(samples.buffer);
}

test.each(['RGGB', 'GRBG', 'GBRG', 'BGGR', 'RRGG/RRGG/GGBB/GGBB', 'BGRG/GIGI/RGBG/GIGI', 'RCCB'])(
  'a landscape tells red from blue in %s',
  async cfa => {
    const bytes = asMosaic(landscape, cfa);
    const chance = await orderOf(bytes, { format: 'RG12', cfa });
    expect(chance).toBeGreaterThan(0.7);
    const exchanged = cfa.replace(/[RB]/g, letter => (letter === 'R' ? 'B' : 'R'));
    expect(await orderOf(bytes, { format: 'RG12', cfa: exchanged })).toBe(1 - chance);
  },
);

test.each([
  ['nv12', 'nv21'],
  ['yuyv422', 'yvyu422'],
  ['yuv420p', 'YV12'],
  ['rgb24', 'bgr24'],
  ['rgb565le', 'bgr565le'],
  ['x2rgb10le', 'x2bgr10le'],
  ['p010le'],
  ['yuv410p'],
  ['gbrpf32le'],
])('a landscape tells the order of %s', async (format, twin?) => {
  const bytes = asVideo(landscape, format);
  const chance = await orderOf(bytes, { format });
  expect(chance).toBeGreaterThan(0.7);
  if (twin) expect(await orderOf(bytes, { format: twin })).toBe(1 - chance);
});

test('a landscape on its side still tells red from blue', async () => {
  const turned = (x, y) => landscape(y * 1.6, x / 1.6);
  expect(await orderOf(asMosaic(turned, 'RGGB'), { format: 'RG12' })).toBeGreaterThan(0.7);
  expect(await orderOf(asVideo(turned, 'nv12'), { format: 'nv12' })).toBeGreaterThan(0.7);
});

test('the twin gets exactly the rest of the chance, whatever the scene', async () => {
  const random = seeded(3);
  for (let round = 0; round < 4; round++) {
    const colours = Array.from({ length: 60 }, () => [0, 1, 2].map(() => random.whole(0, 255)));
    const bytes = asMosaic((x, y) => colours[12 * Math.floor(y / 48) + (x >> 5)], 'RGGB');
    const chance = await orderOf(bytes, { format: 'RG12' });
    expect(chance).not.toBe(0.5);
    expect(await orderOf(bytes, { format: 'BG12' })).toBe(1 - chance);
  }
});

test('a colour chart settles it, whichever way it is turned', async () => {
  const chart = sampleChart(384, 240);
  const transposed = chart.map((_, at) => chart[(at % 240) * 384 + Math.floor(at / 240)]);
  const bytesOf = (samples: Uint16Array) => new Uint8Array(samples.buffer);
  expect(await orderOf(bytesOf(chart), { format: 'RG12' })).toBeGreaterThan(0.98);
  expect(await orderOf(bytesOf(chart.toReversed()), { format: 'BG12' })).toBeGreaterThan(0.98);
  expect(await orderOf(bytesOf(transposed), { format: 'RG12', width: 240, height: 384 })).toBeGreaterThan(0.98);
});

test('colour bars settle it', async () => {
  const bars = x => [4, 2, 1].map(bit => ([7, 6, 3, 2, 5, 4, 1, 0][Math.floor(x / 48)] & bit ? 191 : 0));
  expect(await orderOf(asMosaic(bars, 'GRBG', [1, 1, 1]), { format: 'BA12' })).toBeGreaterThan(0.98);
  for (const format of ['uyvy422', 'bgra'])
    expect(await orderOf(asVideo(bars, format), { format })).toBeGreaterThan(0.98);
});

test('a scene without colour says nothing, whatever the gains and the black level', async () => {
  for (const scene of [grey, () => [0, 0, 0], () => [128, 128, 128]]) {
    expect(await orderOf(asMosaic(scene, 'RGGB', [0.9, 1, 0.3], 1024), { format: 'RG12' })).toBe(0.5);
    for (const format of ['nv12', 'rgb24']) expect(await orderOf(asVideo(scene, format), { format })).toBe(0.5);
  }
});

test.each(['mono', 'RCCC', 'GMYT'])('%s has no such pair', async cfa =>
  expect(await orderOf(asMosaic(landscape, 'RGGB'), { format: 'RG12', cfa })).toBe(0.5),
);

test('any bytes in any format, whole or cut short, give a chance', async () => {
  const random = seeded(2);
  const noise = new Uint8Array(1500).map(() => random.whole(0, 255));
  for (const { name } of FORMATS.filter(({ unsupported }) => !unsupported)) {
    for (const [width, height] of [
      [1, 1],
      [25, 13],
    ]) {
      const chance = await orderOf(noise, { format: name, width, height });
      expect(chance > 0 && chance < 1, name).toBe(true);
    }
  }
});

test('only some rows of a large frame are read', async () => {
  let bytesRead = 0;
  const source = { size: 2 * 8000 * 6000, read: async target => void (bytesRead += target.length) };
  await colourOrder(await openFrame(source, resolveLayout({ format: 'RG12', width: 8000, height: 6000 })));
  expect(bytesRead).toBeLessThan(source.size / 30);
});
