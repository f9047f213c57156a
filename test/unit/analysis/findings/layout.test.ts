import { describe, expect, test } from 'vitest';
import type { FindingId } from '../../../../src/analysis/finding';
import type { LayoutSpec } from '../../../../src/layout/spec';
import { dumpOf, proceduralScene, seeded } from '../../../eval/dumps';
import { drawn, expectRepair, exposed, faultsOf, idsOf, packed, resolved, SIZE } from './support';

describe('wrong-stride', () => {
  test.each([
    ['RGGB', 322],
    ['RG12', 704],
    ['pRAA', 416],
    ['Y10', 644],
    ['YUYV', 768],
    ['NV12', 384],
    ['YU12', 384],
    ['XR24', 1536],
  ])('finds the padding of %s rows', async (format, stride) => {
    await expectRepair({ format, ...SIZE, stride }, { format, ...SIZE }, ['wrong-stride']);
  });

  test('explains a file that seems too short', async () => {
    await expectRepair({ format: 'RG10', ...SIZE }, { format: 'RG10', ...SIZE, stride: 704 }, ['wrong-stride']);
  });

  test('turns a swapped width and height round', async () => {
    await expectRepair({ format: 'RG10', ...SIZE }, { format: 'RG10', width: 240, height: 320 }, ['wrong-stride']);
  });

  test.each([
    ['a little short', { width: 312, height: 240 }],
    ['a little over', { width: 322, height: 240 }],
    ['doubled', { width: 640, height: 120 }],
    ['of another mode', { width: 640, height: 480 }],
  ])('mends a width that is %s', async (_, size) => {
    for (const format of ['GREY', 'YUYV']) {
      const truth = { format, ...SIZE };
      const [first] = await faultsOf(packed(truth), { format, ...size });
      expect(first).toMatchObject({ id: 'wrong-stride', fix: resolved(truth) });
    }
  });

  test('mends the width of a strip of many frames, and cuts no columns off', async () => {
    const truth = { format: 'Y12', width: 1024, height: 80 };
    const { bytes } = dumpOf(proceduralScene(3), truth, { frames: 4 });
    for (const width of [1016, 1026])
      expect((await faultsOf(bytes, { ...truth, width }))[0].fix).toMatchObject({ width: 1024, height: 80 });
  });

  test('finds a stride that neither an alignment nor the length suggests', async () => {
    const truth = { format: 'RG10', ...SIZE, stride: 738 };
    await expectRepair(
      truth,
      { format: 'RG10', ...SIZE },
      ['wrong-stride'],
      Buffer.concat([packed(truth), Buffer.alloc(99)]),
    );
  });

  test('finds the padding in colour bars', async () => {
    const truth = { format: 'RG10', ...SIZE, stride: 704 };
    const bars = drawn(truth, (x, y) => 64 + 900 * (((7 - Math.floor(x / 40)) >> ((x & 1) + (y & 1))) & 1));
    await expectRepair(truth, { format: 'RG10', ...SIZE }, ['wrong-stride'], packed(truth, bars));
  });
});

describe('wrong-packing', () => {
  test.each([
    ['pRAA', 'MBRA'],
    ['MBRC', 'pRCC'],
    ['pRCC', 'pRAA'],
    ['pRAA', 'RG10'],
    ['RG10', 'pRAA'],
    ['RG12', 'RGGB'],
    ['RGGB', 'RG10'],
    ['GREY', 'Y16'],
    ['YUYV', 'RG10'],
    ['YUYV', 'NV12'],
  ])('%s opened as %s', async (truth, stated) => {
    await expectRepair({ format: truth, ...SIZE }, { format: stated, ...SIZE }, ['wrong-packing']);
  });
});

