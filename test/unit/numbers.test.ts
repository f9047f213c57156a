import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quantile } from '../../src/numbers';

test('a quantile is what sorting would put there, with ties, infinities and NaN', () => {
  const value = fc.oneof(fc.integer({ min: 1, max: 5 }), fc.constantFrom(NaN, Infinity, -Infinity, -2.5));
  fc.assert(
    fc.property(fc.array(value, { minLength: 1, maxLength: 60 }), fc.nat(10), (values, tenths) => {
      const sorted = Float64Array.from(values).sort();
      expect(quantile(values, tenths / 10)).toBe(sorted[Math.floor((tenths / 10) * (values.length - 1))]);
    }),
  );
});
