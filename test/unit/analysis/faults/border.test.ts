import { expect, test } from 'vitest';
import { weighBorder } from '../../../../src/analysis/faults/step/border';
import trained from '../../../../src/analysis/faults/step/border-weights.json';
import { readBorder } from '../../../../src/analysis/faults/step/network';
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

const checks = (['quick', 'full'] as const).flatMap(name => trained[name].checks.map(check => ({ name, ...check })));
const near = (odds: number[]) => odds.map(one => expect.closeTo(one, 1));

test.each(checks)("$name: lines of $length, shifted by $shift, get PyTorch's odds", ({ name, length, shift, odds }) => {
  expect(readBorder(linesOf(length, shift))(name)).toEqual(near(odds));
});

test.each(checks)('$name: lines of $length, shifted by $shift, get the same at any gain and black level', check => {
  expect(readBorder(linesOf(check.length, check.shift, 4096, 2 ** 28))(check.name)).toEqual(near(check.odds));
});

test('flat lines neither join nor are torn', () => {
  const { joined, torn } = weighBorder(linesOf(200, 0, 0, 64));
  expect(joined).toBeLessThan(1);
  expect(torn).toBe(-Infinity);
});
