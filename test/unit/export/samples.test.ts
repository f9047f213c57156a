import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { openFrame } from '../../../src/decode/frame';
import { planExport } from '../../../src/export';
import { estimateDngLevels } from '../../../src/export/dng-levels';
import { resolveLayout } from '../../../src/layout/resolve';
import { frameOf } from '../../support/frames';
import { needProgram } from '../../support/needs';
import { numpy } from '../../support/python';
import { dump12, rggb, scatter } from '../../support/reference';
import { exported, grid, noise, useReaders, words } from './support';

const { folder, save, load, run } = useReaders();
const valueAt = (x, y) => scatter(x, y, 4096);
const SHORT = [expect.stringMatching(/bytes short, with 30 of 40 rows/), 'Only the whole rows were written.'];

function shortDump() {
  const { bytes, layout } = dump12('mipi', 32, 40, valueAt);
  return { bytes: bytes.subarray(0, 48 * 30 + 20), layout };
}

describe('DNG, read by LibRaw', () => {
  const request = { kind: 'dng', black: 200, white: 4000, red: 2, blue: 1.25 };

  function readBack(file) {
    save('a.dng', file);
    run('unprocessed_raw -q a.dng');
    const pgm = load('a.dng.pgm');
    const [header, width, height] = /^P5\n(\d+) (\d+)\n65535\n/.exec(pgm.toString('latin1', 0, 40));
    const samples = Buffer.from(pgm.subarray(header.length)).swap16();
    return { size: [Number(width), Number(height)], samples, facts: String(run('raw-identify -v a.dng')) };
  }

  test.each([
    ['pRCC', 'RGGB', 1030, 600],
    ['pgCC', 'GRBG', 33, 24],
    ['pGCC', 'GBRG', 34, 25],
    ['pBCC', 'BGGR', 35, 27],
    ['Y12P', 'grey', 33, 25],
  ])('%s is %s at %ix%i', async (format, order, width, height) => {
    const { bytes, layout } = dump12('mipi', width + (width & 1), height, valueAt, { padding: 5, offset: 3 });
    const { file, notes } = await exported(bytes, { ...layout, format, width }, request);
    const { size, samples, facts } = readBack(file);
    expect([size, notes]).toEqual([[width, height], []]);
    expect(samples.equals(words(grid(width, height, valueAt)))).toBe(true);
    expect(facts).toContain(order === 'grey' ? 'Raw colors: 1' : `Filter pattern: ${order}`);
  });

  test('levels and white balance develop a grey card to grey', async () => {
    const { bytes, layout } = dump12('le16', 32, 32, (x, y) => 200 + rggb([950, 1900, 1520], x, y));
    save('a.dng', (await exported(bytes, layout, request)).file);
    const ppm = run('dcraw_emu -w -4 -c 0 -Z - a.dng');
    const shares = [6, 4, 2].map(back => ppm.readUInt16BE(ppm.length - back) / 0xffff);
    expect(shares).toEqual([0.5, 0.5, 0.5].map(half => expect.closeTo(half, 2)));
  });

  test('by the DNG specification, white-balanced primaries come out as those of sRGB', async () => {
    const { bytes, layout } = dump12('le16', 32, 32, valueAt);
    save('a.dng', (await exported(bytes, layout, { ...request, blue: 1.67 })).file);
    const tags = String(run('tiffdump a.dng'));
    const [matrix, neutral] = [50721, 50728].map(tag => {
      const values = new RegExp(`${tag}.*<(.*)>`).exec(tags)[1];
      return `np.array([${values.replaceAll(' ', ',')}])`;
    });
    // Without a ForwardMatrix: invert ColorMatrix1, and adapt the neutral's white to D65 by Bradford.
    const bradford = 'np.array([[.8951,.2664,-.1614],[-.7502,1.7135,.0367],[.0389,-.0685,1.0296]])';
    const toSrgb = 'np.array([[3.2406,-1.5372,-.4986],[-.9689,1.8758,.0415],[.0557,-.2040,1.0570]])';
    const adapt = 'np.linalg.inv(b) @ np.diag(b @ [.9505, 1, 1.089] / (b @ x @ n)) @ b';
    const given = `np.linalg.inv(${matrix}.reshape(3, 3)), ${neutral}, ${bradford}`;
    const primaries = numpy(`(lambda x, n, b: (${toSrgb} @ ${adapt} @ x @ np.diag(n)).ravel().tolist())(${given})`);
    expect(primaries).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 1].map(value => expect.closeTo(value, 2)));
  });

  test('the order is that of the picture after skipped rows', async () => {
    const { bytes, layout } = dump12('le16', 32, 32, valueAt);
    const { samples, facts } = readBack((await exported(bytes, { ...layout, skipRows: 1 }, request)).file);
    expect(facts).toContain('Filter pattern: GBRG');
    expect(samples).toEqual(words(grid(32, 31, (x, y) => valueAt(x, y + 1))));
  });

  test('a short file gives its whole rows', async () => {
    const { bytes, layout } = shortDump();
    const { file, notes } = await exported(bytes, layout, request);
    expect([readBack(file).samples, notes]).toEqual([words(grid(32, 30, valueAt)), SHORT]);
  });

  test.each([
    ['YUYV', {}, /YUYV is YUV/],
    ['RGB3', {}, /RGB3 is RGB/],
    ['RG12', { black: 4000 }, /must be below the white/],
    ['RG12', { white: 70_000 }, /65,535/],
    ['RG12', { red: 0 }, /gains/],
  ])('%s with %o is refused', async (format, changes, cause) => {
    const frame = await frameOf(noise(12), { format, width: 2, height: 2 });
    await expect(planExport(frame, { ...request, ...changes })).rejects.toThrow(cause);
  });

  test.each([
    ['shadows on a pedestal', x => (x < 20 ? 200 : 30 * x), 200, 4095],
    ['shadows on the highest pedestal', x => (x < 20 ? 256 : 30 * x), 256, 4095],
    ['no shadows', x => 900 + 20 * x, 0, 4095],
    ['shadows near zero', x => 9 + 30 * x, 0, 4095],
    ['an early clip', x => Math.min(3900, 50 * x), 0, 3900],
  ])('the levels of a scene with %s', async (_, scene, black, white) => {
    const { bytes, layout } = dump12('le16', 100, 40, scene);
    expect(await estimateDngLevels(await frameOf(bytes, layout))).toMatchObject({ black, white });
  });
});

