import { expect, test } from 'vitest';
import { readTile } from '../../../src/decode/reduce';
import { tileIndex, wholeRegion } from '../../../src/layout/tile';
import { range } from '../../../src/lists';
import { frameOf } from '../../support/frames';
import { dump12, rggb, scatter } from '../../support/reference';

async function reduced(valueAt, factor, { region = undefined, length = Infinity } = {}) {
  const { bytes, layout } = dump12('mipi', 202, 101, valueAt, { padding: 5 });
  const tile = await readTile(await frameOf(bytes.slice(0, length), layout), region ?? wholeRegion(layout, factor));
  return range(0, tile.width * tile.height).map(at => {
    const [x, y] = [at % tile.width, Math.floor(at / tile.width)];
    return { x: tile.x + x, y: tile.y + y, value: tile.planes[0][tileIndex(tile, x, y)] / 16 };
  });
}

test('at full size a tile holds the exact samples', async () => {
  const region = { factor: 1, x: 30, y: 20, width: 33, height: 17 };
  for (const { x, y, value } of await reduced((x, y) => scatter(x, y, 4096), 1, { region })) {
    expect(value).toBe(scatter(x, y, 4096));
  }
});

test.each([1.19, 2, 3.36, 16, 500])('reducing by %d keeps each channel apart, up to the edges', async factor => {
  const colour = [100, 2000, 4095];
  for (const { x, y, value } of await reduced((x, y) => rggb(colour, x, y), factor)) {
    expect(value).toBe(rggb(colour, x, y));
  }
});

test('fine stripes average out instead of aliasing', async () => {
  const samples = await reduced(x => (x & 2 ? 4000 : 0), 8);
  const inner = samples.filter(({ x }) => x > 0 && x < 24);
  expect(new Set(inner.map(({ value }) => value))).toEqual(new Set([2000]));
});

test('a reduced sample is centred on the pixels that it stands for', async () => {
  const samples = await reduced((x, y) => 10 * x + 20 * y, 4);
  for (const { x, y, value } of samples.filter(({ x, y }) => x > 0 && x < 49 && y > 0 && y < 24)) {
    expect(value).toBeCloseTo(10 * (4 * x + 1.5) + 20 * (4 * y + 1.5), 1);
  }
});

test.each([1, 2.83])('missing bytes do not darken their neighbours at reduction %d', async factor => {
  const samples = await reduced(() => 3000, factor, { length: 308 * 40 + 100 });
  expect(new Set(samples.map(({ value }) => value))).toEqual(new Set([3000]));
});

test('rows whose chroma is missing are neutral, not the colour of other rows', async () => {
  const frame = await frameOf(new Uint8Array(64 + 16).fill(200), { format: 'NV12', width: 8, height: 8 });
  const tile = await readTile(frame, wholeRegion(frame.layout));
  expect([3, 4, 7].map(y => tile.planes[1][tileIndex(tile, 0, y)] >> 8)).toEqual([200, 128, 128]);
});
