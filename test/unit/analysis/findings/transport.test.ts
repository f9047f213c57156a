import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findFaults } from '../../../../src/analysis/findings';
import { sampleChart } from '../../../../src/export/sample-chart';
import { resolveLayout } from '../../../../src/layout/resolve';
import { embeddedRow } from '../../../eval/findings-faults';
import { seeded } from '../../../eval/random';
import { LOOKALIKES, painted } from '../../../eval/transport-faults';
import { useCli } from '../../../support/cli';
import { dataPath, hasData } from '../../../support/data';
import { frameOf } from '../../../support/frames';
import { scatter } from '../../../support/reference';
import { drawn, exposed, faultsOf, idsOf, packed, specOf } from '../faults/support';

const saying = (text: string) => expect.stringContaining(text);

test.each([
  ['NV12', 0],
  ['RG10', 0],
  ['RGB3', 0xff],
])('a field that is missing in %s', async (format, fill) => {
  const spec = specOf(format);
  const bytes = packed(spec);
  for (let y = 1; y < 240; y += 2) bytes.fill(fill, y * spec.stride, (y + 1) * spec.stride);
  const [finding] = await findFaults(await frameOf(bytes, spec));
  expect(finding).toMatchObject({ id: 'blank-rows', message: saying('Every odd row') });
  expect(finding.where?.map(({ y }) => y)).toEqual(Array.from({ length: 120 }, (_, index) => 2 * index + 1));
});

test.each([
  ['7 rows may be padding', 7 * 640, 'info'],
  ['8 rows are lost', 8 * 640, 'warning'],
  ['part of a row is lost too', 3 * 640 + 100, 'warning'],
])('zeros at the end: %s', async (_, count, severity) => {
  const spec = specOf('RG10');
  expect(await faultsOf(packed(spec).fill(0, -count), spec)).toMatchObject([{ id: 'blank-rows', severity }]);
});

describe.each(['pRAA', 'YUYV'])('bad-columns in %s', format => {
  const spec = specOf(format);
  const edited = (edit: (grid: Uint16Array, at: number, x: number) => number) => {
    const [main, ...others] = exposed(spec);
    return faultsOf(packed(spec, [main.map((_, at) => edit(main, at, at % 320)), ...others]), spec);
  };

  test('one column in 8 is dead', async () => {
    const [finding] = await edited((grid, at, x) => (x % 8 === 5 ? 0 : grid[at]));
    expect(finding.id).toBe('bad-columns');
    expect(finding.where?.map(({ x }) => x)).toEqual(Array.from({ length: 40 }, (_, index) => 8 * index + 5));
  });

  test('a run copies another', async () => {
    const [finding] = await edited((grid, at, x) => grid[x >= 200 && x < 232 ? at - 100 : at]);
    expect(finding).toMatchObject({ message: saying('copy columns 100 to 131'), where: [{ x: 200, width: 32 }] });
  });
});

test.each(['RG10', 'UYVY', 'NV12'])('embedded rows of several kinds are all named in %s', async format => {
  const spec = specOf(format);
  const bytes = packed(spec).fill(0, 0, 4 * spec.stride);
  bytes.set(embeddedRow(seeded(1), spec.stride, 'tagged'));
  for (const row of [1, 2, 3]) bytes.fill(row, row * spec.stride, row * spec.stride + 200);
  expect(await faultsOf(bytes, spec)).toMatchObject([{ id: 'embedded-rows', where: [{ y: 0, height: 4 }] }]);
});

test.each(Object.keys(LOOKALIKES))('no alarm: %s', async name => {
  for (const format of ['RG10', 'YUYV']) {
    const layout = resolveLayout(specOf(format));
    const bytes = await painted({ source: '', layout, frames: [packed(layout.spec)] }, name, seeded(5));
    expect(idsOf(await faultsOf(bytes ?? new Uint8Array(), layout.spec)).filter(id => id !== 'clipped')).toEqual([]);
  }
});

test.each([0, 22])('the last slat of a blind, with noise of %i, is neither blank nor embedded', async noise => {
  const spec = specOf('Y10');
  const [random, [scene]] = [seeded(3), exposed(spec, { exposure: 0.05, black: 0, shotNoise: 0.003 })];
  const isSlat = (y: number) => y % 26 < 13;
  const slatted = drawn(spec, (x, y) => (isSlat(y) ? 72 + noise * random.normal() : scene[y * spec.width + x]));
  slatted[0].set(scene.subarray(0, 13 * spec.width));
  expect(await faultsOf(packed(spec, slatted), spec)).toEqual([]);
});

test('a strip of rough ground under a plain sky is not embedded data', async () => {
  const spec = specOf('GREY');
  const random = seeded(7);
  const stalks = Array.from({ length: 320 }, () => random.whole(20, 140));
  const field = drawn(spec, (x, y) => (y < 228 ? 220 + 2 * random.normal() : stalks[x] + random.whole(0, 40)));
  expect(idsOf(await faultsOf(packed(spec, field), spec))).not.toContain('embedded-rows');
});

test('the half line that ends a field of analogue video is not embedded data', async () => {
  const spec = specOf('GREY');
  const random = seeded(4);
  const bytes = packed(spec).map(level => (level >> 1) + random.whole(20, 80));
  expect(await faultsOf(bytes.fill(16, bytes.length - 170), spec)).toEqual([]);
});

