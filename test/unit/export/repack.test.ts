import { describe, expect, test } from 'vitest';
import { openFrame } from '../../../src/decode/frame';
import { readPixels } from '../../../src/decode/rows';
import { planExport } from '../../../src/export';
import { formatFor } from '../../../src/formats/match';
import { FORMATS } from '../../../src/formats/table';
import { resolveLayout } from '../../../src/layout/resolve';
import { frameOf } from '../../support/frames';
import { dump12, hexBytes, RGGB_12, scatter } from '../../support/reference';
import { exported, grid, noise, useReaders, words } from './support';

const { save, run } = useReaders();
const repack = (bytes, layout, format?, stride?) => exported(bytes, layout, { kind: 'raw', format, stride });
const samplesOf = async ({ file, layout }) => readPixels(await frameOf(file, layout), 0, layout.height);
const valueAt = (x, y) => scatter(x, y, 4096);

const UNCOMPRESSED = FORMATS.filter(
  one => one.model === 'raw' && one.depth <= 16 && !one.unsupported && !one.packing.startsWith('pisp'),
);
const NAMES = [...UNCOMPRESSED.map(({ fourcc }) => fourcc), 'BayerRG12Packed', 'Mono10p', 'gray12be', 'JXR0', 'RAW10'];

test.each(NAMES)('%s keeps every sample there and back', async format => {
  for (const width of [1, 53, 56]) {
    const { raw, spec } = resolveLayout({ format, width, height: 5 });
    const plain = { format: formatFor('le16', raw.depth, raw.cfa).format.fourcc, packing: 'le16', depth: raw.depth };
    const samples = grid(width, 5, (x, y) => scatter(x, y, 2 ** raw.depth));
    const there = await repack(words(samples), { ...plain, width, height: 5 }, format, spec.stride + 3);
    expect(there.file.length).toBe(5 * (spec.stride + 3));
    expect(
      await samplesOf({ file: there.file, layout: { ...spec, stride: spec.stride + 3, frameSize: undefined } }),
    ).toEqual(samples);
    expect(await samplesOf(await repack(there.file, there.layout, plain.format))).toEqual(samples);
  }
});

test.each(Object.keys(RGGB_12))('%s has the bytes of the reference packer, across bands', async packing => {
  const { bytes, layout } = dump12('mipi', 1030, 400, valueAt, { padding: 7, offset: 64 });
  const { file, notes } = await repack(bytes, layout, RGGB_12[packing]);
  const expected = dump12(packing, 1030, 400, valueAt);
  expect(file.equals(expected.bytes)).toBe(true);
  expect(notes).toEqual([`Written as ${RGGB_12[packing]} 1030×400, stride ${expected.layout.stride}.`]);
});

describe('what changes is said', () => {
  const pair = { format: 'RG12', width: 2, height: 1 };

  test.each([
    ['RG14', [0x2af0, 12], /12 to 14 bits.*multiplied by 4/],
    ['RG10', [0x2af, 0], /12 to 10 bits.*loses its lowest 2 bits/],
    ['BG12', [0xabc, 3], /RGGB to BGGR.*stay in place/],
    ['Y12', [0xabc, 3], /RGGB to grey/],
  ])('RG12 as %s', async (format, samples, warning) => {
    const { file, warnings } = await repack(words([0xabc, 3]), pair, format);
    expect([file, warnings]).toEqual([words(samples), [expect.stringMatching(warning)]]);
  });

  test('a short file gives a lower frame', async () => {
    const { file, notes } = await repack(words([1, 2, 3]), { ...pair, height: 2 });
    expect([file, notes.join(' ')]).toEqual([words([1, 2]), expect.stringMatching(/2 bytes short.*RG12 2×1/)]);
  });

  test('one frame of several', async () => {
    expect((await repack(words([1, 2, 3, 4]), pair)).warnings).toEqual(['Only frame 0 of the 2 was written.']);
  });
});

test.each([
  [{ format: 'RG12', shift: 4 }, 'RG12'],
  [{ format: 'gray12be' }, 'Y12 '],
  [{ format: 'RG12', depth: 14 }, 'RG14'],
  [{ format: 'pRCC', skipRows: 1 }, 'pGCC'],
  [{ format: 'CR10', cfa: 'BGGR' }, 'CR10'],
  [{ format: 'PC1B' }, 'BYR2'],
  [{ format: 'NV12', planeRows: 6, stride: 10, range: 'full' }, 'NV12'],
])('without a format, %o keeps its samples as plain %s', async (fields, format) => {
  const spec = { ...fields, width: 8, height: 4 };
  const frame = await frameOf(noise(resolveLayout(spec).frameBytes), spec);
  const { file, layout, warnings } = await repack(noise(frame.source.size), spec);
  const { height } = frame.layout;
  expect([layout.format, warnings.filter(text => !text.startsWith('Unverified'))]).toEqual([format, []]);
  expect(await samplesOf({ file, layout: { format, width: 8, height } })).toEqual(await readPixels(frame, 0, height));
});

