// Where the camera has turned between two frames, the line below a tear matches one above it, further left or right.

import { range, times } from '../../../lists';
import { clamp } from '../../../numbers';
import type { ByteRows } from './byte-rows';
import { addCells, componentOf, readLines } from './lines';

/** About so many slopes of a line are compared. */
const SLOPES = 256;
/** The most that the scene is taken to move, as shares of the frame. */
const MOST_MOVED = { across: 1 / 7, down: 1 / 20 };
const MOST_LINES = 32;
/** A closer match says no more. */
const MOST_LIKENESS = 0.98;

/** Cells of the mosaic, for `count` lines from `position` on. */
async function linesFrom(rows: ByteRows, position: number, count: number): Promise<Float64Array[]> {
  const { columns } = componentOf(rows);
  const across = rows.frame.layout.mosaic?.width ?? 1;
  const length = Math.floor(columns / across);
  const lines = times(count, () => new Float64Array(length));
  await readLines(rows, position, range(0, count * rows.down), columns, (samples, row) =>
    addCells(lines[Math.floor(row / rows.down)], samples, 0, length, across),
  );
  return lines;
}

/** At each cell, the step from `size` cells to the next `size`. Roots, so that no one edge outweighs the rest. */
function slopesOf(line: Float64Array, size: number): Float32Array {
  const slopes = new Float32Array(line.length - 2 * size);
  for (let x = 0; x < slopes.length; x++) {
    let step = 0;
    for (let cell = x; cell < x + size; cell++) step += line[cell + size] - line[cell];
    slopes[x] = Math.sign(step) * Math.sqrt(Math.abs(step));
  }
  return slopes;
}

/** The correlation of every `size`th slope with the one `shift` further on in another line. */
function likenessOf(own: Float32Array, other: Float32Array, shift: number, size: number): number {
  let both = 0;
  let ofOwn = 0;
  let ofOther = 0;
  for (let x = Math.max(0, -shift); x < own.length - Math.max(0, shift); x += size) {
    both += own[x] * other[x + shift];
    ofOwn += own[x] * own[x];
    ofOther += other[x + shift] * other[x + shift];
  }
  return both / Math.sqrt(ofOwn * ofOther) || 0;
}

/**
 * How much better the line at `row` matches a moved line above it than an unmoved one, in Fisher's z. A shift that suits
 * the lines beside the break too, as in a slanting or repeating pattern, counts for nothing.
 */
export async function motionAt(rows: ByteRows, row: number): Promise<number> {
  const { stride, down, count, period } = rows;
  const above = Math.min(Math.floor(row / down), MOST_LINES, 3 + Math.ceil((MOST_MOVED.down * count) / down));
  const lines = await linesFrom(rows, row * stride - above * period, above + 2);
  const size = Math.max(1, Math.round(lines[0].length / SLOPES));
  const slopes = lines.map(line => slopesOf(line, size));
  const reach = Math.ceil(MOST_MOVED.across * lines[0].length);
  let [moved, rival] = [{ likeness: 0, shift: 0 }, 0];
  for (const other of slopes.slice(0, above)) {
    for (let shift = -reach; shift <= reach; shift += Math.ceil(size / 2)) {
      const likeness = likenessOf(slopes[above], other, shift, size);
      if (Math.abs(shift) <= size) rival = Math.max(rival, likeness);
      else if (likeness > moved.likeness) moved = { likeness, shift };
    }
  }
  for (const line of [above - 1, above + 1])
    for (const shift of [moved.shift, -moved.shift])
      rival = Math.max(rival, likenessOf(slopes[line], slopes[line - 1], shift, size));
  const [own, others] = [moved.likeness, rival].map(likeness => Math.atanh(clamp(likeness, 0, MOST_LIKENESS)));
  return own - others;
}
