// What a straight border in a picture is, from the lines along it. A small neural network weighs them:
// docs/architecture.md says how it is built and trained.

import { range, times } from '../../../lists';
import { clamp, meanDistance } from '../../../numbers';
import { once } from '../../../once';
import { Workspace } from '../../../simd/workspace';
import { bytesOfBase64 } from '../../../text';
import trained from './border-weights.json';

/** Each is in log odds, against what a healthy frame would have there. */
export interface BorderOdds {
  /** That the picture goes on across it, rather than ends there. */
  joined: number;
  /** That a picture's two sides or ends meet in it, rather than two parts of its scene. */
  cut: number;
  /** That two views of one scene meet in it, rather than two parts of one view. */
  torn: number;
}

/** Adjacent lines on each side of a border. One more on each side lies far from it. */
export const NEAR = 4;
const LINES = 2 * NEAR + 2;
const LEAST_LENGTH = 12;
const TOO_SHORT: BorderOdds = { joined: -3, cut: -3, torn: -Infinity };
/** Windows at each scale, from the finest. A window is three cells of every line. */
const WINDOWS = [128, 128, 64];
const FLOAT_BYTES = 4;

/** A call never waits, so all can share one workspace. */
const network = once(() => {
  const workspace = new Workspace();
  const layers = trained.layers.map(({ inputs, outputs, unit, weights }) => {
    const multiples = new Int16Array(bytesOfBase64(weights).buffer);
    const at = workspace.allocate(FLOAT_BYTES * multiples.length);
    workspace.floats(at, multiples.length).set(Array.from(multiples, multiple => unit * multiple));
    return { at, inputs, outputs };
  });
  const [one, other, pools] = times(3, () => workspace.allocate(FLOAT_BYTES * WINDOWS[0] * layers[0].inputs));
  return { workspace, layers, one, other, pools, room: { at: 0, length: 0 } };
});

/** Samples in a cell, at each scale. */
function sizesOf(length: number): number[] {
  const middle = Math.max(2, length >> 8);
  return [1, middle, 4 * middle].map(size => Math.min(size, Math.floor(length / 6)));
}

/** Copies the lines into the workspace as running sums, and gives their place. */
function summed(lines: Float64Array[]): number {
  const { workspace, room } = network();
  const { length } = lines[0];
  const lineBytes = 8 * (length + 1);
  if (length > room.length) Object.assign(room, { at: workspace.allocate(2 * LINES * lineBytes), length: 2 * length });
  const { buffer } = workspace.bytes(0, 0);
  for (const [index, line] of lines.entries()) {
    new Float64Array(buffer, room.at + index * lineBytes).set(line);
    workspace.kernels.runningSums(room.at + index * lineBytes, length);
  }
  return room.at;
}

/** No exposure gives two equal lines. They come from a fill, or from enlarging, in which every true step looks torn. */
function hasCopies(lines: Float64Array[]): boolean {
  return range(2, LINES - 1).some(at => lines[at].every((level, x) => level === lines[at - 1][x]));
}

/** Whether the far lines are as alike as neighbours are, as in a flat field with its shading. Then so are the nearest. */
function isMirrored(lines: Float64Array[]): boolean {
  const beside = meanDistance(lines[NEAR - 1], lines[NEAR]) + meanDistance(lines[NEAR + 1], lines[NEAR + 2]);
  return meanDistance(lines[0], lines[LINES - 1]) < beside / 2;
}

/** The lines are in order across the border, with a sample for each cell of the mosaic. */
export function weighBorder(lines: Float64Array[]): BorderOdds {
  const { length } = lines[0];
  if (length < LEAST_LENGTH) return TOO_SHORT;
  const { workspace, layers, one, other, pools } = network();
  const { borderFeatures, dense, pool } = workspace.kernels;
  const run = (layer: number, from: number, to: number, rows: number, least = 0): void =>
    dense(from, to, rows, layers[layer].at, layers[layer].inputs, layers[layer].outputs, least);
  const width = layers[1].outputs;
  /** The means of each scale come first, then their root mean squares, then the summary. */
  const poolAt = (index: number): number => pools + FLOAT_BYTES * width * index;
  const sums = summed(lines);
  const [fine, middle, coarse] = sizesOf(length).map((size, scale) => {
    const unit = borderFeatures(sums, length, size, WINDOWS[scale], scale, other, one);
    run(0, one, other, WINDOWS[scale]);
    run(1, other, one, WINDOWS[scale]);
    pool(one, WINDOWS[scale], width, poolAt(scale), poolAt(WINDOWS.length + scale));
    return unit / size;
  });
  const summary = [length / 256, middle / fine, coarse / fine].map(ratio => clamp(Math.log(ratio), -4, 2));
  workspace.floats(poolAt(2 * WINDOWS.length), summary.length).set(summary);
  run(2, pools, one, 1);
  run(3, one, other, 1, -Infinity);
  const [joined, cut, torn] = workspace.floats(other, 3);
  return { joined: joined > 0 && isMirrored(lines) ? 0 : joined, cut, torn: hasCopies(lines) ? -Infinity : torn };
}