test('embedded rows in planar RGB are found in its first plane', async () => {
  const spec = specOf('rgb-planar');
  const bytes = packed(spec);
  for (const y of [0, 1]) bytes.set(embeddedRow(seeded(y), spec.stride, 'tagged'), y * spec.stride);
  expect(await faultsOf(bytes, spec)).toMatchObject([{ id: 'embedded-rows', where: [{ y: 0, height: 2 }] }]);
});

describe.runIf(hasData('field/cases.json'))('damaged dumps, through the command line', () => {
  const cli = useCli();
  test.each([
    ['wraps-round', 'YUYV', 'out-of-step', 'at column 200, row 64', { x: 200, y: 64 }],
    ['bytes-lost', 'GREY', 'out-of-step', 'row 64 on: 40 bytes are lost', { y: 64 }],
    ['one-field', 'YUYV', 'blank-rows', 'Every odd row', { y: 1, height: 1 }],
    ['every-fourth-column', 'Y10', 'bad-columns', '3, 7, 11 and so on', { x: 3, width: 1 }],
    ['copied-columns', 'pRCC', 'bad-columns', 'Columns 408 to 431', { x: 408, width: 24 }],
  ])('%s', (name, format, id, text, place) => {
    const { json } = cli({ 'dump.bin': fs.readFileSync(dataPath(`field/${name}.bin`)) });
    const [finding] = json(`inspect dump.bin --format ${format} --size 432x320`).findings;
    expect(finding).toMatchObject({ id, message: saying(text) });
    expect(finding.where[0]).toMatchObject(place);
  });
});

test("no alarm: the straight borders between a colour chart's patches, under vignetting", async () => {
  const spec = { format: 'RG12', width: 1920, height: 1080 };
  const chart = sampleChart(spec.width, spec.height);
  for (let frame = 0; frame < 5; frame++) {
    const noisy = chart.map((value, at) => value + scatter(at, frame, 17) - 8);
    expect(await faultsOf(packed(spec, [noisy]), spec)).toEqual([]);
  }
});

test.each(['RGGB', 'pRCC', 'pREE'])(
  'no alarm: a noiseless flat field in %s, whose ends mirror each other',
  async format => {
    const spec = specOf(format);
    const most = 2 ** resolveLayout(spec).components[0].depth;
    const shaded = (x: number, y: number) => most * (0.5 - 0.3 * (((x - 159.5) / 320) ** 2 + ((y - 119.5) / 240) ** 2));
    expect(idsOf(await faultsOf(packed(spec, drawn(spec, shaded)), spec))).not.toContain('out-of-step');
  },
);

describe('in a plain mosaic', () => {
  const spec = specOf('RG10');
  const random = seeded(9);
  const faultsIn = paint =>
    faultsOf(
      packed(
        spec,
        drawn(spec, (x, y) => paint(x, y) + 3 * random.normal()),
      ),
      spec,
    );

  test("bands whose colours are each other's are no slip", async () => {
    expect(await faultsIn((x, y) => 200 + 100 * ((x + y + Number(y >= 120)) & 1))).toEqual([]);
  });

  test('one edge across it, and a post from top to bottom, are no wrap', async () => {
    const wall = (y: number) => (y < 60 ? 300 : 420 - (120 * (y - 60)) / 180);
    expect(await faultsIn((x, y) => (x >= 100 && x < 140 ? 110 : wall(y)))).toEqual([]);
  });
});

test.each([3, 11, 15])('one blank row in %d is no slip', async period => {
  for (const spec of ['RG10', 'YUYV'].map(specOf)) {
    const bytes = packed(spec);
    for (let y = 1; y < 240; y += period) bytes.fill(0, y * spec.stride, (y + 1) * spec.stride);
    expect(idsOf(await faultsOf(bytes, spec))).toEqual(['blank-rows']);
  }
});

test.each(['RG10', 'YUYV', 'GREY'])('a lone blank row in %s is no slip and no tear', async format => {
  const spec = specOf(format);
  const healthy = packed(spec);
  for (const y of [7, 11, 19, 31, 100, 177]) {
    const bytes = healthy.slice().fill(0, y * spec.stride, (y + 1) * spec.stride);
    expect(idsOf(await faultsOf(bytes, spec)), `row ${y}`).not.toContain('out-of-step');
  }
});

test('every third column of noise is blamed on the columns, and not on the layout', async () => {
  const spec = specOf('Y10');
  const random = seeded(2);
  const [grid] = exposed(spec);
  const bytes = packed(spec, [grid.map((value, at) => ((at % 320) % 3 === 2 ? random.whole(0, 1023) : value))]);
  expect((await findFaults(await frameOf(bytes, spec)))[0]).toMatchObject({ id: 'bad-columns' });
});

test('a colour chart that is opened as grey has the wrong mosaic, and is not torn', async () => {
  const spec = { format: 'pRCC', width: 1000, height: 562, stride: 1536 };
  const frame = await frameOf(packed(spec, [sampleChart(1000, 562)]), { ...spec, format: 'Y12P' });
  expect(idsOf(await findFaults(frame))).toEqual(['wrong-cfa']);
});
