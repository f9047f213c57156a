import { expect, test } from 'vitest';
import { weighBorder } from '../../../../src/analysis/faults/step/border';
import { checks } from '../../../../src/analysis/faults/step/border-weights.json';
import { times } from '../../../../src/lists';

/** The formula of test/eval/borders/train.py. */
function linesOf(length: number, shift: number, gain = 1, offset = 0): Float64Array[] {
  return times(10, line =>
    Float64Array.from({ length }, (_, column) => {
      const x = column + (line >= 5 ? shift : 0);
      return offset + gain * (((x * x) % 97) + (Math.floor(x / 20) % 3) * 50 + ((line * 7 + x * line) % 11));
    }),
  );
}

const near = ([joined, cut, torn]: number[]) => ({
  joined: expect.closeTo(joined, 1),
  cut: expect.closeTo(cut, 1),
  torn: expect.closeTo(torn, 1),
});

test.each(checks)("lines of $length, shifted by $shift, get numpy's odds", ({ length, shift, odds }) => {
  expect(weighBorder(linesOf(length, shift))).toEqual(near(odds));
});

test.each(checks)('lines of $length, shifted by $shift, get the same at any gain and black level', check => {
  expect(weighBorder(linesOf(check.length, check.shift, 4096, 2 ** 28))).toEqual(near(check.odds));
});

test('flat lines neither join nor are torn', () => {
  const { joined, torn } = weighBorder(linesOf(200, 0, 0, 64));
  expect(joined).toBeLessThan(1);
  expect(torn).toBe(-Infinity);
});
