// Read row by row, a tiled buffer has the rows of each tile side by side.

import { bitsOf } from './bits';
import { type Candidate, positionOf } from './candidate';
import type { Sample } from './sample';

/** In samples. */
const TILE_WIDTHS = [4, 8, 16, 32, 64];
const RUN = 192;
/** Bits a sample. */
const LEAST_SAVED = { atAll: 0.3, overNext: 0.8 };

const [codes, above] = [0, 1].map(() => new Float64Array(1024));

/**
 * Whether the first sample of each tile's row follows the one a tile's width earlier, which is truly above it, better than
 * its neighbour. Stripes do that for the next sample too, and have no seam there.
 */
export function isTiled(sample: Sample, candidate: Candidate, period: number): boolean {
  const [{ exact }] = candidate.choice.kind.planes;
  const lane = exact.lanes.find(({ samples }) => samples.length === exact.columns);
  const runBytes = (RUN / exact.columns) * exact.bytes;
  const room = candidate.planes[0].rowBytes - runBytes;
  if (!lane || 64 % exact.columns !== 0 || room < 0) return false;
  const widths = TILE_WIDTHS.filter(width => width > 2 * period).map(width => ({
    width,
    first: 0,
    next: 0,
    seam: 0,
    count: 0,
  }));
  for (const { start } of sample.probes) {
    const position = positionOf(candidate, start);
    if (position?.plane !== 0 || position.row < period) continue;
    const from = (runBytes / 3) * Math.floor(Math.min(room, start - position.rowStart) / (runBytes / 3));
    sample.reader.readLane(lane, position.rowStart + from, exact.bytes, RUN / exact.columns, codes);
    // A sensor's uneven columns cancel between two rows.
    sample.reader.readLane(
      lane,
      position.rowStart + from - period * candidate.choice.stride,
      exact.bytes,
      RUN / exact.columns,
      above,
    );
    for (let at = 0; at < RUN; at++) codes[at] -= above[at];
    for (const sums of widths) {
      const saved = (at: number): number =>
        bitsOf(codes[at] - codes[at - period]) - bitsOf(codes[at] - codes[at - sums.width]);
      for (let at = sums.width; at < RUN; at += sums.width, sums.count++) {
        sums.first += saved(at);
        sums.next += saved(at + period);
        sums.seam += bitsOf(codes[at] - codes[at - period]) - bitsOf(codes[at + period] - codes[at]);
      }
    }
  }
  return widths.some(
    ({ first, next, seam, count }) =>
      count > 100 && Math.min(first, seam) > LEAST_SAVED.atAll * count && first - next > LEAST_SAVED.overNext * count,
  );
}