describe('full-G', () => {
  const bggr = { format: 'MFB8', width: 2, height: 2 };
  // B FG G over G R FG.
  const stored = hexBytes('01 02 03 04 05 06');

  test('the extra green is kept, at the new depth', async () => {
    const { file } = await repack(stored, bggr, 'MFBC');
    expect(file).toEqual(Buffer.from(hexBytes('10 00 02 30 00  40 00 05 60 00')));
    expect(await repack(file, { ...bggr, format: 'MFBC' }, 'MFB8')).toMatchObject({ file: Buffer.from(stored) });
  });

  test('it is left out of other formats, and interpolated where its pixels differ', async () => {
    expect(await repack(stored, bggr, 'BA81')).toMatchObject({
      file: Buffer.of(1, 3, 4, 5),
      warnings: [expect.stringContaining('left out')],
    });
    const { file, warnings } = await repack(stored, bggr, 'MFG8');
    expect([file, warnings.at(-1)]).toEqual([Buffer.of(1, 3, 3, 4, 3, 5), expect.stringContaining('interpolated')]);
  });

  test('interpolation reaches across bands', async () => {
    const [width, height] = [4000, 100];
    const mosaic = Uint8Array.from(grid(width, height, (x, y) => ((x + y) & 1 ? 2 * y : 255)));
    const { file } = await repack(mosaic, { format: 'BA81', width, height }, 'MFB8');
    const greens = grid(1, height - 2, (_, y) => file[(y + 1) * 1.5 * width + (y & 1 ? 4 : 5)]);
    expect(greens).toEqual(grid(1, height - 2, (_, y) => 2 * (y + 1)));
  });

  test('a row that lacks only its last extra green is not made up', async () => {
    const { file, warnings } = await repack(stored.subarray(0, 5), bggr);
    expect([file, warnings[0]]).toEqual([Buffer.of(1, 2, 3), expect.stringContaining('1 of 2 rows')]);
  });
});

test.each([
  ['nv12', 'yuv420p'],
  ['yuyv422', 'yuv422p'],
  ['rgba', 'abgr'],
])('%s becomes the %s that ffmpeg makes', async (from, to) => {
  const layout = { format: from, width: 34, height: 6 };
  const bytes = noise(resolveLayout(layout).frameBytes);
  save('a.raw', bytes);
  const expected = run(`ffmpeg -v error -f rawvideo -pix_fmt ${from} -s 34x6 -i a.raw -f rawvideo -pix_fmt ${to} -`);
  expect((await repack(bytes, layout, to)).file).toEqual(expected);
});

test('planes of odd size keep their samples under any stride', async () => {
  const layout = { format: 'NV21', width: 5, height: 3 };
  const file = noise(resolveLayout(layout).frameBytes);
  for (const stride of [5, 7, 200_001]) {
    const there = await repack(file, layout, 'YV12', stride);
    expect(there.file.length).toBe(there.layout.frameSize);
    expect(await samplesOf(there)).toEqual(await samplesOf({ file, layout }));
  }
});

test('a stride of gigabytes comes in small chunks', async () => {
  const layout = resolveLayout({ format: 'GREY', width: 2, height: 16 });
  const frame = await openFrame({ size: 32, read: async () => undefined }, layout);
  const chunks = (await planExport(frame, { kind: 'raw', stride: 2 ** 32 })).chunks();
  const { value } = await chunks[Symbol.asyncIterator]().next();
  expect(value.buffer.byteLength).toBeLessThan(2 ** 21);
});

test.each([
  ['RG12', 'PC1R', undefined, /compressed.*RG16/],
  ['RG12', 'aRA8', undefined, /not supported/],
  ['RG12', 'YUYV', undefined, /must match/],
  ['NV12', 'YUYV', undefined, /must match/],
  ['RGB3', 'YUV3', undefined, /must match/],
  ['RGB3', 'AR24', undefined, /must match/],
  ['RG12', 'rg12', undefined, /Nearest: RG12/],
  // A reader would take this stride for Rockchip's packed rows.
  ['RG10', 'RG10', 256, /below the row length/],
])('%s as %s with stride %s is refused', async (from, format, stride, cause) => {
  const frame = await frameOf(noise(1200), { format: from, width: 200, height: 2 });
  await expect(planExport(frame, { kind: 'raw', format, stride })).rejects.toThrow(cause);
});
