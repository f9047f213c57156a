import { describe, expect, test } from 'vitest';
import { findFaults } from '../../../../src/analysis/findings';
import type { LayoutSpec } from '../../../../src/layout/spec';
import { range } from '../../../../src/lists';
import { seeded } from '../../../eval/random';
import { frameOf } from '../../../support/frames';
import { drawn, exposed, faultsOf, idsOf, packed, SIZE } from './support';

type Change = (value: number) => number;

/** Changes every `period`th column from `phase` on, in the first `components` components. */
function planted(spec: LayoutSpec, period: number, phase: number, change: Change, components = 1): Uint8Array {
  const isBad = (at: number) => (at % spec.width) % period === phase;
  const grids = exposed(spec).map((grid, index) =>
    grid.map((value, at) => (index < components && isBad(at) ? change(value) : value)),
  );
  return packed(spec, grids);
}

const judged = async (bytes: Uint8Array, spec: LayoutSpec) => findFaults(await frameOf(bytes, spec));
const columnsAt = ({ width }: LayoutSpec, period: number, phase: number) => ({
  id: 'bad-columns',
  where: range(0, width)
    .filter(x => x % period === phase)
    .map(x => ({ x, width: 1 })),
});

describe('every nth column', () => {
  test.each([
    ['RG10', 2, 1, 2, 'bits 1:0'],
    ['RG10', 4, 2, 2, 'bits 1:0'],
    ['Y10', 2, 0, 2, 'bits 1:0'],
    ['Y10', 8, 3, 1, 'bit 0'],
  ])('%s: one in %i from %i is shifted up by %i', async (format, period, phase, by, bits) => {
    const spec = { format, ...SIZE };
    const bytes = planted(spec, period, phase, value => (value << by) & 1023);
    const [finding] = await faultsOf(bytes, spec);
    expect(finding).toMatchObject(columnsAt(spec, period, phase));
    expect(finding.message).toContain(`never change in ${bits}.`);
  });

  test.each([0, 1])('a Bayer mosaic has noise in every second column from %i', async phase => {
    const [spec, random] = [{ format: 'RG12', ...SIZE }, seeded(1)];
    const bytes = planted(spec, 2, phase, () => random.whole(0, 4095));
    const [finding] = await faultsOf(bytes, spec);
    expect(finding).toMatchObject(columnsAt(spec, 2, phase));
    expect(finding.message).toContain('A wrong packing can look the same');
  });

  test('a bad column is not the seam of a wrap, nor a wrong mosaic', async () => {
    for (const [period, phase] of [
      [2, 0],
      [4, 1],
      [16, 15],
    ]) {
      const spec = { format: 'RGGB', ...SIZE };
      expect(
        idsOf(
          await judged(
            planted(spec, period, phase, () => 0),
            spec,
          ),
        ),
      ).toEqual(['bad-columns']);
    }
  });

  test('noise among padded samples is blamed, not the coarser columns between', async () => {
    const [spec, random] = [{ format: 'Y12', ...SIZE }, seeded(1)];
    const grid = exposed(spec)[0].map((value, at) => (at % 2 === 1 ? random.whole(0, 4095) : value & ~3));
    expect((await faultsOf(packed(spec, [grid]), spec))[0]).toMatchObject(columnsAt(spec, 2, 1));
  });

  test('four repeats are a period, and three are not', async () => {
    const [four, three] = [128, 96].map(width => ({ format: 'Y10', width, height: 120 }));
    const deadIn = (spec: LayoutSpec) =>
      faultsOf(
        planted(spec, 32, 9, () => 0),
        spec,
      );
    expect((await deadIn(four))[0]).toMatchObject(columnsAt(four, 32, 9));
    expect(idsOf(await deadIn(three))).not.toContain('bad-columns');
  });
});

describe('no alarm', () => {
  test('red light, where decompanding leaves red and green coarser than blue', async () => {
    const [spec, random] = [{ format: 'RG12', ...SIZE }, seeded(1)];
    const grids = drawn(spec, (x, y) => {
      const level = [3000, 1200, 100][(x % 2) + (y % 2)];
      const value = Math.round(level + Math.sqrt(level) * random.normal());
      return value < 512 ? value : value & ~3;
    });
    expect(idsOf(await faultsOf(packed(spec, grids), spec))).not.toContain('bad-columns');
  });

  test('padded samples that a scaler has stretched to twice the width', async () => {
    const spec = { format: 'Y12', ...SIZE };
    const [grid] = exposed(spec);
    const kept = (x: number, y: number) => grid[y * spec.width + x] & ~15;
    const grids = drawn(spec, (x, y) => (kept(x >> 1, y) + kept((x + 1) >> 1, y)) / 2);
    expect(idsOf(await faultsOf(packed(spec, grids), spec))).not.toContain('bad-columns');
  });
});

describe('against another packing', () => {
  const size = { width: 336, height: 240 };

  test.each<[LayoutSpec, number]>([
    [{ format: 'gbrp10le', ...size }, 3],
    [{ format: 'Y12', ...size }, 1],
    [{ format: 'RG12', packing: 'lsb-stream', ...size }, 1],
  ])('one dead column in 3 is no dead channel: $format', async (spec, components) => {
    const findings = await judged(
      planted(spec, 3, 2, () => 0, components),
      spec,
    );
    expect(findings[0]).toMatchObject(columnsAt(spec, 3, 2));
    expect(findings.filter(({ fix }) => fix)).toEqual([]);
  });

  test.each([
    ['P010', 2 * size.width, 1.5 * size.height],
    ['Y10P', 1.25 * size.width, size.height],
  ])('%s that is opened as bytes keeps its fix', async (format, width, height) => {
    const findings = await judged(packed({ format, ...size }), { format: 'GREY', width, height });
    expect(findings).toMatchObject([{ id: 'wrong-packing', fix: size }]);
  });
});
