// Damage that is easily given another fault's name. The layout is judged too, as it is for a user.

import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { defectFinding } from '../../../../src/analysis/faults/defect-finding';
import { findFaults } from '../../../../src/analysis/findings';
import { memorySource } from '../../../../src/decode/byte-source';
import { openFrame } from '../../../../src/decode/frame';
import { resolveLayout } from '../../../../src/layout/resolve';
import { seeded } from '../../../eval/random';
import { dataPath, hasData } from '../../../support/data';
import { frameOf } from '../../../support/frames';
import { drawn, exposed, faultsOf, idsOf, packed, SIZE, specOf, without } from '../faults/support';

const findingsOf = async (bytes, spec) => findFaults(await frameOf(bytes, spec));
const saying = (text: string) => expect.stringContaining(text);

describe('colour bars', () => {
  /** Bars of 40 pixels, the first of which begins `from` pixels before the frame. */
  const barsOf = (spec, from = 0, count = 8) => {
    const levelAt = (x: number, y: number) => 20 + 22 * (Math.floor((x + from) / 40) % count) + 9 * ((x & 1) + (y & 1));
    return packed(spec, drawn(spec, levelAt));
  };

  test.each([
    ['RG10', 16],
    ['pRAA', 10],
    ['RGGB', 8],
  ])('in %s that begin %i bytes late get no clean bill', async (format, lost) => {
    const spec = specOf(format);
    const [finding] = await findingsOf(without(barsOf(spec), 0, lost), spec);
    expect(finding).toMatchObject({
      id: 'pattern-errors',
      severity: 'warning',
      where: [{ x: 312, width: 8, height: 240 }],
    });
    expect(finding.message).toMatch(/8 vertical bars.* wraps round.* 32 and 8 pixels/);
  });

  test('that are only cropped are clean, and said to be cut', async () => {
    const spec = specOf('RGGB');
    const [finding] = await findingsOf(barsOf(spec, 8, 10), spec);
    expect(finding).toMatchObject({ id: 'pattern-errors', severity: 'info' });
    expect(finding.message).toMatch(/no errors.* 32 and 8 pixels wide, and the others 40/);
  });

  test.each([
    ['RG10', 4, ': 4 bytes are lost'],
    ['pRAA', 1, ': 1 byte is lost'],
    ['pRCC', 64, ': 64 bytes are lost'],
    ['RGGB', 320, 'a row of 320 bytes is lost'],
  ])('in %s that lose %i bytes slip by just so many', async (format, lost, words) => {
    const spec = specOf(format);
    expect(await findingsOf(without(barsOf(spec), 61 * spec.stride + 50, lost), spec)).toMatchObject([
      { id: 'out-of-step', message: saying(words), where: [{ y: 61 }] },
    ]);
  });

  test('of two colours in turn are a chessboard, and no slip', async () => {
    const spec = specOf('GREY');
    const board = drawn(spec, (x, y) => ((Math.floor(x / 20) + Math.floor(y / 120)) % 2 === 0 ? 30 : 220));
    expect(idsOf(await findingsOf(packed(spec, board), spec))).not.toContain('out-of-step');
  });
});

test('a row lost near the top of a busy scene is no wrong mosaic', async () => {
  const [spec, random] = [specOf('pRAA'), seeded(1)];
  // No row is like the one of its colours above, so no shift can match.
  const gains = [0.4, 1, 1, 0.5];
  const busy = drawn(spec, (x, y) => 64 + gains[2 * (y & 1) + (x & 1)] * (400 + y + 150 * random.next()));
  const findings = await findingsOf(without(packed(spec, busy), 50 * spec.stride, spec.stride), spec);
  expect(findings).toMatchObject([{ id: 'out-of-step', message: saying('changes its colour order') }]);
  expect(Math.abs(findings[0].where[0].y - 50)).toBeLessThanOrEqual(1);
});

test('a row repeated in the luma of NV12 is no missed frame start', async () => {
  const spec = specOf('NV12');
  const bytes = packed(spec);
  const repeated = Buffer.concat([bytes.subarray(0, 100 * 320), bytes.subarray(99 * 320, -320)]);
  expect((await findingsOf(repeated, spec)).map(({ message }) => message).join()).not.toContain('wraps round');
});

test('a page from elsewhere is not a tear down to the end of the frame', async () => {
  const [spec, random] = [specOf('GREY'), seeded(4)];
  // Grass: each row is much like the one above, and unlike distant ones.
  const blades = Array.from({ length: 320 }, () => random.normal());
  const grass = drawn(spec, x => 128 + 20 * (blades[x] = 0.98 * blades[x] + 0.2 * random.normal()));
  const bytes = packed(spec, grass).copyWithin(60 * 320 + 100, 200 * 320 + 17, 200 * 320 + 17 + 4096);
  expect(await findingsOf(bytes, spec)).toMatchObject([
    { message: saying('breaks off at row 60, and again at row 73'), where: [{ y: 60, height: 13 }] },
  ]);
});

