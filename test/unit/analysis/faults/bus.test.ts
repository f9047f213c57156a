import { describe, expect, test } from 'vitest';
import type { LayoutSpec } from '../../../../src/layout/spec';
import { painted, PAINTED_DRAWINGS, PAINTED_PATTERNS } from '../../../eval/bus-drawings';
import { flipBits, isExact, throughBus } from '../../../eval/bus-faults';
import { seeded } from '../../../eval/random';
import { faultsOf as withLayoutFaults } from '../findings/support';
import { drawn, exposed, faultsOf, idsOf, packed, SIZE } from './support';

const sized = (format: string): LayoutSpec => ({ format, ...SIZE });
const scenes: Record<string, Uint8Array> = {};

async function wired(format: string, wire: (word: number) => number, check = faultsOf) {
  const spec = sized(format);
  scenes[format] ??= packed(spec, exposed(spec, { exposure: 2.5 }));
  const { bytes } = await throughBus({ name: format, spec, bytes: scenes[format] }, wire);
  return (await check(bytes, spec)).filter(({ id }) => id !== 'clipped');
}

const only = (id: string, text: string, severity = 'warning') => [
  { id, severity, message: expect.stringContaining(text) },
];

describe.each(['YUYV', 'NV12', 'RGB3', 'RGBP', 'RGBR'])('a bus of %s bytes', format => {
  test('is healthy as it is', async () => {
    expect(await wired(format, byte => byte)).toEqual([]);
  });

  test.each([
    [0, 0],
    [3, 1],
    [5, 0],
    [7, 0],
    [7, 1],
  ])('has line %i stuck at %i', async (line, level) => {
    const findings = await wired(format, byte => (byte & ~(1 << line)) | (level << line));
    expect(findings).toMatchObject(only('stuck-bit', `Bit ${line} is ${level} in every byte`));
  });

  test.each([1, 2])('is %i off, either way', async by => {
    expect(await wired(format, byte => byte << by)).toMatchObject(only('bus-shift', `shifted up by ${by} bit`));
    expect(await wired(format, byte => byte >> by)).toMatchObject(only('bus-shift', `shifted down by ${by} bit`));
  });
});

describe('a bus of raw samples', () => {
  test.each(['GREY', 'RG10', 'pRCC'])('wraps %s round when it is wired too high', async format => {
    expect(await wired(format, word => word << 2)).toMatchObject(only('bus-shift', 'shifted up by 2 bits'));
  });

  test('does not say by how much where the low lines are live', async () => {
    const random = seeded(1);
    const findings = await wired('RG10', word => (word << 2) | random.whole(0, 3));
    expect(findings).toMatchObject(only('bus-shift', 'cannot tell by how many', 'info'));
  });

  test('wired too low cannot be told from a shallower sensor', async () => {
    expect(await wired('RG12', word => word >> 2)).toMatchObject(only('bus-shift', 'sends only 10 bits', 'info'));
  });

  test('wired too high in a dark scene cannot be told from padding', async () => {
    const spec = sized('RG12');
    const [samples] = exposed(spec, { exposure: 0.1 });
    const findings = await faultsOf(packed(spec, [samples.map(word => word << 2)]), spec);
    expect(findings).toMatchObject(only('low-bits-zero', 'cannot tell', 'info'));
  });
});

describe('a bus fault and a wrong layout', () => {
  test.each([
    ['RG10', { format: 'RG10', shift: 2 }],
    ['P010', { format: 'yuv420p10le' }],
    ['YUYV', { format: 'GREY', width: 640 }],
  ])('bytes that are misread as %s are not put down to the bus', async (format, fields) => {
    const truth = { ...SIZE, ...fields };
    const findings = await withLayoutFaults(
      packed(truth, exposed(truth, { exposure: format === 'YUYV' ? 0.3 : 1.5 })),
      sized(format),
    );
    expect(idsOf(findings)).not.toContain('bus-shift');
    expect(findings[0].fix).toBeDefined();
  });

  test('a shifted bus gets no fix', async () => {
    const findings = await wired('YUYV', byte => byte << 3, withLayoutFaults);
    expect(findings).toMatchObject(only('bus-shift', 'shifted up by 3 bits'));
  });
});

