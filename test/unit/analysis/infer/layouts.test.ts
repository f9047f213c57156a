import { describe, expect, test } from 'vitest';
import { detect } from '../../../../src/analysis/infer/detect';
import { packFrame } from '../../../../src/decode/pack';
import { resolveLayout } from '../../../../src/layout/resolve';
import type { LayoutSpec } from '../../../../src/layout/spec';
import {
  corpus,
  corpusBytes,
  dumpOf,
  patternScene,
  PERFECT_CAMERA,
  seeded,
  type Camera,
  type Plan,
} from '../../../eval/dumps';
import { errorOf } from '../../../eval/true-picture';
import { hasData } from '../../../support/data';
import { bestGuess, bestLayout, capture, detectIn } from './support';

const SIZE = { width: 348, height: 226 };

async function expectFound(spec: LayoutSpec, details: Partial<Plan> = {}) {
  const best = await bestGuess(capture(spec, details), spec);
  expect(best.layout).toEqual(resolveLayout(spec).spec);
  expect(best.frames).toBe(details.frames ?? 1);
  return best;
}

describe('from the bytes alone', () => {
  const formats = 'RGGB BA10 RG12 RG16 pRAA pgCC pREE MBRA MBgC MBRE GREY Y12P YUYV UYVY NV12 YU12 NV16 RGB3 XR24 RGBP';
  test.each(formats.split(' '))('%s in a size of no table', format => expectFound({ format, ...SIZE }));

  test.each([false, true])('padding is left out of the width (junk: %s)', junk =>
    expectFound({ format: 'pRAA', ...SIZE, stride: 448 }, { junk }),
  );
  test('IPU3 rows that end inside a block', () => expectFound({ format: 'ip3r', ...SIZE, stride: 448 }));
  test('a header longer than a row', () => expectFound({ format: 'RG12', ...SIZE, offset: 1024 }));
  test('frames with a tail', () =>
    expectFound({ format: 'RG10', ...SIZE, stride: 704, frameSize: 704 * 226 + 1024 }, { frames: 3 }));
  test('planes back to back in buffers made for more rows', () =>
    expectFound({ format: 'NV12', width: 348, height: 248, frameSize: 348 * 256 * 1.5 }, { frames: 2 }));
  test('a flat field is not cut into frames of two rows', async () => {
    const [layout, random] = [resolveLayout({ format: 'pRAA', width: 1280, height: 720 }), seeded(1)];
    const level = at => [350, 640, 410][(at & 1) + (Math.floor(at / 1280) & 1)];
    const bytes = packFrame(
      layout,
      new Uint16Array(1280 * 720).map((_, at) => level(at) + 7 * random.normal()),
    );
    expect(await bestLayout(bytes)).toEqual(layout.spec);
  });
  test('the headers of v4l2-ctl', () => expectFound({ format: 'YUYV', ...SIZE }, { frames: 3, streamHeaders: true }));

  test('the twin is the runner-up, and red against blue is said to be open', async () => {
    const { candidates, unknowns } = await detectIn(capture({ format: 'GB12', ...SIZE }));
    expect(
      candidates
        .slice(0, 2)
        .map(({ layout }) => layout.format)
        .sort(),
    ).toEqual(['BA12', 'GB12']);
    expect(candidates[0].colourOrder).toBeGreaterThanOrEqual(0.5);
    expect(candidates[0].colourOrder + candidates[1].colourOrder).toBeCloseTo(1);
    expect(unknowns.join()).toContain('red from blue');
  });

  test('a dark frame gets its size from the length, and little confidence', async () => {
    const { candidates, unknowns } = await detectIn(
      capture({ format: 'BG12', width: 640, height: 480 }, {}, { exposure: 0 }),
    );
    expect(candidates[0].layout).toMatchObject({ width: 640, height: 480, packing: 'le16' });
    expect(candidates[0].confidence).toBeLessThan(0.6);
    expect(unknowns.join()).toContain('depth');
  });

  test.runIf(hasData('corpus/manifest.json'))('every capture of the corpus that has a scene', async () => {
    for (const entry of corpus().filter(({ cfaCertain }) => cfaCertain !== false)) {
      const bytes = corpusBytes(entry);
      const [best] = (await detectIn(bytes)).candidates;
      expect(errorOf(best, { spec: entry.layout, frames: 1, bytes }), entry.file).toBeUndefined();
    }
  });
});

