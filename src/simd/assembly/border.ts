// What the network reads of a border. test/eval/borders/features.py must give the same.

const LINES = 10;
/** Bytes of a window's features: 45 steps, and a mark for each of the three scales. */
const WINDOW: usize = 192;
const MARKS: usize = 180;

/** Replaces each of `count` doubles by the sum of those before it, and adds the sum of them all. */
export function runningSums(line: usize, count: i32): void {
  let sum: f64 = 0;
  for (const end = line + 8 * count; line <= end; line += 8) {
    const value = load<f64>(line);
    store<f64>(line, sum);
    sum += value;
  }
}

/** Three cells of a line, each `step` bytes of its running sums long. The fourth lane is 0. */
function cellsAt(sums: usize, step: usize): v128 {
  const second = v128.load64_splat(sums + step);
  const third = v128.load64_splat(sums + 2 * step);
  const firstTwo = f64x2.sub(f64x2.shuffle(second, third, 0, 2), v128.load64_lane(sums, second, 0));
  const last = f64x2.sub(v128.load64_lane(sums + 3 * step, third, 0), third);
  return f32x4.shuffle(f32x4.demote_f64x2_zero(firstTwo), f32x4.demote_f64x2_zero(last), 0, 1, 4, 5);
}

function middleStep(cells: usize, line: usize, from: usize): f32 {
  return load<f32>(cells + 16 * line, 4) - load<f32>(cells + 16 * from, 4);
}

/** From the ten vectors at `cells`. Each store overruns into what is written next. */
function writeSteps(cells: usize, target: usize): void {
  let at = target;
  for (let line: usize = 1; line < 8; line++, at += 12)
    v128.store(at, f32x4.sub(v128.load(cells + 16 * line, 16), v128.load(cells + 16 * line)));
  for (let line: usize = 0; line < <usize>LINES; line++) {
    if (line === 1 || line === 8) continue;
    v128.store(at, f32x4.sub(v128.load(cells + 16 * line, 4), v128.load(cells + 16 * line)));
    at += 8;
  }
  store<f32>(at, middleStep(cells, 4, 0));
  store<f32>(at, middleStep(cells, 9, 5), 4);
  store<f32>(at, middleStep(cells, 9, 0), 8);
  store<f32>(at, middleStep(cells, 6, 3), 12);
  store<f32>(at, middleStep(cells, 8, 1), 16);
  // How the three middle steps down change along the lines.
  for (let step: usize = 0; step < 3; step++)
    store<f32>(at + 4 * step, load<f32>(target + 12 * step, 32) - load<f32>(target + 12 * step, 24), 20);
}

/** The usual step from a line to the next, beside the border. Roots, so that no one edge outweighs the rest. */
function unitOf(target: usize, count: i32): f32 {
  let beside: f32 = 0;
  let across: f32 = 0;
  for (const end = target + WINDOW * count; target < end; target += WINDOW) {
    for (let line: usize = 0; line < 7; line++) {
      const root = sqrt(abs(load<f32>(target + 12 * line, 4)));
      if (line === 3) across += root;
      else beside += root;
    }
  }
  beside /= 6 * <f32>count;
  across /= <f32>count;
  const unit = beside * beside + (across * across) / 100;
  return unit > 0 ? unit : 1;
}

/**
 * Writes the features of `count` windows, spread along lines of `length` samples, with cells of `size`. The lines are
 * running sums, end to end. `cells` is room for ten vectors. Gives the unit in which the steps are measured.
 */
export function borderFeatures(
  lines: usize,
  length: i32,
  size: i32,
  count: i32,
  scale: i32,
  cells: usize,
  target: usize,
): f32 {
  for (let window = 0; window < count; window++) {
    const start = lines + 8 * ((window * (length - 3 * size)) / (count - 1));
    for (let line = 0; line < LINES; line++)
      v128.store(cells + 16 * line, inline.always(cellsAt(start + 8 * line * (length + 1), 8 * size)));
    inline.always(writeSteps(cells, target + WINDOW * window));
  }
  const unit = unitOf(target, count);
  const scaling = f32x4.splat(1 / unit);
  for (const end = target + WINDOW * count; target < end; target += WINDOW) {
    for (let at = target; at < target + WINDOW; at += 16) {
      const steps = f32x4.mul(v128.load(at), scaling);
      const root = f32x4.sqrt(f32x4.add(f32x4.abs(steps), f32x4.splat(1)));
      v128.store(at, f32x4.div(steps, f32x4.mul(root, f32x4.sqrt(root))));
    }
    for (let mark = 0; mark < 3; mark++) store<f32>(target + 4 * mark, mark === scale ? 1 : 0, MARKS);
  }
  return unit;
}
