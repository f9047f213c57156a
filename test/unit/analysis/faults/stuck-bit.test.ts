import { describe, expect, test } from 'vitest';
import type { LayoutSpec } from '../../../../src/layout/spec';
import { seeded } from '../../../eval/random';
import { drawn, exposed, faultsOf, packed, SIZE } from './support';

const stuckAt = (bit: number, level: number) => (value: number) => (value & ~(1 << bit)) | (level << bit);

async function stuckIn(spec: LayoutSpec, grid: Uint16Array): Promise<string | undefined> {
  const findings = await faultsOf(packed(spec, [grid]), spec);
  return findings.find(({ id }) => id === 'stuck-bit')?.message.slice(0, 10);
}

describe('in a histogram that is a comb', () => {
  const spec = { format: 'RG12', ...SIZE };
  const [bytes] = exposed({ format: 'RGGB', ...SIZE });
  const widened = (value: number) => (value << 4) | (value >> 4);

  test.each([
    [5, 0],
    [5, 1],
    [6, 0],
    [6, 1],
  ])('8 bits widened to 12: bit %i at %i', async (bit, level) => {
    expect(await stuckIn(spec, bytes.map(widened).map(stuckAt(bit, level)))).toBe(`Bit ${bit} is ${level}`);
  });

  test.each([0, 1, 2])('no alarm where the low bits copy top ones, of which %i are idle', async idle => {
    expect(
      await stuckIn(
        spec,
        bytes.map(value => widened(value >> idle)),
      ),
    ).toBeUndefined();
  });
});

describe('the top bit, in texture that hides the seam', () => {
  const spec = { format: 'Y10', ...SIZE };
  const random = seeded(3);
  const [texture] = drawn(spec, () => 40 + 640 * random.next() * random.next());

  test.each([0, 1])('at %i, the ends of the histogram meet', async level => {
    expect(await stuckIn(spec, texture.map(stuckAt(9, level)))).toBe(`Bit 9 is ${level}`);
  });

  test('no alarm where the same texture is clipped or dim', async () => {
    expect(
      await stuckIn(
        spec,
        texture.map(value => Math.min(511, value)),
      ),
    ).toBeUndefined();
    expect(
      await stuckIn(
        spec,
        texture.map(value => 0.75 * value),
      ),
    ).toBeUndefined();
  });
});
