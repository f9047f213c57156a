// One pass over all the bytes, from which every search for a step starts.

import { withWorkspace, type Workspace } from '../../../simd/workspace';
import type { ByteRows } from './byte-rows';

const BAND_BYTES = 1 << 18;
/** The kernel counts in these parts of a bit. */
const PARTS_A_BIT = 32;

/** The little that is kept of every row. */
export interface RowSurvey {
  /** The mean bits for a row's bytes, given the row of its colours above. The first rows follow the last. */
  steps: Float32Array;
  /** Each row's first period of bytes, and then its last two. */
  ends: Uint8Array;
}

/** The mean bits for `length` bytes of a workspace, each predicted by the byte `back` before it. */
export function meanBits({ kernels }: Workspace, at: number, back: number, length: number): number {
  return kernels.stepBits(at, at - back, length) / PARTS_A_BIT / length;
}

/** The rows go on through any further planes. */
export function surveyRows(rows: ByteRows): Promise<RowSurvey> {
  const { stride, across, down, period, reach } = rows;
  const count = Math.floor(reach / stride);
  const [steps, ends] = [new Float32Array(count), new Uint8Array(3 * across * count)];
  const bandRows = Math.max(4 * down, Math.floor(BAND_BYTES / stride));
  return withWorkspace(async workspace => {
    const bandAt = workspace.allocate(period + bandRows * stride);
    const band = workspace.bytes(bandAt, period + bandRows * stride);
    const surveyBand = (first: number, end: number): void => {
      for (let row = first, start = period; row < end; row++, start += stride) {
        steps[row] = meanBits(workspace, bandAt + start, period, stride);
        for (let byte = 0; byte < across; byte++) ends[3 * across * row + byte] = band[start + byte];
        for (let byte = 0; byte < 2 * across; byte++)
          ends[(3 * row + 1) * across + byte] = band[start + stride - 2 * across + byte];
      }
    };
    for (let first = 0; first < count; first += bandRows) {
      const end = Math.min(count, first + bandRows);
      await rows.readInto(band.subarray(0, period + (end - first) * stride), first * stride - period);
      surveyBand(first, end);
    }
    return { steps, ends };
  });
}
