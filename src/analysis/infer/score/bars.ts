// Colour bars end in a black one, which is the same bytes as padding. But they divide the width evenly.

import { SEAMS } from './priors';
import type { Seams } from './seams';

const LEAST_SEAMS = 5;
/** In columns. An edge shows to within a cell of the mosaic. */
const SLACK = 2.5;

/** The columns that eight bars take, where seams are evenly spaced from the left edge on. */
export function widthOfBars({ strengths, peaks }: Seams): number | undefined {
  const strong = peaks.filter(at => at > 2 * SLACK && strengths[at] > 0.2 * strengths[peaks[0]]).sort((a, b) => a - b);
  let [pitch, bars, weighted, squares] = [strong.at(0) ?? 0, 0, 0, 0];
  for (const at of strong) {
    // Two bars may be alike in the lane that was read.
    const index = Math.round(at / pitch);
    if (index > bars + 2 || index > 7 || Math.abs(at - index * pitch) > SLACK + (index * SLACK) / (bars || 1) / 2)
      break;
    [bars, weighted, squares] = [index, weighted + index * at, squares + index * index];
    pitch = weighted / squares;
  }
  return bars > LEAST_SEAMS && pitch > 4 * SLACK ? 8 * pitch : undefined;
}

/** Bits for a width, where eight bars take `bars` pixels. A sensor may round the bars up, and cut the last one short. */
export function barsEvidence(bars: number | undefined, width: number): number {
  if (bars === undefined) return 0;
  if (Math.abs(bars - width) < SLACK) return SEAMS.bars;
  return width < bars && width > (15 / 16) * bars ? SEAMS.bars - SEAMS.margin : 0;
}