test.each(['RG10', 'pRAA'])(
  'a few rows of zeros in %s, from inside one row to inside another, are no tear',
  async format => {
    const spec = specOf(format);
    const bytes = packed(spec).fill(0, 100.4 * spec.stride, 104.6 * spec.stride);
    expect(await findingsOf(bytes, spec)).toMatchObject([{ id: 'blank-rows', where: [{ y: 101, height: 3 }] }]);
  },
);

test('of many slips, none is said to be the first', async () => {
  const spec = specOf('YUYV');
  const bytes = [200, 170, 140, 110, 80, 50, 20].reduce((rest, y) => without(rest, y * 640 + 300, 48), packed(spec));
  expect(await findingsOf(bytes, spec)).toMatchObject([{ message: saying('more slips, above these too') }]);
});

test.each(['RG10', 'pRAA', 'GREY', 'NV12', 'RGB3'])(
  'random bytes below the picture in %s are no fault of the layout',
  async format => {
    const spec = specOf(format);
    const bytes = packed(spec);
    bytes.set(seeded(2).bytes(bytes.length - 130 * spec.stride), 130 * spec.stride);
    expect(await findingsOf(bytes, spec)).toMatchObject([
      { id: 'blank-rows', message: saying('Rows 130 to 239 hold random bytes'), where: [{ y: 130, height: 110 }] },
    ]);
  },
);

test('a few garbled rows are not hot pixels, nor phase-detection ones', async () => {
  const spec = specOf('pRAA');
  const bytes = packed(spec);
  for (const y of [43, 108, 183]) bytes.copyWithin(y * 400 + 20, y * 400 + 21, (y + 1) * 400);
  expect(await findingsOf(bytes, spec)).toMatchObject([
    { message: saying('crowd into rows 43, 108 and 183'), where: [{ y: 43, width: 320 }, { y: 108 }, { y: 183 }] },
  ]);
});

test.each([
  // Of five bytes, the first four are the top bits of a pixel each, and of three the first two.
  ['pRAA', 4, 0, [0, 7, 10, 13, 16]],
  ['pRCC', 2, 1, [1, 2, 5, 6, 9]],
])('a dead lane in %s is named by its bytes', async (format, lanes, lane, columns) => {
  const spec = specOf(format);
  const bytes = packed(spec).map((byte, at) => (at % lanes === lane ? 0 : byte));
  const [{ id, message, where }] = await findingsOf(bytes, spec);
  expect([id, message]).toEqual(['bad-columns', saying(`One byte in ${lanes} is wrong: bytes ${lane}, `)]);
  const marked = where.flatMap(({ x, width }) => Array.from({ length: width }, (_, at) => x + at));
  expect(marked.slice(0, 5)).toEqual(columns);
});

test.each([40, 90, 150])('the black wedge of a picture turned by 1 in %i is no embedded data', async run => {
  const spec = specOf('GREY');
  const random = seeded(3);
  const posts = Array.from({ length: 320 }, () => 12 * random.normal());
  const turned = drawn(spec, (x, y) => {
    const cover = Math.min(1, Math.max(0, y - 2.2 - x / run));
    return cover * (60 + 30 * Math.sin(x / 6) + posts[x] + random.normal());
  });
  expect(idsOf(await findingsOf(packed(spec, turned), spec))).not.toContain('embedded-rows');
});

test('gravel that shows below the last slat of a blind is no embedded data', async () => {
  const [spec, random] = [specOf('Y10'), seeded(5)];
  const blinds = drawn(spec, (_, y) => (y % 23 < 10 ? 600 + 90 * random.normal() : 150 + 4 * random.normal()));
  expect(idsOf(await faultsOf(packed(spec, blinds), spec))).not.toContain('embedded-rows');
});

test.runIf(hasData('real/mars-nav-a.bin'))('a width that is 2 over is a wrong stride, and no lost row', async () => {
  // The sheared rows change their colour order where they cross the picture's side.
  const bytes = fs.readFileSync(dataPath('real/mars-nav-a.bin'));
  const [first] = await findingsOf(bytes, { format: 'RGGB', width: 1290, height: 968 });
  expect(first).toMatchObject({ id: 'wrong-stride', fix: { width: 1288 } });
});

