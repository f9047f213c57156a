// The passes of src/render/directional.ts, each over one row of `count` pixels. The mosaic is 16-bit and the other
// planes are float32. `step` and `pitch` count pixels.

import { held } from './held';

function sample(mosaic: usize, index: isize): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_u(mosaic + 2 * index));
}

function value(plane: usize, index: isize): v128 {
  return v128.load(plane + 4 * index);
}

function pairOf(plane: usize, index: isize, distance: isize): v128 {
  return f32x4.add(value(plane, index - distance), value(plane, index + distance));
}

/** Green minus the other colour of the line. `sign` is 1 if the row opens on green, and else -1. */
export function colourDifferences(mosaic: usize, target: usize, count: isize, step: isize, sign: f32): void {
  const signs = held(f32x4(sign, -sign, sign, -sign));
  const half = held(f32x4.splat(0.5));
  const quarter = held(f32x4.splat(0.25));
  for (let at: isize = 0; at < count; at += 4) {
    const near = f32x4.add(sample(mosaic, at - step), sample(mosaic, at + step));
    const far = f32x4.add(sample(mosaic, at - 2 * step), sample(mosaic, at + 2 * step));
    const difference = f32x4.add(f32x4.mul(half, f32x4.sub(sample(mosaic, at), near)), f32x4.mul(quarter, far));
    v128.store(target + 4 * at, f32x4.mul(signs, difference));
  }
}

function change(differences: usize, index: isize, step: isize): v128 {
  return f32x4.abs(f32x4.sub(value(differences, index - step), value(differences, index + step)));
}

/** How much the differences change along `step`, summed over five pixels of the row. */
export function changeSums(differences: usize, target: usize, count: isize, step: isize): void {
  for (let at: isize = 0; at < count; at += 4) {
    let sum = inline.always(change(differences, at - 2, step));
    for (let by: isize = -1; by <= 2; by++) sum = f32x4.add(sum, inline.always(change(differences, at + by, step)));
    v128.store(target + 4 * at, sum);
  }
}

function sumOfFive(plane: usize, index: isize, step: isize): v128 {
  return f32x4.add(value(plane, index), f32x4.add(pairOf(plane, index, step), pairOf(plane, index, 2 * step)));
}

/** The inverse square of the change in the 5x5 window round each pixel. */
export function trusts(sums: usize, target: usize, count: isize, pitch: isize): void {
  const one = held(f32x4.splat(1));
  for (let at: isize = 0; at < count; at += 4) {
    const sum = inline.always(sumOfFive(sums, at, pitch));
    v128.store(target + 4 * at, f32x4.div(one, f32x4.add(f32x4.mul(sum, sum), one)));
  }
}

/** At red and blue sites, green minus the site's own colour: the four directions' means, weighed by their trust. */
export function ownDifferences(
  across: usize,
  down: usize,
  trustAcross: usize,
  trustDown: usize,
  target: usize,
  count: isize,
  pitch: isize,
): void {
  const five = held(f32x4.splat(5));
  for (let at: isize = 0; at < count; at += 4) {
    let sum = f32x4.splat(0);
    let weight = sum;
    for (let by: isize = -2; by <= 2; by += 4) {
      const inRow = value(trustAcross, at + by);
      const inColumn = value(trustDown, at + by * pitch);
      sum = f32x4.add(sum, f32x4.mul(inRow, inline.always(sumOfFive(across, at + by, 1))));
      sum = f32x4.add(sum, f32x4.mul(inColumn, inline.always(sumOfFive(down, at + by * pitch, pitch))));
      weight = f32x4.add(weight, f32x4.add(inRow, inColumn));
    }
    v128.store(target + 4 * at, f32x4.div(sum, f32x4.mul(five, weight)));
  }
}

function corners(plane: usize, index: isize, across: isize, down: isize): v128 {
  return f32x4.add(pairOf(plane, index - down, across), pairOf(plane, index + down, across));
}

/** At those sites, green minus the opposite colour, from the diagonal neighbours. */
export function oppositeDifferences(own: usize, target: usize, count: isize, pitch: isize): void {
  const nearShare = held(f32x4.splat(10.0 / 32));
  const farShare = held(f32x4.splat(1.0 / 32));
  for (let at: isize = 0; at < count; at += 4) {
    const near = inline.always(corners(own, at, 1, pitch));
    const far = f32x4.add(inline.always(corners(own, at, 3, pitch)), inline.always(corners(own, at, 1, 3 * pitch)));
    v128.store(target + 4 * at, f32x4.sub(f32x4.mul(nearShare, near), f32x4.mul(farShare, far)));
  }
}

function put(target: usize, values: v128): void {
  const whole = i32x4.trunc_sat_f32x4_s(values);
  v128.store64_lane(target, i16x8.narrow_i32x4_u(whole, whole), 0);
}

/** `ofRow` takes the row's red or blue, and `ofOthers` that of the rows beside it. */
export function directionalColours(
  mosaic: usize,
  own: usize,
  opposite: usize,
  count: isize,
  pitch: isize,
  greenFirst: bool,
  ofRow: usize,
  green: usize,
  ofOthers: usize,
): void {
  const isGreen = held(greenFirst ? i32x4(-1, 0, -1, 0) : i32x4(0, -1, 0, -1));
  const half = held(f32x4.splat(0.5));
  const quarter = held(f32x4.splat(0.25));
  for (let at: isize = 0; at < count; at += 4) {
    const here = value(own, at);
    const level = f32x4.add(f32x4.add(sample(mosaic, at), v128.andnot(here, isGreen)), half);
    const toRow = f32x4.mul(quarter, f32x4.add(pairOf(own, at, 1), pairOf(opposite, at, pitch)));
    const toOthers = f32x4.mul(quarter, f32x4.add(pairOf(opposite, at, 1), pairOf(own, at, pitch)));
    put(green + 2 * at, level);
    put(ofRow + 2 * at, f32x4.sub(level, v128.bitselect(toRow, here, isGreen)));
    put(ofOthers + 2 * at, f32x4.sub(level, v128.bitselect(toOthers, value(opposite, at), isGreen)));
  }
}