describe('TIFF, read by libtiff and ffmpeg', () => {
  async function readBack(bytes, layout, pixelFormat) {
    const { file, notes } = await exported(bytes, layout, { kind: 'tiff' });
    save('a.tiff', file);
    needProgram('tiffcp');
    // libtiff decodes and rewrites every strip, so what ffmpeg gets has been through both.
    const { status, stderr } = spawnSync('tiffcp', ['-c', 'lzw', 'a.tiff', 'b.tiff'], {
      cwd: folder,
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([0, '']);
    return { notes, samples: run(`ffmpeg -v error -i b.tiff -f rawvideo -pix_fmt ${pixelFormat} -`) };
  }

  test('a mosaic of several strips and bands', async () => {
    const { bytes, layout } = dump12('lsb', 1030, 601, valueAt, { padding: 3 });
    const { samples, notes } = await readBack(bytes, { ...layout, width: 1029 }, 'gray16le');
    expect([samples.equals(words(grid(1029, 601, valueAt))), notes]).toEqual([true, []]);
  });

  test('a short file gives its whole rows', async () => {
    const { bytes, layout } = shortDump();
    expect(await readBack(bytes, layout, 'gray16le')).toEqual({ samples: words(grid(32, 30, valueAt)), notes: SHORT });
  });

  test('RGB comes in the order R, G, B, A', async () => {
    const { samples } = await readBack(Uint8Array.of(3, 2, 1, 4), { format: 'AR24', width: 1, height: 1 }, 'rgba64le');
    expect(samples).toEqual(words([1, 2, 3, 4]));
  });

  test('YUV is not converted, and says so', async () => {
    const result = await readBack(Uint8Array.of(1, 2, 3, 4), { format: 'YUYV', width: 2, height: 1 }, 'rgb48le');
    expect(result).toEqual({ samples: words([1, 2, 4, 3, 2, 4]), notes: [expect.stringContaining('Y, U and V')] });
  });

  test('more than 4 GB is refused', async () => {
    const layout = resolveLayout({ format: 'RGB3', width: 30_000, height: 30_000 });
    const frame = await openFrame({ size: layout.frameBytes, read: async () => undefined }, layout);
    await expect(planExport(frame, { kind: 'tiff' })).rejects.toThrow(/5,400,\d+,\d+ bytes.*4 GB/);
  });
});

test('numpy reads a short mosaic and NV12', async () => {
  const { bytes, layout } = shortDump();
  const short = await exported(bytes, layout, { kind: 'npy' });
  save('a.npy', short.file);
  const nv12 = Uint8Array.of(1, 2, 3, 4, 5, 6);
  save('b.npy', (await exported(nv12, { format: 'NV12', width: 2, height: 2 }, { kind: 'npy' })).file);
  expect(numpy(`[[a.shape, a.ravel().tolist()] for a in map(np.load, ['a.npy', 'b.npy'])]`, folder)).toEqual([
    [[30, 32], [...grid(32, 30, valueAt)]],
    [[2, 2, 3], [1, 2, 3, 4].flatMap(luma => [luma, 5, 6])],
  ]);
  expect(short.notes).toEqual(SHORT);
});

describe('CSV', () => {
  const grey = { format: 'GREY', width: 3, height: 3 };
  const csv = async (bytes, layout, rect?) => {
    const { file, notes } = await exported(Uint8Array.from(bytes), layout, { kind: 'csv', rect });
    return [String(file), notes.length];
  };

  test('a selection is labelled with its place in the picture, and ends at the edge', async () => {
    const rect = { x: 1, y: 1, width: 9, height: 9 };
    expect(await csv([0, 1, 2, 3, 4, 5, 6, 7, 8], grey, rect)).toEqual(['y\\x,1,2\n1,4,5\n2,7,8\n', 0]);
    await expect(csv([0], grey, { ...rect, x: 3 })).rejects.toThrow(/no pixel/);
  });

  test('missing samples are empty, with a note only where the selection has any', async () => {
    expect(await csv([0, 1, 2, 3], grey)).toEqual(['y\\x,0,1,2\n0,0,1,2\n1,3,,\n2,,,\n', 2]);
    expect(await csv([0, 1, 2, 3], grey, { x: 0, y: 0, width: 1, height: 2 })).toEqual(['y\\x,0\n0,0\n1,3\n', 0]);
  });

  test('several components give a line for each pixel', async () => {
    const nv12 = { format: 'NV12', width: 4, height: 2 };
    const rect = { x: 1, y: 1, width: 2, height: 1 };
    const bytes = [0, 1, 2, 3, 4, 5, 6, 7, 10, 20, 30];
    expect(await csv(bytes, nv12, rect)).toEqual(['x,y,Y,U,V\n1,1,5,10,20\n2,1,6,30,\n', 2]);
  });

  test('bands join up', async () => {
    const { bytes, layout } = dump12('mipi', 600, 250, valueAt);
    const [text] = await csv(bytes, layout, { x: 3, y: 1, width: 595, height: 249 });
    const lines = Array.from({ length: 249 }, (_, y) => `${y + 1},${grid(595, 1, x => valueAt(x + 3, y + 1))}`);
    expect(text.trimEnd().split('\n').slice(1)).toEqual(lines);
  });
});

test('the bytes of a source are saved whatever its layout', async () => {
  const bytes = noise(2 ** 20 + 5);
  const { file } = await exported(bytes, { format: 'GREY', width: 2, height: 2, offset: 9 }, { kind: 'bytes' });
  expect(file.equals(bytes)).toBe(true);
});
