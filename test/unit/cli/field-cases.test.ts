import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { useCli } from '../../support/cli';
import { hexBytes } from '../../support/reference';
import { packed, SIZE } from '../analysis/faults/support';

const cli = useCli();

/** A sparse file of zeros with some bytes at an offset. */
function withDump(size, offset = 0, bytes = '00', name = 'a.raw', others = {}) {
  const shell = cli({ [name]: '', ...others });
  const file = fs.openSync(path.join(shell.folder, name), 'r+');
  fs.ftruncateSync(file, size);
  fs.writeSync(file, hexBytes(bytes), 0, undefined, offset);
  fs.closeSync(file);
  return shell;
}

test.each([
  [
    'Jetson repeats top bits below the sample',
    '--format RG10 --size 400x400 --shift 6',
    [0, 1],
    320_000,
    800,
    '6A A9',
    677,
  ],
  ['i.MX8 puts RAW10 mid-word', '--format BA10 --size 400x400 --shift 4', [0, 1], 320_000, 800, '50 34', 0x345],
  [
    'Pi pads packed rows',
    '--format pRAA --size 1296x972 --stride 1632',
    [1292, 971],
    1_586_304,
    1_586_287,
    '12 34 56 78 9A',
    74,
  ],
  [
    'a raw video',
    '--format pBCC --size 4056x3040 --stride 6112 --frame 299',
    [0, 0],
    300 * 18_580_480,
    299 * 18_580_480,
    '12 34 56',
    294,
  ],
  ['Pi 5 compresses', '--format PC1B --size 4056x3040 --stride 4096', [0, 2], 12_451_840, 8192, '08 32 F2 84', 4064],
  ['Pi 5 swaps bytes', '--format SRGGB16 --size 3856x2180 --packing be16', [1, 0], 16_812_160, 2, '12 34', 4660],
  [
    'a stride of no whole pixels',
    '--format RGB3 --size 720x480 --stride 2176',
    [1, 479],
    1_044_480,
    1_042_307,
    '12 34 56',
    18,
  ],
  [
    'a phone dump',
    '--format pREE --size 4096x3072 --stride 7168',
    [0, 3071],
    22_020_096,
    22_012_928,
    '12 34 56 78 9A',
    1178,
  ],
])('%s', (_, options, [x, y], size, offset, bytes, value) => {
  const { stdout, stderr } = withDump(size, offset, bytes).run(`probe a.raw ${x} ${y} ${options} --json`);
  const [sample] = JSON.parse(stdout).samples;
  expect([sample.value, sample.sources[0].offset, stderr]).toEqual([value, offset, '']);
});

test.each([
  ['--format RG10 --size 400x400', 332_800, '--stride 832'],
  ['--format RGB3 --size 624x480 --stride 1872', 921_600, '--stride 1920'],
  ['--format pRAA --size 1296x972', 1_586_304, '--stride 1632'],
  ['--format pBCC --size 4056x3040', 7 * 18_580_480, '--stride 6112'],
  ['--format ip3y --size 610x480', 399_360, '--stride 832'],
  ['--format NV12 --size 1920x1080', 3_133_440, '--plane-rows 1088'],
])('%s in %d bytes is told of %s', (options, size, advice) => {
  const { status, stderr } = withDump(size).run(`probe a.raw 0 0 ${options}`);
  expect([status, stderr]).toEqual([0, expect.stringContaining(advice)]);
});

test("Rockchip's short stride is read as an LSB-first stream, and it says so", () => {
  const { run } = withDump(3072 * 1296, 3072, '12 34 56 78 9A');
  const { stdout, stderr } = run('probe a.raw 1 1 --format BG10 --size 2304x1296 --stride 3072');
  expect([stdout, stderr]).toEqual([expect.stringContaining('R  397'), expect.stringContaining('lsb-stream')]);
});

test.each([
  ['--cfa mono', 'Y'],
  ['--cfa BGGR', 'B'],
  ['--skip-rows 1', 'Gb'],
  ['--skip-rows 2', 'R'],
])('with %s the first pixel of pRCC is %s', (option, channel) => {
  const { json } = withDump(1_382_400);
  expect(json(`probe a.raw 0 0 --format pRCC --size 1280x720 ${option}`).samples[0].channel).toBe(channel);
});

test('a dark IPU3 frame is visible', () => {
  const rows = Buffer.concat([
    Buffer.alloc(832 * 240),
    Buffer.alloc(832 * 240, hexBytes(`${'03 0C 30 C0 00 '.repeat(6)} 03 00`)),
  ]);
  const { run, read } = cli({ 'a.raw': rows });
  run('convert a.raw a.ppm --format ip3y --size 640x480 --stride 832');
  expect(read('a.ppm').at(-1)).toBe(255);
});

test('options win over --from, which wins over .rawbuf.json, which wins over the name', () => {
  const name = 'cap_64x64_RG12.raw';
  const rules = { '.rawbuf.json': '{ "version": 1, "layouts": { "*.raw": { "format": "GB12" } } }' };
  const from = "Format Video Capture:\n\tWidth/Height : 64/64\n\tPixel Format : 'BG12'\n";
  const first = (others, options = '') =>
    withDump(8192, 0, '00', name, others).json(`probe ${name} 0 0${options}`, from).samples[0].channel;
  expect([first({}), first(rules), first(rules, ' --from -'), first(rules, ' --from - --format BA12')]).toEqual([
    'R',
    'Gb',
    'B',
    'Gr',
  ]);
});

test('a media-bus code says that it leaves the packing open', () => {
  const line = 'probe a.raw 0 0 --format SRGGB10_1X10 --size 8x2';
  expect(withDump(32).run(line)).toMatchObject({ status: 0, stderr: expect.stringContaining('open') });
  expect(withDump(20).run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining('--packing') });
  expect(withDump(20).run(`${line} --packing mipi`)).toMatchObject({ status: 0, stderr: '' });
});

test('text over 1 MB is refused', () => {
  const { run } = withDump(32, 0, '00', 'a.raw', { 'log.txt': 'x'.repeat(2 ** 20 + 1) });
  expect(run('probe a.raw 0 0 --from log.txt')).toMatchObject({ status: 2, stderr: expect.stringContaining('1 MB') });
});

test("inspect takes a stride from the file's length only if the picture does not show its own", () => {
  const trailer = Buffer.alloc(2400);
  const scene = packed({ format: 'GREY', ...SIZE });
  const { run } = cli({ 'scene.raw': Buffer.concat([scene, trailer]), 'black.raw': Buffer.alloc(330 * 240) });
  const [shown, black] = ['scene', 'black'].map(name => run(`inspect ${name}.raw --format GREY --size 320x240`));
  expect([shown.stdout, shown.stderr]).toEqual([expect.stringContaining('2,400 bytes follow the frame.'), '']);
  expect(black.stderr).toContain('Try --stride 330.');
});
