import { expect, test } from 'vitest';
import { sampleChart } from '../../../../src/export/sample-chart';
import { seeded } from '../../../eval/dumps';
import { capture, detectIn } from '../infer/support';
import { faultsOf, idsOf } from './support';

const [width, height] = [512, 256];
const grey = { format: 'GREY', width, height };
const picture = capture(grey);

/** Tile after tile, each row by row, as the V4L2 documentation has it for NV12_4L4. */
function tiled(bytes: Uint8Array, stride: number, across: number, down: number): Uint8Array {
  return bytes.map((_, at) => {
    const [tile, y, x] = [Math.floor(at / (across * down)), Math.floor(at / across) % down, at % across];
    const perRow = stride / across;
    return bytes[(down * Math.floor(tile / perRow) + y) * stride + across * (tile % perRow) + x];
  });
}

test.each([
  ['NV12_4L4', 'NV12', 512, 4, 4],
  ['64x32 tiles', 'NV12', 512, 64, 32],
  ['SAND columns', 'NV12', 512, 128, 384],
  ['X-tiles', 'XR24', 2048, 512, 8],
])('%s: unexplained, with the size of a tile and no fix', async (_, format, stride, across, down) => {
  const spec = { format, width, height };
  const findings = await faultsOf(tiled(capture(spec), stride, across, down), spec);
  expect(findings.map(({ id, fix }) => [id, fix])).toEqual([['unexplained', undefined]]);
  expect(findings[0].message).toContain(`${across} bytes wide and ${down} rows high`);
  expect(findings[0].message).not.toContain('Rows repeat');
});

const SCENES = {
  bricks: (x, y) => ((x + 32 * ((y >> 5) & 1)) % 64 < 3 || y % 32 < 3 ? 210 : picture[y * width + x] / 2),
  wallpaper: (x, y) => picture[(100 + (y % 32)) * width + 200 + (x % 64)],
  chart: (x, y) => 20 + ((53 * (x >> 6) + 91 * (y >> 6)) % 200),
  'uneven columns': (x, y) => picture[y * width + x] / 2 + 12 * (x % 4),
};

test.each(Object.keys(SCENES))('a scene of %s is not taken for tiles', async name => {
  const random = seeded(3);
  const bytes = picture.map((_, at) => 10 + 0.9 * SCENES[name](at % width, Math.floor(at / width)) + random.normal());
  expect(idsOf(await faultsOf(bytes, grey))).not.toContain('unexplained');
});

test.each([
  ['tiles', () => tiled(capture({ ...grey, format: 'NV12' }), width, 64, 32)],
  ['random bytes', () => seeded(5).bytes(1.5 * width * height)],
])('a layout typed for %s is said to explain nothing, and has no order of colours', async (_, bytes) => {
  const { candidates, unknowns } = await detectIn(bytes(), { typed: { ...grey, format: 'NV12' } });
  expect(candidates.map(({ layout, colourOrder, reasons }) => [layout.format, colourOrder, reasons])).toEqual([
    ['NV12', undefined, ['This is the stated layout, but it shows no picture.']],
  ]);
  expect(unknowns).toEqual([expect.stringContaining('No likely layout explains these bytes.')]);
});

test('with the low bits in a plane of their own, the row length is still told', async () => {
  const high = capture({ ...grey, format: 'RGGB' });
  const bytes = Buffer.concat([high, seeded(6).bytes(high.length / 2)]);
  const findings = await faultsOf(bytes, { ...grey, format: 'pRCC' });
  expect(idsOf(findings)).toEqual(['unexplained']);
  expect(findings[0].message).toContain('Rows repeat every 512 bytes.');
});

test('red against blue is not called open where a chart settles it', async () => {
  const bytes = new Uint8Array(sampleChart(384, 240).buffer);
  const { candidates, unknowns } = await detectIn(bytes, { typed: { width: 384, height: 240 } });
  expect(candidates[0].layout.cfa).toBe('RGGB');
  expect(candidates[0].colourOrder).toBeGreaterThan(0.98);
  expect(unknowns.join()).not.toContain('red from blue');
});

test('with no layout typed, columns stored one below the other are no confident guess', async () => {
  const bytes = tiled(capture({ ...grey, width: 1024 }), 1024, 64, 256);
  expect((await detectIn(bytes)).candidates.filter(({ confidence }) => confidence >= 0.8)).toEqual([]);
});
