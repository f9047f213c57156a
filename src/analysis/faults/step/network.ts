// Runs the neural networks that weigh a border. docs/architecture.md says how they are built and trained.

import { times } from '../../../lists';
import { clamp } from '../../../numbers';
import { once } from '../../../once';
import { Workspace } from '../../../simd/workspace';
import { bytesOfBase64 } from '../../../text';
import trained from './border-weights.json';

export type NetworkName = keyof typeof trained;

/** Windows at each scale, from the finest. A window is three cells of every line. */
const WINDOWS = [128, 128, 64];
const ALL_WINDOWS = WINDOWS.reduce((sum, count) => sum + count);
const FEATURES = 48;
/** No layer has more outputs than this. */
const WIDEST = 64;
const FLOAT_BYTES = 4;

interface Layer {
  /** Of its weights. */
  at: number;
  inputs: number;
  outputs: number;
}

/** A call never waits, so all can share one workspace. */
const shared = once(() => {
  const workspace = new Workspace();
  const [features, pools, ...results] = times(4, () => workspace.allocate(FLOAT_BYTES * ALL_WINDOWS * WIDEST));
  return { workspace, features, pools, results, room: { at: 0, length: 0 } };
});

function loaded(name: NetworkName): Layer[] {
  const { workspace } = shared();
  return trained[name].layers.map(({ inputs, outputs, unit, weights }) => {
    const multiples = new Int16Array(bytesOfBase64(weights).buffer);
    const at = workspace.allocate(FLOAT_BYTES * multiples.length);
    const floats = workspace.floats(at, multiples.length);
    for (let index = 0; index < floats.length; index++) floats[index] = unit * multiples[index];
    return { at, inputs, outputs };
  });
}

const LAYERS = { quick: once(() => loaded('quick')), full: once(() => loaded('full')) };

/** Samples in a cell, at each scale. */
function sizesOf(length: number): number[] {
  const middle = Math.max(2, length >> 8);
  return [1, middle, 4 * middle].map(size => Math.min(size, Math.floor(length / 6)));
}

/** Copies the lines into the workspace as running sums, and gives their place. */
function summed(lines: Float64Array[]): number {
  const { workspace, room } = shared();
  const { length } = lines[0];
  const lineBytes = 8 * (length + 1);
  if (length > room.length)
    Object.assign(room, { at: workspace.allocate(2 * lines.length * lineBytes), length: 2 * length });
  for (const [index, line] of lines.entries()) {
    workspace.doubles(room.at + index * lineBytes, length).set(line);
    workspace.kernels.runningSums(room.at + index * lineBytes, length);
  }
  return room.at;
}

/** Writes the features of every window, and gives those of the whole border. */
function writeFeatures(lines: Float64Array[]): number[] {
  const { workspace, features, pools } = shared();
  const { length } = lines[0];
  const sums = summed(lines);
  let target = features;
  const [fine, middle, coarse] = sizesOf(length).map((size, scale) => {
    const unit = workspace.kernels.borderFeatures(sums, length, size, WINDOWS[scale], scale, pools, target);
    target += FLOAT_BYTES * FEATURES * WINDOWS[scale];
    return unit / size;
  });
  return [length / 256, middle / fine, coarse / fine].map(ratio => clamp(Math.log(ratio), -4, 2));
}

function run(layers: Layer[], summary: number[]): number[] {
  const { workspace, features, pools, results } = shared();
  const { dense, pool } = workspace.kernels;
  const [hidden, last] = layers.slice(-2);
  let [source, rows, width] = [features, ALL_WINDOWS, FEATURES];
  for (const [index, { at, inputs, outputs }] of layers.slice(0, -2).entries()) {
    rows /= inputs / width;
    dense(source, results[index % 2], rows, at, inputs, outputs, 0);
    [source, width] = [results[index % 2], outputs];
  }
  /** The means of each scale come first, then their root mean squares, then the summary. */
  const poolAt = (index: number): number => pools + FLOAT_BYTES * width * index;
  for (const [scale, windows] of WINDOWS.entries()) {
    const count = (rows * windows) / ALL_WINDOWS;
    pool(source, count, width, poolAt(scale), poolAt(WINDOWS.length + scale));
    source += FLOAT_BYTES * width * count;
  }
  workspace.floats(poolAt(2 * WINDOWS.length), summary.length).set(summary);
  dense(pools, results[0], 1, hidden.at, hidden.inputs, hidden.outputs, 0);
  dense(results[0], results[1], 1, last.at, last.inputs, last.outputs, -Infinity);
  return [...workspace.floats(results[1], 3)];
}

/** Gives a network's three answers for these lines, until other lines are read. */
export function readBorder(lines: Float64Array[]): (name: NetworkName) => number[] {
  const summary = writeFeatures(lines);
  return name => run(LAYERS[name](), summary);
}
