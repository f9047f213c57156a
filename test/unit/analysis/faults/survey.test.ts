import { expect, test } from 'vitest';
import { ByteRows } from '../../../../src/analysis/faults/step/byte-rows';
import { surveyRows } from '../../../../src/analysis/faults/step/survey';
import { frameOf } from '../../../support/frames';

// 37 bytes are two vectors and a part of a third.
test.each([0, 1, 7, 15, 16, 40, 127, 128, 200, 255])(
  'a step of %d costs its bits, the shorter way round',
  async step => {
    const bytes = new Uint8Array(37 * 4).map((_, at) => 11 * (at % 37) + step * Math.floor(at / 37));
    const { steps } = await surveyRows(new ByteRows(await frameOf(bytes, { format: 'GREY', width: 37, height: 4 }), 0));
    const bits = Math.log2(1 + Math.min(step, 256 - step));
    // Large steps are taken in eights.
    for (const cost of steps.subarray(1)) expect(Math.abs(cost - bits)).toBeLessThan(bits <= 4 ? 1 / 64 : 0.27);
  },
);
