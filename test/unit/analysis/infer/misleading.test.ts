// Buffers that are smooth, or repeat, under a wrong layout too.

import { expect, test } from 'vitest';
import { explain } from '../../../../src/analysis/infer/explain';
import { resolveLayout } from '../../../../src/layout/resolve';
import { dumpOf, patternScene, PERFECT_CAMERA, seeded } from '../../../eval/dumps';
import { errorOf } from '../../../eval/true-picture';
import { frameOf } from '../../../support/frames';
import { capture, detectIn } from './support';

async function errorIn(bytes, spec, frames = 1) {
  const [best] = (await detectIn(bytes)).candidates;
  return errorOf(best, { bytes, spec: resolveLayout(spec).spec, frames });
}

test.each([
  { format: 'XR24', width: 268, height: 166 },
  { format: 'RG12', width: 400, height: 296 },
  { format: 'GRBG', width: 356, height: 192, stride: 512 },
])('colour bars in $format keep their whole width, the black bar too', async spec => {
  const { bytes } = dumpOf(patternScene('bars', spec.width, spec.height), spec, {}, PERFECT_CAMERA);
  expect(await errorIn(bytes, spec)).toBeUndefined();
});

test.each([
  ['that is no whole number of rows', { format: 'GRBG', width: 390, height: 274, frameSize: 390 * 274 + 1024 }],
  ['of one row', { format: 'BG14', width: 344, height: 274, frameSize: 688 * 275 }],
])('frames with a gap %s', async (_, spec) => {
  expect(await errorIn(capture(spec, { frames: 3 }), spec, 3)).toBeUndefined();
});

test.each([
  ['GREY', 4],
  ['GREY', 8],
  ['RGGB', 4],
  ['RGGB', 8],
])('%s after a digital gain of %i, which clips, is not RGB with a dead colour', async (format, gain) => {
  const spec = { format, width: 400, height: 296 };
  const bytes = capture(spec, {}, { exposure: 3 / gain, black: 0 }).map(byte => Math.min(255, gain * byte));
  expect(bytes).toContain(255);
  expect(await errorIn(bytes, spec)).toBeUndefined();
  expect((await explain(await frameOf(bytes, spec))).findings).toEqual([]);
});

test('short frames end to end are not taken for a few tall ones', async () => {
  const spec = { format: 'P010', width: 640, height: 48 };
  expect(await errorIn(capture(spec, { frames: 12 }), spec, 12)).toBeUndefined();
});

test('spare rows of zeros are left out of a YUV picture, where they would be green', async () => {
  const spec = { format: 'NV12', width: 348, height: 224, planeRows: 240 };
  const frame = capture(spec);
  const bytes = new Uint8Array(frame.length + 9000);
  bytes.set(frame);
  expect(await errorIn(bytes, spec)).toBeUndefined();
});

test('a small highlight beyond 12 bits shows the depth of a dim frame', async () => {
  const spec = { format: 'RG14', width: 640, height: 480 };
  const bytes = capture({ ...spec, format: 'RG12' });
  const words = new Uint16Array(bytes.buffer, bytes.byteOffset, 640 * 480);
  for (let y = 200; y < 212; y++) words.fill(15_000, y * 640 + 300, y * 640 + 312);
  expect((await detectIn(bytes)).candidates[0].layout.depth).toBe(14);
});

test('dithered RGB565 is not read at twice its stride', async () => {
  const spec = { format: 'RGBP', width: 480, height: 272 };
  const rgb = capture({ ...spec, format: 'RGB3' }, {}, { shotNoise: 0, readNoise: 0 });
  const words = new Uint16Array(480 * 272).map((_, at) => {
    const dither = [1, 5, 7, 3][(at & 1) + 2 * (Math.floor(at / 480) & 1)];
    const [r, g, b] = [3, 2, 3].map(
      (lost, colour) => Math.min(255, rgb[3 * at + colour] + (dither >> (3 - lost))) >> lost,
    );
    return (r << 11) | (g << 5) | b;
  });
  expect(await errorIn(new Uint8Array(words.buffer), spec)).toBeUndefined();
});

test('dim words, whose high bytes hardly change, are no 8-bit mosaic or YUV', async () => {
  const spec = { format: 'RG12', width: 332, height: 250 };
  const [best] = (await detectIn(capture(spec, {}, { exposure: 0.05 }))).candidates;
  expect(best.layout).toMatchObject({ packing: 'le16', width: 332, height: 250 });
});

test('a row ends inside its last packed group', async () => {
  const spec = { format: 'ip3r', width: 304, height: 168 };
  expect(await errorIn(capture(spec), spec)).toBeUndefined();
});

test('frames are told apart when the last is cut short', async () => {
  const spec = { format: 'GRBG', width: 412, height: 298 };
  const bytes = capture(spec, { frames: 3 }).subarray(0, 412 * 298 * 2 + 77_777);
  expect(await errorIn(bytes, spec, 3)).toBeUndefined();
});

test('a stereo pair is one wide picture, and no picture at twice its stride', async () => {
  const eye = capture({ format: 'GREY', width: 344, height: 240 });
  const pair = new Uint8Array(640 * 240).map((_, at) => {
    const [x, y] = [at % 640, Math.floor(at / 640)];
    return eye[344 * y + (x < 320 ? x : x - 320 + 6 + Math.floor(y / 20))];
  });
  expect(await errorIn(pair, { format: 'GREY', width: 640, height: 240 })).toBeUndefined();
});

test('a grey picture that lies near mid-scale, as chroma does, is no NV12', async () => {
  const spec = { format: 'GREY', width: 400, height: 300 };
  const scene = capture(spec, {}, { zoom: 6, shotNoise: 0, readNoise: 0 });
  const random = seeded(3);
  // The top is brighter, as luma would be.
  const bytes = scene.map((level, at) => 120 + level / 12 + Math.max(0, 60 - at / 1200) + random.normal());
  expect(await errorIn(bytes, spec)).toBeUndefined();
});

test("a chart's two halves are not taken for two rows", async () => {
  const spec = { format: 'UYVY', width: 344, height: 218 };
  const camera = { ...PERFECT_CAMERA, shotNoise: 0.004, readNoise: 0.0003 };
  expect(await errorIn(dumpOf(patternScene('patches', 344, 218), spec, {}, camera).bytes, spec)).toBeUndefined();
});

test('a row ends inside its last packed group, before padding of junk', async () => {
  const spec = { format: 'ip3r', width: 304, height: 168, stride: 448 };
  expect(await errorIn(capture(spec, { junk: true }), spec)).toBeUndefined();
});
