import { describe, expect, test } from 'vitest';
import { resolveLayout } from '../../../../src/layout/resolve';
import type { LayoutSpec } from '../../../../src/layout/spec';
import { corpus, corpusBytes } from '../../../eval/dumps';
import { errorOf } from '../../../eval/true-picture';
import { hasData } from '../../../support/data';
import { bestGuess, capture, detectIn } from './support';

const SIZE = { width: 348, height: 226 };

/** A copy in which these rows repeat `fill`. */
function withBand(bytes: Uint8Array, spec: LayoutSpec, from: number, rows: number, fill: number[]): Uint8Array {
  const { offset, stride } = resolveLayout(spec).spec;
  const copy = Uint8Array.from(bytes);
  for (let at = 0; at < rows * stride; at++) copy[offset + from * stride + at] = fill[(at % stride) % fill.length];
  return copy;
}

describe('a band of constant rows leaves the layout as it is', () => {
  const specs: LayoutSpec[] = [
    ...'RGGB RG12 pRAA pgCC MBRA GREY YUYV NV12 XR24'.split(' ').map(format => ({ format, ...SIZE })),
    { format: 'ip3r', ...SIZE, stride: 512, offset: 128 },
  ];
  test.each(specs)('$format', async spec => {
    const bytes = capture(spec);
    for (const from of [20, 100, 170]) {
      for (const fill of [0, 0x5a, 0xff]) {
        const { layout } = await bestGuess(withBand(bytes, spec, from, 36, [fill]), spec);
        expect(layout, `${fill} from row ${from}`).toEqual(resolveLayout(spec).spec);
      }
    }
  });

  test.each([
    ['RG12', [0x00, 0x80]],
    ['pRAA', [0x10, 0x10, 0x10, 0x10, 0x00]],
    ['YUYV', [0x10, 0x80]],
  ])('%s, with a value of several bytes', async (format, fill) => {
    const spec = { format, ...SIZE };
    expect((await bestGuess(withBand(capture(spec), spec, 20, 36, fill), spec)).layout).toEqual(
      resolveLayout(spec).spec,
    );
  });

  test.each([20, 170])('two frames, from row %i of the first', async from => {
    const spec = { format: 'RG12', ...SIZE };
    const bytes = withBand(capture(spec, { frames: 2 }), spec, from, 50, [0xff]);
    expect((await bestGuess(bytes, spec)).layout).toEqual(resolveLayout(spec).spec);
  });

  test.runIf(hasData('corpus/manifest.json'))('a capture whose rows match about as well a pixel aside', async () => {
    const [entry] = corpus().filter(({ file }) => file.endsWith('2DNR_Case_1_1.raw'));
    for (const from of [0, 100, 300, 500]) {
      const bytes = withBand(corpusBytes(entry), entry.layout, from, 50, [0]);
      const [best] = (await detectIn(bytes)).candidates;
      expect(errorOf(best, { spec: entry.layout, frames: 1, bytes }), `from row ${from}`).toBeUndefined();
    }
  });
});
