// Sizes that fill the file exactly. They are all there is to go by in a dark frame or a flat field.

import { alignUp } from '../../../numbers';
import { type Candidate, candidateOf, tightBytes } from '../candidate';
import type { Expectation } from '../expectation';
import type { Kind } from '../kinds';
import { COMMON_SIZES } from '../sizes';
import { planeRatio } from './frames';

const ALIGNMENTS = [1, 4, 16, 32, 64, 128, 256];

export function proposeByLength(size: number, kinds: Kind[], { fields }: Expectation): Candidate[] {
  const { width: statedWidth = 0, height: statedHeight = 0 } = fields;
  const stated =
    statedWidth > 0 && statedHeight > 0
      ? [
          { width: statedWidth, height: statedHeight },
          { width: statedHeight, height: statedWidth },
        ]
      : [];
  const candidates: (Candidate | undefined)[] = [];
  for (const kind of kinds) {
    const ratio = planeRatio(kind);
    for (const [index, { width, height }] of [...stated, ...COMMON_SIZES].entries()) {
      const tight = tightBytes(kind, width);
      const strides = new Set(ALIGNMENTS.map(alignment => alignUp(tight, alignment)));
      if (index < stated.length) strides.add(Math.floor(size / height / ratio));
      for (const stride of strides)
        if (size % (stride * height * ratio) === 0)
          candidates.push(candidateOf({ kind, width, height, stride, offset: 0 }));
    }
  }
  return candidates.filter(candidate => candidate !== undefined);
}