describe('words', () => {
  test.each([
    ['RG10', 6, 0],
    ['RG12', 4, 0],
    ['RG10', 0, 6],
    ['RG10', 4, 6],
  ])('wrong-shift: %s shifted by %i, opened with %i', async (format, shift, stated) => {
    await expectRepair({ format, ...SIZE, shift }, { format, ...SIZE, shift: stated }, ['wrong-shift']);
  });

  test.each([0.85, 0.02])('wrong-byte-order at an exposure of %f', async exposure => {
    const truth: LayoutSpec = { format: 'RG10', ...SIZE, packing: 'be16' };
    const bytes = packed(truth, exposed(truth, { exposure }));
    await expectRepair(truth, { format: 'RG10', ...SIZE }, ['wrong-byte-order'], bytes);
  });

  test.each([
    ['RG10', 6, 0.85, false],
    ['RG12', 4, 1.5, false],
    ['RG12', 4, 0.85, true],
    ['RG12', 4, 3, false],
    ['RG14', 2, 0.85, false],
  ])(
    '%s shifted by %i and swapped, at an exposure of %f, top bits repeated: %s',
    async (format, shift, exposure, repeatedLowBits) => {
      const truth: LayoutSpec = { format, ...SIZE, shift, packing: 'be16' };
      const { bytes } = dumpOf(proceduralScene(3), truth, { repeatedLowBits }, { exposure, shotNoise: 0.03 });
      await expectRepair(truth, { format, ...SIZE }, ['wrong-byte-order', 'wrong-shift'], bytes);
    },
  );

  test.each([
    ['flags at random', 'RG10', 0.1, random => (random.chance(0.5) ? random.whole(1, 3) << 14 : 0)],
    ['a flag in every word', 'RG12', 0.02, random => random.whole(1, 3) << 14],
    ['junk in every spare bit', 'RG12', 0.3, random => random.whole(0, 15) << 12],
    ['a tag for each colour', 'RG10', 0.1, (_, x, y) => (2 * (y & 1) + (x & 1)) << 14],
    ['a count of columns', 'RG12', 0.02, (_, x) => x << 12],
    ['a count of columns', 'RG12', 0.85, (_, x) => x << 12],
  ])('%s above %s, at an exposure of %f, is no fault of the layout', async (_, format, exposure, flagsAt) => {
    const spec = { format, ...SIZE };
    const [samples] = exposed(spec, { exposure, black: 1 / 64 });
    const random = seeded(5);
    const words = drawn(spec, (x, y) => samples[y * SIZE.width + x] | flagsAt(random, x, y));
    const findings = await faultsOf(packed({ ...spec, depth: 16 }, words), spec);
    expect(findings.map(({ id, fix }) => [id, fix])).toEqual([['high-bits-set', undefined]]);
  });

  test('high-bits-set offers the deeper format when those bits are picture', async () => {
    await expectRepair({ format: 'RG12', ...SIZE }, { format: 'RG10', ...SIZE }, ['high-bits-set']);
  });

  test('one fix repairs stride, byte order, shift and CFA order together', async () => {
    const truth: LayoutSpec = { format: 'BA10', ...SIZE, stride: 704, packing: 'be16', shift: 6 };
    const ids: FindingId[] = ['wrong-stride', 'wrong-byte-order', 'wrong-shift', 'wrong-cfa'];
    await expectRepair(truth, { format: 'RG10', ...SIZE }, ids);
  });
});

test('wrong-cfa names both orders that have the greens there', async () => {
  const { message } = await expectRepair({ format: 'pgAA', ...SIZE }, { format: 'pRAA', ...SIZE }, ['wrong-cfa']);
  expect(message).toMatch(/GRBG, or GBRG|GBRG, or GRBG/);
});

test('a grey sensor whose channels differ by 1% is not declared a mosaic, but a real mosaic is', async () => {
  const spec = { format: 'Y12', ...SIZE };
  const [even] = exposed(spec, { shotNoise: 0.002, readNoise: 0.0002 });
  const uneven = drawn(spec, (x, y) => Math.round(even[y * SIZE.width + x] * (0.99 + 0.01 * ((x % 2) + (y % 2)))));
  // The gains are 0.99, 1, 1 and 1.01, whose standard deviation is 0.7%.
  expect(await faultsOf(packed(spec, uneven), spec)).toMatchObject([
    { id: 'wrong-cfa', severity: 'info', message: expect.stringMatching(/under 1\.5% .* cannot tell which/) },
  ]);
  expect(await faultsOf(packed({ ...spec, format: 'RG12' }), spec)).toMatchObject([
    { id: 'wrong-cfa', severity: 'warning', message: expect.stringContaining('This is a Bayer mosaic') },
  ]);
});

