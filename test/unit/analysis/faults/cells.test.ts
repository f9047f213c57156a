import { expect, test } from 'vitest';
import { ByteRows } from '../../../../src/analysis/faults/step/byte-rows';
import { breakRatios, columnCells, peaksOf, rowCells } from '../../../../src/analysis/faults/step/cells';
import { range } from '../../../../src/lists';
import { frameOf } from '../../../support/frames';
import { scatter } from '../../../support/reference';

const HEIGHT = 64;

async function rowsOf(width, paint, Samples: typeof Uint16Array | typeof Uint32Array = Uint16Array) {
  const samples = Samples.from({ length: width * HEIGHT }, (_, at) => paint(at % width, Math.floor(at / width)));
  const wide = Samples === Uint32Array && { packing: 'le32', depth: 32 };
  return new ByteRows(
    await frameOf(new Uint8Array(samples.buffer), { format: 'Y16', width, height: HEIGHT, ...wide }),
    0,
  );
}

// Cells of less than a vector, of whole vectors, and of more.
test.each([1, 3, 8, 9, 16, 21])('cells of %i samples are their sums, at any depth', async size => {
  const paint = (x, y) => 65_535 - scatter(x, y, 999);
  const sumAt = (cell, y) => range(cell * size, (cell + 1) * size).reduce((sum, x) => sum + paint(x, y), 0);
  const expected = range(0, HEIGHT).flatMap(y => range(0, 64).map(cell => sumAt(cell, y)));
  for (const Samples of [Uint16Array, Uint32Array])
    expect([...(await rowCells(await rowsOf(64 * size, paint, Samples), 0, HEIGHT)).sums]).toEqual(expected);
});

test('a break in the detail shows under row noise, and a step shows in the level', async () => {
  const paint = (x, y) =>
    9000 + 40 * scatter(y, 0, 99) + 300 * Math.sin((x + (y >= 40 ? 9 : 0)) / 5) + scatter(x, y, 9);
  const ofRows = await rowCells(await rowsOf(128, paint), 0, HEIGHT);
  expect(peaksOf(await breakRatios(ofRows, 1, 'detail'), 2, 1).sort()).toEqual([0, 40]);
  const stepped = await rowsOf(128, (x, y) => (x >= 90 ? 5000 : 4000) + scatter(x, y, 9));
  const ofColumns = await columnCells(stepped, 0, { from: 0, to: HEIGHT });
  expect(peaksOf(await breakRatios(ofColumns, 1, 'level'), 2, 1).sort()).toEqual([0, 90]);
});