// Where a case has thousands of rows, fewer stand in for them.
describe('field cases', () => {
  test('Jetson pads rows to 64 bytes', () => expectFound({ format: 'RG10', width: 400, height: 400, stride: 832 }));
  test('Jetson Xavier shifts and repeats bits', async () => {
    const { reasons } = await expectFound({ format: 'RG10', ...SIZE, shift: 6 }, { repeatedLowBits: true });
    expect(reasons.join()).toContain('repeat the top');
  });
  test('i.MX8 puts RAW10 mid-word', () => expectFound({ format: 'BA10', ...SIZE, shift: 4 }));
  test('a Pi pads packed rows', () => expectFound({ format: 'pRAA', width: 1296, height: 972, stride: 1632 }));
  test('a Pi 5 swaps bytes', () => expectFound({ format: 'RG16', packing: 'be16', width: 3856, height: 300 }));
  test('a Pi 5 compresses silently', () => expectFound({ format: 'PC1R', width: 4056, height: 300, stride: 4096 }));
  test('a stride that is no whole number of pixels', () =>
    expectFound({ format: 'RGB3', width: 720, height: 480, stride: 2176 }));
  test('a phone dump', () => expectFound({ format: 'pREE', width: 4096, height: 300, stride: 7168 }));

  test('14 bits at stride 7616: the content decides, and the reason is given', async () => {
    const { reasons } = await expectFound({ format: 'RG14', shift: 2, width: 3792, height: 300, stride: 7616 });
    expect(reasons.join()).toMatch(/16-bit words.*shifted by 2/);
  });

  test('Rockchip labels packed rows as words', async () => {
    const bytes = capture({ format: 'MBBA', width: 2304, height: 1296, stride: 3072 });
    const layout = await bestLayout(bytes, { typed: { format: 'BG10', width: 2304, height: 1296 } });
    expect(layout).toMatchObject({
      packing: 'lsb-stream',
      depth: 10,
      cfa: 'BGGR',
      width: 2304,
      height: 1296,
      stride: 3072,
    });
  });

  test('a mono sensor is labelled Bayer', async () => {
    const size = { width: 1280, height: 720 };
    const { candidates } = await detectIn(capture({ format: 'Y12P', ...size }), { typed: { format: 'pRCC', ...size } });
    // A scene without colour would look the same, so both are offered.
    expect(candidates.map(({ layout }) => layout.format)).toEqual(expect.arrayContaining(['pRCC', 'Y12P']));
    expect(candidates[0].confidence).toBeLessThan(0.8);
  });

  test("the driver's stride is wrong", async () => {
    const spec = { format: 'RGB3', width: 624, height: 480 };
    const layout = await bestLayout(capture({ ...spec, stride: 1920 }), { typed: { ...spec, stride: 1872 } });
    expect(layout).toMatchObject({ ...spec, stride: 1920 });
  });

  test('a raw video of 10 GB is told from a bounded part of it', async () => {
    const spec = { format: 'pRCC', width: 4056, height: 3040, stride: 6112 };
    const frame = capture(spec);
    let bytesRead = 0;
    const read = async (target: Uint8Array, offset: number) => {
      bytesRead += target.length;
      const first = frame.subarray(offset % frame.length).subarray(0, target.length);
      target.set(first);
      target.set(frame.subarray(0, target.length - first.length), first.length);
    };
    const [best] = (await detect({ size: 540 * frame.length, read })).candidates;
    expect(best).toMatchObject({
      layout: { ...spec, format: expect.stringMatching(/p[RB]CC/), frameSize: 18_580_480 },
      frames: 540,
    });
    expect(bytesRead).toBeLessThan(3 * frame.length);
  });
});

describe('priors', () => {
  test.each(['BG12', 'NV21', 'BGR3'])('settle the order of colours in %s', async format => {
    const { candidates, unknowns } = await detectIn(capture({ format, ...SIZE }), { named: { format } });
    expect(candidates[0].layout.format).toBe(format);
    expect(unknowns.join()).not.toMatch(/red from blue|U from V/);
  });

  test('settle the depth of a dim frame', async () => {
    const bytes = capture({ format: 'RG14', ...SIZE }, {}, { exposure: 0.05, black: 0 });
    expect(await bestLayout(bytes, { typed: { depth: 14 } })).toMatchObject({ depth: 14, ...SIZE });
  });

  test('settle a dark frame', async () => {
    const spec = { format: 'BG12', ...SIZE };
    expect(await bestLayout(capture(spec, {}, { exposure: 0 }), { named: spec })).toMatchObject(spec);
  });

  test('are overruled by the content', async () => {
    const spec = { format: 'pRAA', ...SIZE };
    expect(await bestLayout(capture(spec), { named: { format: 'GRBG', width: 435, height: 226 } })).toMatchObject(spec);
  });

  test('that make no layout are ignored', async () => {
    const spec = { format: 'RG12', ...SIZE };
    expect(
      await bestLayout(capture(spec), { typed: { format: 'nonsense', width: 0, height: -1, offset: 1e12 } }),
    ).toMatchObject(spec);
  });
});

test.each([
  ['noiseless bars', 'bars', { format: 'pRAA', ...SIZE, stride: 512 }, PERFECT_CAMERA],
  [
    'a flat field that is grey to the sensor',
    'flat',
    { format: 'RGGB', ...SIZE },
    { ...PERFECT_CAMERA, cast: [1, 1, 1], shotNoise: 0.005 },
  ],
] satisfies [string, 'bars' | 'flat', LayoutSpec, Partial<Camera>][])(
  'is never sure of %s',
  async (_, pattern, spec, camera) => {
    const { bytes } = dumpOf(patternScene(pattern, SIZE.width, SIZE.height), spec, { junk: true }, camera);
    expect((await detectIn(bytes)).candidates[0].confidence).toBeLessThan(0.8);
  },
);

test('a pause that rejects cancels it', async () => {
  const bytes = capture({ format: 'RG12', ...SIZE });
  const read = async (target: Uint8Array, offset: number) => target.set(bytes.subarray(offset, offset + target.length));
  await expect(
    detect({ size: bytes.length, read, pause: () => Promise.reject(new Error('Cancelled')) }),
  ).rejects.toThrow('Cancelled');
});