describe('length', () => {
  const spec = { format: 'RG10', ...SIZE };

  test('truncated says which rows are absent', async () => {
    expect(await faultsOf(packed(spec).subarray(0, 100 * 640 + 10), spec)).toMatchObject([
      { id: 'truncated', severity: 'error', where: [{ x: 0, y: 100, width: 320, height: 140 }] },
    ]);
  });

  test.each(['RG10', 'pRAA', 'NV12'])(
    'a height that is too large for a %s file is offered the one that fits',
    async format => {
      const truth = { format, ...SIZE };
      const findings = await faultsOf(packed(truth), { ...truth, height: 300 });
      expect(findings).toMatchObject([{ id: 'truncated', fix: resolved(truth), fixLabel: 'Use height 240' }]);
      expect(findings[0].message).toMatch(
        format === 'NV12'
          ? /Plane 1 begins 60 rows earlier/
          : /the height may be too large, or the capture may have stopped/,
      );
    },
  );

  test('no height is offered for a file that ends within a row, or after a whole frame', async () => {
    const words = { format: 'RG10', ...SIZE };
    const [first, second] = [1, 2].map(seed => packed(words, exposed(words, {}, seed)));
    const findings = [
      ...(await faultsOf(first.subarray(0, 100 * 640 + 320), words)),
      ...(await faultsOf(Buffer.concat([first, second.subarray(0, 100 * 640)]), words, 1)),
    ].filter(({ id }) => id === 'truncated');
    expect(findings.map(({ fix }) => fix)).toEqual([undefined, undefined]);
  });

  test('truncated needs no whole row', async () => {
    expect(idsOf(await faultsOf(new Uint8Array(3), spec))).toEqual(['truncated']);
  });

  test('trailing-bytes counts them', async () => {
    expect(await faultsOf(Buffer.concat([packed(spec), Buffer.alloc(1000)]), spec)).toMatchObject([
      { id: 'trailing-bytes', message: '1,000 bytes follow the frame.' },
    ]);
  });

  test.each([101, 512])('trailing-bytes that are really a header of %i bytes', async offset => {
    const bytes = Buffer.concat([seeded(1).bytes(offset), packed(spec)]);
    await expectRepair({ ...spec, offset }, spec, ['trailing-bytes'], bytes);
  });

  test('several whole frames are no fault', async () => {
    const bytes = Buffer.concat([1, 2, 3].map(seed => packed(spec, exposed(spec, {}, seed))));
    expect(await faultsOf(bytes, spec, 1)).toEqual([]);
  });
});

