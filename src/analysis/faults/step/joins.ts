// The lines along a straight border, such as the frame's sides or ends. A door frame or a horizon cuts a picture too,
// but it leaves the frame's own edges unrelated.

import { range, times } from '../../../lists';
import { alignUp } from '../../../numbers';
import { withZeros } from '../../../simd/workspace';
import type { RowSpan } from '../patches';
import { type BorderOdds, NEAR, type Question, weighBorder } from './border';
import type { ByteRows } from './byte-rows';
import { addCells, componentOf, readLines, sumOf } from './lines';

const MOST_ROWS = 512;
/** The far lines lie this share of the frame from the border. */
const FAR = 1 / 16;

/** Log odds that the picture goes on across a border. Between plain lines they are near 0. */
export const CUT = -6;
export const JOINED = 1;
export const WELL_JOINED = 3;

/** Cells of the mosaic from a border to each of its lines, in a frame that is so many across. */
function offsetsIn(cells: number): number[] {
  const far = Math.max(NEAR + 1, Math.round(FAR * cells));
  return [-1 - far, ...range(-NEAR, NEAR), far];
}

/**
 * Of the border above the rows from `position` on. In the first `jog` columns it runs one row lower, as it does where a
 * writer was overtaken.
 */
export function rowBorder(rows: ByteRows, position: number, asked?: Question, jog = 0): Promise<BorderOdds> {
  const { count, down, period, frame } = rows;
  const { columns } = componentOf(rows);
  const across = frame.layout.mosaic?.width ?? 1;
  const offsets = offsetsIn(count / down);
  const tops = offsets.map(offset => (offset - offsets[0]) * down);
  const length = Math.floor(columns / across);
  const wanted = new Set(tops.flatMap(top => range(top, top + down + Math.sign(jog))));
  const jogCells = Math.min(length, Math.ceil(jog / across));
  return withZeros(tops.length * length, async zeros => {
    const lines = tops.map((_, line) => zeros.subarray(line * length, (line + 1) * length));
    const lineOf = (y: number): Float64Array | undefined => lines[tops.findIndex(top => y >= top && y < top + down)];
    await readLines(rows, position + offsets[0] * period, [...wanted], columns, (samples, row) => {
      const [left, right] = [lineOf(row - 1), lineOf(row)];
      if (left) addCells(left, samples, 0, jogCells, across);
      if (right) addCells(right, samples, jogCells, length, across);
    });
    return weighBorder(lines, asked);
  });
}

/** Reads the columns around byte `at` of some rows, and weighs the border there in any span of those. */
export async function columnBorder(
  rows: ByteRows,
  within: RowSpan,
  at: number,
  asked?: Question,
): Promise<(span: RowSpan) => BorderOdds> {
  const { down, frame } = rows;
  const { columns, packings } = componentOf(rows);
  const { bytes, samples: group } = packings[0];
  const across = frame.layout.mosaic?.width ?? 1;
  const offsets = offsetsIn(columns / across);
  const reach = alignUp(-offsets[0] * across, group.length);
  const every = down * Math.ceil((within.to - within.from) / MOST_ROWS);
  const length = Math.floor((within.to - within.from - down) / every) + 1;
  const wanted = times(length * down, index => within.from + Math.floor(index / down) * every + (index % down));
  const lines = offsets.map(() => new Float64Array(length));
  await readLines(rows, at - (reach / group.length) * bytes, wanted, 2 * reach, (samples, row) => {
    const index = Math.floor((row - within.from) / every);
    for (let line = 0; line < lines.length; line++)
      lines[line][index] += sumOf(samples, reach + offsets[line] * across, across);
  });
  const indexOf = (row: number): number => Math.ceil((row - within.from) / every);
  return ({ from, to }) =>
    weighBorder(
      lines.map(line => line.subarray(indexOf(from), indexOf(to))),
      asked,
    );
}
