import { describe, expect, test } from 'vitest';
import { compareFrames } from '../../../src/analysis/measure/difference';
import { planExport } from '../../../src/export';
import { estimateDngLevels } from '../../../src/export/dng-levels';
import { FORMATS } from '../../../src/formats/table';
import { resolveLayout } from '../../../src/layout/resolve';
import { frameOf } from '../../support/frames';
import { numpy } from '../../support/python';
import { hexBytes, scatter } from '../../support/reference';
import { exported, grid, noise, useReaders, words } from './support';

const { folder, save, load, run } = useReaders();
const bytesOf = array => Buffer.from(array.buffer);
const QUAD = 'RRGG/RRGG/GGBB/GGBB';
const KNEES = '0:0,2048:2048,3072:67584,4095:1048575';

describe('NPY and TIFF hold what numpy makes of the same bytes', () => {
  // Several bands, the last of them short.
  const [width, height] = [40_001, 19];
  const bytes = noise(12 * width * height);
  const CASES = [
    [{ format: 'Y16', depth: 32 }, 'read("<u4")', '<u4'],
    [{ format: 'Y16', packing: 'be32', depth: 20, shift: 4 }, 'read(">u4") >> 4 & 0xfffff', '<u4'],
    [{ format: 'Y16', sample: 'signed' }, 'read("<i2")', '<i2'],
    [{ format: 'RG12', sample: 'signed' }, 'read("<i2") << 4 >> 4', '<i2'],
    [{ format: 'Y16', depth: 24, sample: 'signed' }, 'read("<i4") << 8 >> 8', '<i4'],
    [{ format: 'grayf16le' }, 'read("<f2")', '<f4'],
    [{ format: 'grayf32be' }, 'read(">f4")', '<f4'],
    [{ format: 'rgbf32le' }, 'read("<f4", 3)', '<f4'],
    [{ format: 'rgbf32-planar' }, 'read("<f4", 3).reshape(3, 19, -1).transpose(1, 2, 0)', '<f4'],
    [{ format: 'Y8I' }, 'read("u1", 2)', '<u2'],
    [{ format: 'ya16be' }, 'read(">u2", 2)', '<u2'],
    [{ format: '16SC4' }, 'read("<i2", 4)', '<i2'],
  ];

  test('NPY', async () => {
    save('in.raw', bytes);
    for (const [index, [fields]] of CASES.entries())
      save(`${index}.npy`, (await exported(bytes, { ...fields, width, height }, { kind: 'npy' })).file);
    const read = `lambda t, n=1: np.fromfile('in.raw', t, ${width * height} * n).reshape(${height}, ${width}, n).squeeze()`;
    const pairs = CASES.map(([, truth], index) => `(np.load('${index}.npy'), ${truth})`);
    const checks = `[[a.dtype.str, bool(np.array_equal(a, b, equal_nan=True))] for a, b in [${pairs}]]`;
    expect(numpy(`(lambda read: ${checks})(${read})`, folder)).toEqual(CASES.map(([, , type]) => [type, true]));
  });

  test.each(CASES)('TIFF of %o, decoded by libtiff', async (fields, _, type) => {
    const spec = { ...fields, width: 5, height: 3 };
    const [tiff, npy] = await Promise.all(['tiff', 'npy'].map(kind => exported(bytes, spec, { kind })));
    save('a.tiff', tiff.file);
    const [facts, data] = String(run('tiffinfo -d a.tiff')).split('Strip 0:');
    expect(facts).toContain(`Bits/Sample: ${8 * type[2]}`);
    expect(/Sample Format: (.*)/.exec(facts)?.[1]).toBe({ i: 'signed integer', f: 'IEEE floating point' }[type[1]]);
    expect(Buffer.from(hexBytes(data))).toEqual(npy.file.subarray(10 + npy.file.readUInt16LE(8)));
  });

  test('ffmpeg reads grey with alpha from a TIFF', async () => {
    const spec = { format: 'ya8', width: 2, height: 1 };
    save('a.tiff', (await exported(Uint8Array.of(1, 2, 3, 4), spec, { kind: 'tiff' })).file);
    expect(run('ffmpeg -v error -i a.tiff -f rawvideo -pix_fmt ya16le -')).toEqual(words([1, 2, 3, 4]));
  });
});

test('CSV has the shortest text of each float', async () => {
  const floats = Float32Array.of(0.1, -0, NaN, -Infinity, 1e-40, 16_777_216);
  const { file } = await exported(bytesOf(floats), { format: 'grayf32le', width: 6, height: 1 }, { kind: 'csv' });
  expect(String(file).split('\n')[1]).toBe('0,0.1,-0,NaN,-Infinity,1e-40,16777216');
});