describe('field cases', () => {
  /** Real rows, and fewer of them. */
  const STRIP = 96;

  test('Jetson pads rows to 64 bytes', async () => {
    const stated = { format: 'RG10', width: 400, height: 400 };
    const { message, fixLabel } = await expectRepair({ ...stated, stride: 832 }, stated, ['wrong-stride']);
    expect(message).toMatch(/^Rows are 832 bytes apart, not 800\./);
    expect(fixLabel).toBe('Use 832');
  });

  test('Jetson Xavier repeats the top bits below a shifted sample', async () => {
    const stated = { format: 'RG10', ...SIZE };
    const words = exposed(stated)[0].map(value => (value << 6) | (value >> 4));
    const bytes = packed({ format: 'RG16', ...SIZE }, [words]);
    const { message } = await expectRepair({ ...stated, shift: 6 }, stated, ['wrong-shift'], bytes);
    expect(message).toMatch(/repeat the top/);
    expect(await faultsOf(bytes, { ...stated, shift: 6 })).toEqual([]);
  });

  test('i.MX8 puts RAW10 mid-word', async () => {
    await expectRepair({ format: 'BA10', ...SIZE, shift: 4 }, { format: 'BA10', ...SIZE }, ['wrong-shift']);
  });

  test('a Pi pads 12-bit rows of 4056 pixels to 6112 bytes', async () => {
    const stated = { format: 'pBCC', width: 4056, height: STRIP };
    await expectRepair({ ...stated, stride: 6112 }, stated, ['wrong-stride']);
  });

  test('packed bytes are taken for pixels', async () => {
    const stated = { format: 'RGGB', width: 5760, height: STRIP };
    await expectRepair({ format: 'pRAA', width: 4608, height: STRIP }, stated, ['wrong-packing']);
  });

  test("a Pi's padding is not taken for picture when the width must change", async () => {
    const truth = { format: 'pRAA', width: 1296, height: STRIP, stride: 1632 };
    await expectRepair(truth, { format: 'RGGB', width: 1632, height: STRIP }, ['wrong-packing']);
  });

  test.each([
    ['wrong-shift', { shift: 2 }],
    ['wrong-byte-order', { packing: 'be16' }],
    ['wrong-packing', { format: 'pREE' }],
  ] as const)('14 bits at stride 7616: the content shows %s', async (id, change) => {
    const stated = { format: 'RG14', width: 3792, height: STRIP, stride: 7616 };
    await expectRepair({ ...stated, ...change }, stated, [id]);
  });

  test('a Pi 5 swaps the bytes of 16-bit samples', async () => {
    const stated = { format: 'RG16', width: 3856, height: STRIP };
    await expectRepair({ ...stated, packing: 'be16' }, stated, ['wrong-byte-order']);
  });

  test('a Pi 5 compresses when packed was asked for', async () => {
    const truth = { format: 'PC1B', width: 4056, height: STRIP, stride: 4096 };
    const { bytes } = dumpOf(proceduralScene(3), truth);
    await expectRepair(truth, { format: 'pBCC', width: 4056, height: STRIP }, ['wrong-packing'], bytes);
  });

  test("the driver's stride is wrong", async () => {
    const stated = { format: 'RGB3', width: 624, height: 480, stride: 1872 };
    await expectRepair({ ...stated, stride: 1920 }, stated, ['wrong-stride']);
  });

  test('a stride is no whole number of pixels', async () => {
    const stated = { format: 'RGB3', width: 720, height: 480 };
    await expectRepair({ ...stated, stride: 2176 }, stated, ['wrong-stride']);
  });
});

describe('a misplaced start', () => {
  const plain = { format: 'RG12', ...SIZE };

  test.each([1, 64, 512])('a header of %d junk bytes is named, not its symptoms', async offset => {
    const bytes = packed({ ...plain, offset });
    bytes.set(Uint8Array.from({ length: offset }, (_, at) => (at * 167 + 91) ** 2 % 251));
    await expectRepair({ ...plain, offset }, plain, ['trailing-bytes'], bytes);
  });

  test('an offset of one byte too many is not taken for the other byte order', async () => {
    await expectRepair(plain, { ...plain, offset: 1 }, ['truncated']);
  });
});

test.each([
  ['YUYV', 'UYVY'],
  ['VYUY', 'YVYU'],
])('%s opened as %s has the wrong byte order', async (truth, stated) => {
  await expectRepair({ format: truth, ...SIZE }, { format: stated, ...SIZE }, ['wrong-byte-order']);
});

test('a picture that goes on after the frame is given its height', async () => {
  const truth = { format: 'RG10', ...SIZE };
  const finding = await expectRepair(truth, { ...truth, height: 200 }, ['trailing-bytes']);
  expect(finding).toMatchObject({ severity: 'warning', fixLabel: 'Use height 240' });
});

test('a stated height that turns out to be the width does not crop the fix', async () => {
  const truth = { format: 'NV12', width: 256, height: 288 };
  await expectRepair(truth, { format: 'NV12', width: 284, height: 256 }, ['wrong-stride']);
});
