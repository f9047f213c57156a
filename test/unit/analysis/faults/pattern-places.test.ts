import { expect, test } from 'vitest';
import { drawn, faultsOf, packed, SIZE } from './support';

const SPEC = { format: 'Y10', ...SIZE };

test.each<[string, (x: number, y: number) => number, RegExp]>([
  ['one column', x => (x === 101 ? 16 : 0), /240 bits .* All are in column 101,/],
  ['two columns', x => (x === 101 || x === 230 ? 16 : 0), /480 bits .* All are in 2 columns,/],
  ['one row', (_, y) => (y === 200 ? 16 : 0), /320 bits .* All are in row 200,/],
  ['a burst', (x, y) => ((y === 7 && x >= 310) || (y === 8 && x < 10) ? 16 : 0), /20 bits .* rows 7 to 8,/],
  ['one pixel', (x, y) => (x === 9 && y === 9 ? 0b10110 : 0), /3 bits .* do not show the cause/],
  ['the whole frame', (x, y) => ((y * 320 + x) % 1999 === 0 ? 16 : 0), /39 bits .* line is likely marginal/],
])('errors in %s of a test pattern get a cause that suits their place', async (_, flipped, message) => {
  const bars = drawn(SPEC, (x, y) => (940 - 125 * Math.floor(x / 40)) ^ flipped(x, y));
  const findings = await faultsOf(packed(SPEC, bars), SPEC);
  expect(findings.find(({ id }) => id === 'pattern-errors')?.message).toMatch(message);
});