test.each(['npy', 'tiff', 'csv'])('%s says that it holds companded codes', async kind => {
  const { notes } = await exported(words([2560]), { format: 'Y12', width: 1, height: 1, decompand: KNEES }, { kind });
  expect(notes).toEqual([expect.stringContaining('without decompanding')]);
});

describe('DNG', () => {
  const size = { width: 36, height: 24 };
  const request = { kind: 'dng', black: 0, white: 4000, red: 2, blue: 1.25 };

  async function tagsOf(bytes, fields, changes = {}) {
    const { file, notes } = await exported(bytes, { ...size, ...fields }, { ...request, ...changes });
    save('a.dng', file);
    const dump = String(run('tiffdump -m 64 a.dng'));
    const tag = number => new RegExp(`\\b${number}\\b.*<(.*)>`).exec(dump)?.[1].split(' ').map(Number);
    return { tag, notes, data: file.subarray(tag(273)[0]) };
  }

  test.each([
    [{ cfa: QUAD }, [4, 4], '0011001111221122', [0, 1, 2]],
    [{ cfa: QUAD, skipRows: 1 }, [4, 4], '0011112211220011', [0, 1, 2]],
    [{ cfa: 'RGB/GBR' }, [2, 3], '012120', [0, 1, 2]],
    [{ cfa: 'RCCB' }, [2, 2], '0662', [0, 6, 2]],
    [{ cfa: 'GMYT' }, [2, 2], '1453', [4, 5, 1, 3]],
  ])("%o has TIFF/EP's rows, columns and colours", async (fields, sides, pattern, planes) => {
    const { tag } = await tagsOf(noise(2000), { format: 'RG12', ...fields });
    expect([tag(33421), tag(33422).join(''), tag(50710)]).toEqual([sides, pattern, planes]);
    // The matrix takes D65 white to the neutral.
    const matrix = tag(50721);
    const white = planes.map((_, row) => 0.9505 * matrix[3 * row] + matrix[3 * row + 1] + 1.089 * matrix[3 * row + 2]);
    expect(white).toEqual(tag(50728).map(level => expect.closeTo(level, 2)));
  });

  test.each([
    ['GGRGGB/GGBGGR/BRGRBG/GGBGGR/GGRGGB/RBGBRG', { R: 600, G: 2400, B: 320 }],
    ['GMYT', { G: 2400, M: 800, Y: 1920, T: 1600 }],
    ['RCCB', { R: 600, C: 1540, B: 320 }],
    ['RYYB', { R: 600, Y: 1920, B: 320 }],
    ['RGWB', { R: 600, G: 2400, W: 1540, B: 320 }],
  ])('LibRaw develops a green card under %s', async (cfa, response) => {
    const rows = cfa.match(cfa.includes('/') ? /\w+/g : /../g);
    const samples = grid(600, 600, (x, y) => response[rows[y % rows.length][x % rows.length]]);
    const balance = cfa === 'GMYT' ? { red: 1, blue: 1 } : {};
    const spec = { format: 'RG12', cfa, width: 600, height: 600 };
    save('a.dng', (await exported(words(samples), spec, { ...request, ...balance })).file);
    const ppm = run('dcraw_emu -w -4 -c 0 -q 0 -Z - a.dng');
    const shares = [6, 4, 2].map(back => ppm.readUInt16BE(ppm.length - 6 * 600 * 300.5 - back) / 0xffff);
    expect(shares).toEqual([0.3, 0.6, 0.1].map(share => expect.closeTo(share, 1.5)));
  });

  test('LibRaw decompands by the table', async () => {
    const codes = words(grid(36, 24, x => [100, 2048, 3072, 4095][x % 4]));
    const fields = { format: 'RG12', decompand: '2048:2048,3072:10240,4095:60000' };
    expect((await tagsOf(codes, fields, { white: 60_000 })).data).toEqual(codes);
    run('unprocessed_raw -q a.dng');
    expect(load('a.dng.pgm').subarray(-8).swap16()).toEqual(words([100, 2048, 10_240, 60_000]));
  });

  test.each([
    [{ format: 'RG16', depth: 24 }, Uint32Array.of(0xffffff, 1), [0xffffff, 1]],
    [{ format: 'grayf16le' }, Uint16Array.of(0x3c00, 0xb800), [1, -0.5]],
    [{ format: 'RG12', decompand: KNEES }, Uint16Array.of(2560, 4095), [34_816, 1_048_575]],
  ])('%o is written as floats', async (fields, samples, values) => {
    const { tag, data, notes } = await tagsOf(bytesOf(samples), { ...fields, width: 2, height: 1 }, { black: 0.25 });
    expect([tag(258), tag(339), tag(50707), tag(50714)]).toEqual([[32], [3], [1, 4, 0, 0], [0.25]]);
    expect([data, notes.join()]).toEqual([bytesOf(Float32Array.from(values)), expect.stringContaining('floats')]);
  });

  test.each([
    [{ format: 'RG12', sample: 'signed' }, /12-bit signed/],
    [{ format: 'RG16', depth: 32 }, /up to 24 bits/],
    [{ format: 'RG12', cfa: 'RGIB' }, /no colour for the filter I.*mono/],
    [{ format: 'RG12', cfa: 'RCCC' }, /3 or 4 kinds of filter, not 2/],
    [{ format: 'RG12', cfa: 'RCWB' }, /C from W/],
    [{ format: 'Y8I' }, /several channels/],
  ])('%o is refused', async (fields, cause) => {
    const frame = await frameOf(noise(16), { ...fields, width: 2, height: 2 });
    await expect(planExport(frame, request)).rejects.toThrow(cause);
  });

  test.each([
    [{ format: 'RG16', depth: 20 }, Uint32Array, x => (x < 20 ? 51_200 : 9000 * x), 51_200, 2 ** 20 - 1],
    [{ format: 'RG12', cfa: QUAD }, Uint16Array, x => (x < 20 ? 256 : 30 * x), 256, 4095],
    [{ format: 'RG12', decompand: KNEES }, Uint16Array, x => (x < 20 ? 200 : 30 * x), 200, 1_048_575],
    [{ format: 'grayf32le' }, Float32Array, x => (x < 5 ? Infinity : x / 400), 0, 1],
    [{ format: 'grayf32le' }, Float32Array, x => (x < 5 ? NaN : 30 * x), 0, 4096],
    [{ format: 'grayf32le' }, Float32Array, () => NaN, 0, 1],
  ])('the levels of %o', async (fields, Type, scene, black, white) => {
    const samples = Type.from({ length: 4000 }, (_, at) => scene(at % 100));
    const frame = await frameOf(bytesOf(samples), { ...fields, width: 100, height: 40 });
    expect(await estimateDngLevels(frame)).toMatchObject({ black, white });
  });
});