describe('a test pattern', () => {
  const small = (format: string) => ({ format, width: 256, height: 160 });

  describe.each(Object.entries(PAINTED_PATTERNS))('%s', (name, paint) => {
    test.each(['RG12', 'pRAA', 'GREY', 'NV12', 'YUYV', 'RGBP'])(
      'in %s has its errors counted, and nothing else',
      async format => {
        const random = seeded(format.charCodeAt(1) + name.length);
        const clean = painted(name, paint(random), small(format));
        const told = async ({ bytes, spec }) =>
          (await faultsOf(bytes, spec)).filter(({ id }) => id !== 'low-bits-zero');
        expect(await told(clean)).toMatchObject(only('pattern-errors', 'none of its 40,960 pixels', 'info'));
        const flips = await flipBits(clean, random.whole(1, 400), random);
        const findings = await told(flips.picture);
        expect(idsOf(findings)).toEqual(['pattern-errors']);
        expect(isExact(findings[0], flips), findings[0].message).toBe(true);
      },
    );
  });

  test.each(Object.entries(PAINTED_DRAWINGS))('is not seen in a drawn %s', async (name, paint) => {
    for (const format of ['RG10', 'YUYV', 'RGB3']) {
      const { bytes, spec } = painted(name, paint(seeded(2)), sized(format));
      const ids = idsOf(await faultsOf(bytes, spec));
      expect(ids.filter(id => ['pattern-errors', 'bus-shift', 'stuck-bit'].includes(id))).toEqual([]);
    }
  });

  const spec = small('Y10');
  const bars = (x: number) => 100 + 120 * (x >> 5);
  const faultsOfDrawn = (paint: (x: number, y: number) => number) => faultsOf(packed(spec, drawn(spec, paint)), spec);

  test('tells each wrong bit, and marks a burst as one place', async () => {
    const flips = { '9,3': 0b101, '10,3': 0b100, '200,150': 0b100 };
    expect(await faultsOfDrawn((x, y) => bars(x) ^ (flips[`${x},${y}`] ?? 0))).toMatchObject([
      {
        message: expect.stringMatching(
          /8 vertical bars.* 3 pixels of 40,960 .*\(9, 3\)\. 4 bits .*bit 2 in 3 and bit 0 in 1\./,
        ),
        where: [
          { x: 9, y: 3, width: 2, height: 1 },
          { x: 200, y: 150, width: 1, height: 1 },
        ],
      },
    ]);
  });

  test('counts a bit that is wrong all along a row or a column', async () => {
    const [ofRow] = await faultsOfDrawn((x, y) => bars(x) ^ (y === 70 ? 8 : 0));
    const [ofColumn] = await faultsOfDrawn(x => bars(x) ^ (x === 80 ? 8 : 0));
    expect([ofRow.message, ofColumn.message]).toEqual([
      expect.stringContaining('256 pixels of'),
      expect.stringContaining('160 pixels of'),
    ]);
  });

  test('is not called clean when it slips sideways, stops, or has a stuck bit', async () => {
    expect(idsOf(await faultsOfDrawn((x, y) => bars((x + (y > 106 ? 20 : 0)) % 256)))).not.toContain('pattern-errors');
    expect(idsOf(await faultsOfDrawn((x, y) => (y > 106 ? 0 : bars(x))))).not.toContain('pattern-errors');
    expect(idsOf(await faultsOfDrawn(x => (3 * x) & ~8))).toEqual(['stuck-bit']);
  });

  test('is not seen in a frame without light, or in faint noise', async () => {
    const random = seeded(3);
    expect(idsOf(await faultsOfDrawn((x, y) => (x === y ? 0 : 1023)))).not.toContain('pattern-errors');
    expect(await faultsOfDrawn(() => 64 + Math.round(0.22 * random.normal()))).toEqual([]);
  });
});
