import { interpolateViridis } from 'd3-scale-chromatic';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { colourTablesModule } from '../../../scripts/colour-tables';
import { resolveLayout } from '../../../src/layout/resolve';
import { parseColourMatrix } from '../../../src/render/colour-matrix';
import { plainTone } from '../../../src/render/tone';
import { withRule } from '../../../src/rules/edit';
import { parseRules } from '../../../src/rules/parse';
import { useCli } from '../../support/cli';
import { exported, grid, noise, useReaders, words } from './support';

const readers = useReaders();
const cliWith = useCli();
const MATRIX = [1.5, -0.25, -0.25, -0.25, 1.5, -0.25, 0, -0.5, 1.5];
/** What ffmpeg calls each turn. */
const TURNS = { 0: 'null', 90: 'transpose=clock', 180: 'hflip,vflip', 270: 'transpose=cclock' };
const ORIENTATIONS = [0, 90, 180, 270].flatMap(rotate => [false, true].map(mirror => ({ rotate, mirror })));
const filterFor = ({ rotate, mirror }) => `${mirror ? 'hflip,' : ''}${TURNS[rotate]}`;
const pixelsOf = (name, filter = 'null') =>
  readers.run(`ffmpeg -v error -i ${name} -vf ${filter} -f rawvideo -pix_fmt rgb24 -`);

describe('orientation', () => {
  test.each([
    ...ORIENTATIONS.map(orientation => ['pRAA', orientation]),
    ['yuv410p', { rotate: 90, mirror: false }],
    ['YUYV', { rotate: 270, mirror: true }],
  ])('%s at %j is what ffmpeg makes of the upright picture, also where the file ends', async (format, orientation) => {
    const spec = { format, width: 701, height: 403 };
    const layout = resolveLayout(spec);
    const bytes = noise(layout.frameBytes - 2000);
    const look = { view: 'colour', tone: plainTone(layout), demosaic: 'best' };
    readers.save('upright.ppm', (await exported(bytes, spec, { kind: 'ppm', look })).file);
    const { file } = await exported(bytes, spec, { kind: 'ppm', look, orientation });
    expect(file.subarray(0, 11).toString()).toBe(orientation.rotate % 180 ? 'P6\n403 701\n' : 'P6\n701 403\n');
    expect(file.subarray(-3 * 701 * 403).equals(pixelsOf('upright.ppm', filterFor(orientation)))).toBe(true);
  });

  test('LibRaw shows a DNG the same way up', async () => {
    const spec = { format: 'RG12', width: 48, height: 32 };
    const bytes = words(grid(48, 32, (x, y) => 200 + 20 * x + 60 * y));
    const developed = async orientation => {
      const request = { kind: 'dng', black: 0, white: 4095, red: 1, blue: 1, orientation };
      readers.save('a.dng', (await exported(bytes, spec, request)).file);
      readers.run('dcraw_emu -W a.dng');
      return readers.load('a.dng.ppm');
    };
    readers.save('upright.ppm', await developed(undefined));
    for (const orientation of ORIENTATIONS)
      expect((await developed(orientation)).subarray(-3 * 48 * 32)).toEqual(
        pixelsOf('upright.ppm', filterFor(orientation)),
      );
  });
});

describe('a colour matrix', () => {
  const spec = { format: 'RGGB', width: 32, height: 32 };
  const flat = Uint8Array.from(grid(32, 32, (x, y) => [60, 100, 40][(x & 1) + (y & 1)]));
  // After gains of 2 for red and 1.5 for blue, the camera's colour is (120, 100, 60).
  const expected = [1.5 * 120 - 25 - 15, -30 + 150 - 15, -50 + 90];

  test('follows white balance in the picture', async () => {
    const look = { view: 'colour', tone: { ...plainTone(8), red: 2, blue: 1.5 }, colourMatrix: MATRIX };
    expect([...(await exported(flat, spec, { kind: 'ppm', look })).file.subarray(-3)]).toEqual(expected);
  });

  test('gives the same colour when LibRaw develops the DNG', async () => {
    const request = { kind: 'dng', black: 0, white: 255, red: 2, blue: 1.5, colourMatrix: MATRIX };
    readers.save('m.dng', (await exported(flat, spec, request)).file);
    readers.run('dcraw_emu -w -W -c 0 -g 1 1 -o 1 m.dng');
    const centre = readers.load('m.dng.ppm').subarray(-3 * (16 * 32 + 16));
    expected.forEach((level, primary) => expect(Math.abs(centre[primary] - level)).toBeLessThanOrEqual(1));
  });

  test.each([
    '1.5,-.25,-.25,-.25,1.5,-.25,0,-.5,1.5',
    '"ccm":\r\n[\r\n 1.5, -0.25, -0.25,\r\n -0.25, 1.5, -0.25,\r\n 0.0, -0.5, 1.5\r\n]',
    'static const float ccm2[3][3] = {{1.5f, -0.25f, -0.25f}, {-0.25f, 1.5f, -0.25f}, {0.f, -5e-1f, 1.5f}};',
    'array([[ 1.5 , \u22120.25, -0.25],\n [-0.25, 1.5 , -0.25],\n [ 0. , -0.5 , 1.5 ]])',
    'array([[1.5, -0.25, -0.25], [-0.25, 1.5, -0.25], [0., -0.5, 1.5]],\n      dtype=float32)',
    "tensor([[1.5, -0.25, -0.25], [-0.25, 1.5, -0.25], [0.0, -0.5, 1.5]], device='cuda:0', dtype=torch.float64)",
    '1536 -256 -256; -256 1536 -256; 0 -512 1536',
    '0x180,-0x40,-0x40,-0x40,+0x180,-0X40,0,-0x80,0x180',
    '{0x600u, -0x100L, -256l, -256, 1536U, -256, 0, -0x200, 1536}',
    '1.5F -.25F -.25 -.25 1.5 -.25 0 -.5 1.5',
  ])('is read from %j', text => expect(parseColourMatrix(text)).toEqual(MATRIX));

  test('keeps a last hexadecimal digit f, which is no suffix', () =>
    expect(parseColourMatrix('0x11f -0x1f 0 0 0x100 0 0 0 0x100').slice(0, 2)).toEqual([287 / 256, -31 / 256]));

  test.each([
    ['1 0 0 0 1 0 0 0', 'this has 8 numbers'],
    ['1 0 0 1 0 0 0 0 1', 'no inverse'],
    ['900 0 0 0 20 0 0 0 1', 'not 900'],
    ['1 0 0 0 1 0 0 0 1x', "'1x' is not one"],
  ])('%j is refused', (text, cause) => expect(() => parseColourMatrix(text)).toThrow(cause));
});