describe('repacking', () => {
  const repack = (bytes, fields, to = {}) =>
    exported(bytes, { width: 2, height: 1, ...fields }, { kind: 'raw', ...to });

  test.each([
    [{ format: 'CR20' }, '45 23 E1 CD AB 00 00 00', { packing: 'be32' }, '00 01 23 45 00 0A BC DE'],
    [{ format: 'RG16', depth: 20 }, '45 23 01 00 DE BC 0A 00', { format: 'CR20' }, '45 23 E1 CD AB 00 00 00'],
    [{ format: 'RG16', depth: 20 }, '45 23 01 00 DE BC 0A 00', { format: 'pRCC' }, '12 AB C3'],
    [{ format: 'Y16', depth: 32 }, '00 00 FF FF 00 00 00 80', { format: 'GREY' }, 'FF 80'],
    [{ format: 'pRCC' }, '12 AB C3', { format: 'RG16', depth: 32 }, '00 00 30 12 00 00 C0 AB'],
    [
      { format: 'RG16', packing: 'be32', depth: 24, shift: 8 },
      '01 02 03 FF 04 05 06 FF',
      {},
      '03 02 01 00 06 05 04 00',
    ],
    [{ format: 'RG10', packing: '4le:9-0,19-10,29-20', width: 3 }, '01 08 F0 FF', {}, '01 00 02 00 FF 03'],
    [{ format: 'RG10', width: 3 }, '01 00 02 00 FF 03', { packing: '4be:29-20,19-10,9-0' }, '00 10 0B FF'],
    [{ format: 'RG12' }, '23 01 BC 0A', { shift: 4 }, '30 12 C0 AB'],
    [{ format: 'Y12', sample: 'signed' }, 'FF 0F 01 00', { format: 'Y16' }, 'F0 FF 10 00'],
    [{ format: 'Y12', sample: 'signed' }, 'FF 0F 01 00', { format: 'grayf32be' }, 'BF 80 00 00 3F 80 00 00'],
    [{ format: 'grayf16le' }, '00 3C 00 FC', { format: 'grayf32be' }, '3F 80 00 00 FF 80 00 00'],
    [{ format: 'grayf32be' }, '7F 80 00 01 80 00 00 00', {}, '01 00 80 7F 00 00 00 80'],
    [{ format: 'rgb48le', depth: 12, width: 1 }, '01 00 02 00 FF 0F', {}, '01 00 02 00 FF 0F'],
    [{ format: 'GREY', interleave: 2, height: 2 }, '01 02 A1 A2 03 04 A3 A4', {}, '01 02 03 04'],
    [{ format: 'NV12', height: 2, planeOffsets: [3, 0] }, '05 06 EE 01 02 03 04', {}, '01 02 03 04 05 06'],
    [
      { format: 'NV12', height: 4 },
      '00 01 02 03 04 05 06 07 A0 B0 A1 B1',
      { format: 'uyy-vyy' },
      'A0 00 01 B0 02 03 A1 04 05 B1 06 07',
    ],
    [{ format: 'uyy-vyy', height: 4, skipRows: 2 }, 'A0 00 01 B0 02 03 A1 04 05 B1 06 07', {}, 'A1 04 05 B1 06 07'],
    [{ format: 'NV12' }, '00 01 A0 B0', { format: 'uyy-vyy' }, 'A0 00 01 B0 00 00'],
  ])('%o, %s, to %o', async (fields, from, to, expected) => {
    expect((await repack(hexBytes(from), fields, to)).file).toEqual(Buffer.from(hexBytes(expected)));
  });

  test('every YUV, RGB and other format keeps its samples at an odd size', async () => {
    for (const { name: format } of FORMATS.filter(({ model }) => model !== 'raw')) {
      const spec = { format, width: 7, height: 5 };
      const bytes = noise(resolveLayout(spec).frameBytes);
      const { file, layout } = await repack(bytes, spec, { stride: 130 });
      const { equal, limits } = await compareFrames(await frameOf(bytes, spec), await frameOf(file, layout));
      expect([format, equal, limits, file.length]).toEqual([format, true, [], layout.frameSize]);
    }
  });

  test('rows that take turns keep their phase across bands', async () => {
    const spec = { format: 'NV12', width: 3000, height: 301 };
    const bytes = noise(3000 * (301 + 151));
    const there = await repack(bytes, spec, { format: 'uyy-vyy' });
    expect((await repack(there.file, there.layout, { format: 'NV12' })).file.equals(bytes)).toBe(true);
  });

  test.each([
    [{ cfa: QUAD }, {}, { cfa: QUAD }],
    [{ cfa: QUAD, skipRows: 1 }, { format: 'pRCC' }, { cfa: 'RRGG/GGBB/GGBB/RRGG' }],
    [{ sample: 'signed' }, { format: 'pRCC' }, { sample: 'signed' }],
    [{ decompand: KNEES }, { format: 'pRCC' }, { decompand: KNEES }],
  ])('%o still holds for %o', async (fields, to, kept) => {
    const { layout, warnings } = await repack(noise(32), { format: 'RG12', width: 4, height: 4, ...fields }, to);
    expect([layout, warnings]).toMatchObject([kept, []]);
  });

  test('knee points do not outlive their depth', async () => {
    const { layout, warnings } = await repack(noise(4), { format: 'RG12', decompand: KNEES }, { format: 'RG10' });
    expect([layout.decompand, warnings.at(-1)]).toEqual([undefined, expect.stringContaining('knee points')]);
  });

  test.each([
    [{ format: 'grayf32le' }, { format: 'Y16' }, /32-bit float samples as 16-bit/],
    [{ format: 'grayf32le' }, { format: 'grayf16le' }, /do not hold their values/],
    [{ format: 'Y16', depth: 32 }, { format: 'grayf32le' }, /do not hold their values/],
    [{ format: 'GREY' }, { format: 'Mono8s' }, /do not hold their values/],
    [{ format: 'RG12', cfa: QUAD }, { format: 'MFBC' }, /extra green/],
    [{ format: 'RG16' }, { packing: 'pisp1' }, /compressed/],
    [{ format: 'RG12' }, { packing: '2le:11-0,15-4' }, /overlap/],
    [{ format: 'NV12' }, { packing: 'mipi' }, /Bayer and grey formats only/],
  ])('%o to %o is refused', (fields, to, cause) => expect(repack(noise(8), fields, to)).rejects.toThrow(cause));

  test.each([
    ['yuv422p10le', 'v210', '-c:v v210'],
    ['yuv420p10le', 'p010le', '-pix_fmt p010le'],
    ['yuv444p12le', 'yuv444p12be', '-pix_fmt yuv444p12be'],
    ['gbrpf32le', 'gbrpf32be', '-pix_fmt gbrpf32be'],
  ])('%s becomes the %s that ffmpeg makes', async (from, format, options) => {
    // Within the values that v210 allows.
    const bytes = words(grid(50 * 6, 6, (x, y) => 4 + scatter(x, y, 1016)));
    save('a.raw', bytes);
    const expected = run(
      `ffmpeg -v error -f rawvideo -pix_fmt ${from} -s 50x6 -i a.raw -frames 1 ${options} -f rawvideo -`,
    );
    expect((await repack(bytes, { format: from, width: 50, height: 6 }, { format })).file).toEqual(expected);
  });
});
