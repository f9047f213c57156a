// Real files, each with the slips of the finger and of the memory that users make in a layout.

import { resolveLayout } from '../../../src/layout/resolve';
import type { LayoutSpec } from '../../../src/layout/spec';
import { errorOf } from '../true-picture';
import type { CaseWithBytes, Part } from './case';
import { realCases } from './real';

type Typed = Partial<LayoutSpec>;

const MISTAKES: Record<string, (spec: LayoutSpec) => Typed> = {
  'width 8 short': ({ width }) => ({ width: width - 8 }),
  'width 2 over': ({ width }) => ({ width: width + 2 }),
  'width doubled': ({ width, height }) => ({ width: 2 * width, height: 2 * Math.floor(height / 4) }),
  'sides exchanged': ({ width, height }) => ({ width: height, height: width }),
  'left at 640x480': () => ({ width: 640, height: 480 }),
  'other format': spec => ({
    format: resolveLayout(spec).format.model === 'yuv' ? 'RGB3' : 'YUYV',
    cfa: undefined,
    packing: undefined,
    depth: undefined,
    shift: undefined,
    sample: undefined,
  }),
};

/** Those who get a size wrong do not state what follows from it. */
const DERIVED: Typed = { stride: undefined, frameSize: undefined, planeRows: undefined, chromaStride: undefined };

export function* mistypedCases(part: Part): Generator<CaseWithBytes> {
  for (const real of realCases(part)) {
    const { spec, open } = real;
    if (!spec || open) continue;
    for (const [group, mistake] of Object.entries(MISTAKES)) {
      const believed = { ...spec, ...DERIVED, ...mistake(spec) };
      if (errorOf({ layout: believed }, { ...real, spec })) yield { ...real, group, believed };
    }
  }
}