describe('the display of a rule', () => {
  const rules = display =>
    JSON.stringify({ version: 1, layouts: { '*.raw': { format: 'GREY', width: 3, height: 1, display } } });
  const greys = (cli, options = '') => {
    expect(cli.run(`convert a.raw o.ppm --force ${options}`.trim()).stderr).toBe('');
    return [...cli.read('o.ppm').subarray(-9)].filter((_, at) => at % 3 === 0);
  };
  const folder = display => cliWith({ 'a.raw': Uint8Array.of(20, 40, 120), '.rawbuf.json': rules(display) });

  test('sets the levels and the orientation of a picture, and options win', () => {
    const cli = folder({ tone: 'none', black: 20, white: 120, mirror: true, colourMatrix: MATRIX, view: 'Gr' });
    expect(greys(cli)).toEqual([255, 51, 0]);
    expect(greys(cli, '--no-mirror --white 70')).toEqual([0, 102, 255]);
    expect(greys(cli, '--sample signed --black=-0x87')).toEqual([255, 175, 155]);
    expect(greys(cli, '--tone none')).toEqual([120, 40, 20]);
    expect(cli.json('convert a.raw o.dng').levels).toEqual({ black: 20, white: 120 });
    expect(cli.json('probe a.raw 0 0').samples[0].value).toBe(20);
    expect(cli.run('convert a.raw o.png --colour-matrix 1,0,0,0,1,0,0,0,1').stderr).toContain('applies to a mosaic');
  });

  test('a colour map runs from the black level to the white', () => {
    const cli = folder({ tone: 'none', black: 20, white: 120, colourMap: 'viridis' });
    greys(cli);
    // The two ends are those that matplotlib publishes.
    const middle = interpolateViridis(0.2).slice(1);
    expect(cli.read('o.ppm').subarray(-9).toString('hex')).toBe(`440154${middle}fde725`);
    expect(greys(cli, '--colour-map none')).toEqual([0, 51, 255]);
  });

  test.each([
    [{ rotate: 45 }, '"rotate" must be 0, 90, 180 or 270'],
    [{ colorMap: 'turbo' }, "Nearest: 'colourMap'"],
    [{ black: 9, white: 9 }, 'must be below the white level'],
    [{ balance: [2, 0] }, 'the gains of red and blue'],
    [{ colourMatrix: [1, 2] }, 'has 9 numbers'],
    [[], 'must be an object'],
  ])('%j is refused', (display, cause) => expect(() => parseRules(rules(display), 'f')).toThrow(cause));

  test('is kept when a layout is saved over it, and replaced when one is given', () => {
    const text = rules({ rotate: 90, black: 16 });
    const saved = rule => withRule(text, 'f', 'a.raw', { layout: { format: 'Y16' }, ...rule });
    const displays = rule => parseRules(saved(rule), 'f').rules.map(({ display }) => display);
    const old = { rotate: 90, black: 16 };
    expect(displays({ glob: 'a.raw' })).toEqual([old, old]);
    expect(displays({ glob: '*.raw', display: { balance: [2, 1.5], black: undefined } })).toEqual([
      { balance: [2, 1.5] },
    ]);
    expect(displays({ glob: '*.raw', display: {} })).toEqual([undefined]);
    expect(saved({ glob: '*.raw', display: { black: 16, rotate: 90 } })).toContain('{"rotate":90,"black":16}');
  });
});

test('the colour tables are current', () => {
  expect(fs.readFileSync('src/render/colour-tables.ts', 'utf8')).toBe(colourTablesModule());
});

test.each([
  ['GREY', 1],
  ['RGGB', 1],
  ['RGB3', 3],
])('a black level below zero lifts the unsigned samples of %s', (format, channels) => {
  const cli = cliWith({ 'flat.raw': Buffer.alloc(16 * 16 * channels, 50) });
  cli.run(`convert flat.raw flat.ppm --format ${format} --size 16x16 --tone none --black -100 --white 400`);
  // 50 lies three tenths of the way from -100 to 400, and 0.3 * 255 is 76.5.
  for (const byte of cli.read('flat.ppm').subarray(-3 * 16 * 16)) expect([76, 77]).toContain(byte);
});