test('a scene that is pink above and green below has lost no row', async () => {
  const spec = specOf('pRAA');
  const [scene] = exposed({ format: 'Y10', ...SIZE });
  const random = seeded(6);
  const detail = Array.from({ length: 240 }, () => 1 + random.normal() / 20);
  const tinted = drawn(spec, (x, y) => scene[y * 320 + x] * detail[y] * (((x + y) % 2 === 0) === y < 120 ? 0.8 : 0.2));
  expect((await faultsOf(packed(spec, tinted), spec)).map(({ message }) => message).join()).not.toContain('order');
});

test('a lens cap that leaves a few pixels one level up is no bad data line', async () => {
  const [spec, random] = [specOf('GREY'), seeded(7)];
  const dark = drawn(spec, () => (random.chance(0.01) ? 17 : 16));
  expect(idsOf(await findingsOf(packed(spec, dark), spec))).not.toContain('pattern-errors');
});

describe('in a capture', () => {
  const framesOf = (spec, count: number, pan = 0) =>
    Array.from({ length: count }, (_, at) => packed(spec, exposed(spec, { left: pan * at }, at + 1)));
  const findingsIn = async (bytes, spec, index: number) =>
    findFaults(await openFrame(memorySource(bytes), resolveLayout(spec), index));

  test('a short frame is not blamed on the offset, on embedded data or on a lane', async () => {
    const spec = specOf('pRAA');
    const frames = framesOf(spec, 12);
    frames[1] = frames[1].subarray(0, -2048);
    const bytes = Buffer.concat(frames);
    const ids = [];
    for (const index of [0, 1, 5, 11]) ids.push(idsOf(await findingsIn(bytes, spec, index)));
    expect(ids.map(list => list.filter(id => id !== 'trailing-bytes'))).toEqual([
      [],
      ['out-of-step'],
      ['out-of-step'],
      ['truncated', 'out-of-step'],
    ]);
    expect((await findingsIn(bytes, spec, 0)).map(({ fix }) => fix)).toEqual([undefined]);
  });

  test.each([1, 3])('that plays %i frames in a loop, a slip is no tear', async count => {
    const spec = specOf('RG10');
    const loop = framesOf(spec, count);
    const frames = [...loop, without(loop[0], 120 * 640 + 200, 48), ...loop.slice(1), ...loop];
    const findings = await findingsIn(Buffer.concat(frames), spec, count);
    expect(findings).toMatchObject([{ message: saying('48 bytes are lost') }]);
  });

  test.each([1, 4])('a lower half left from %i frames back, during a pan, is a tear', async back => {
    const spec = specOf('YUYV');
    const frames = framesOf(spec, 6, 3);
    frames[5].set(frames[5 - back].subarray(120 * 640), 120 * 640);
    expect(await findingsIn(Buffer.concat(frames), spec, 5)).toMatchObject([
      { message: saying(`the lower part equals frame ${5 - back} byte for byte`), where: [{ y: 120 }] },
    ]);
  });

  test('a stale part that begins in clipped rows is placed among them', async () => {
    const spec = specOf('GREY');
    const frames = framesOf(spec, 3).map(frame => frame.fill(255, 0, 30 * 320).fill(255, 100 * 320, 150 * 320));
    frames[1].set(frames[0].subarray(120 * 320), 120 * 320);
    const tears = async (index: number) =>
      (await findingsIn(Buffer.concat(frames), spec, index)).filter(({ id }) => id === 'out-of-step');
    expect(await tears(1)).toMatchObject([{ message: saying('somewhere in rows 100 to 150: the lower part equals') }]);
    expect([await tears(0), await tears(2)]).toEqual([[], []]);
  });

  test('a decoded video in which only a band moves is not torn', async () => {
    const spec = specOf('GREY');
    const [still, moved] = framesOf(spec, 2, 3);
    const next = still.slice();
    for (const top of [96, 208]) next.set(moved.subarray(top * 320, (top + 32) * 320), top * 320);
    const findings = await findingsIn(Buffer.concat([still, next]), spec, 1);
    expect(findings.map(({ message }) => message)).not.toContainEqual(saying('equals frame'));
  });
});

test('an edge column that is repeated may be the work of a stabiliser', async () => {
  const spec = specOf('GREY');
  const [scene] = exposed(spec);
  const moved = drawn(spec, (x, y) => scene[y * 320 + Math.max(0, x - 20)]);
  expect(await faultsOf(packed(spec, moved), spec)).toMatchObject([
    { id: 'bad-columns', message: saying('Stabilisation and padding repeat an edge column too.') },
  ]);
});

test('a count of garbled pixels says so if only bands of the frame were searched', () => {
  const suspects = Array.from({ length: 20 }, (_, at) => ({ x: 7 * at, y: 9, isHot: true, isStuck: false }));
  const { message } = defectFinding(suspects, SIZE, { sampled: true, hasGlints: false });
  expect(message).toMatch(/^20 pixels in the sampled rows that .* crowd into row 9\./);
});
