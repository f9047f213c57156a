import { held } from './held';

function placed(source: usize, swizzle: v128, kept: v128, moved: v128, multipliers: v128): v128 {
  const words = i8x16.swizzle(v128.load(source), swizzle);
  return v128.or(v128.and(words, kept), i16x8.mul(v128.and(words, moved), multipliers));
}

function unpackShifted(
  source: usize,
  sourceStep: usize,
  target: usize,
  targetStep: usize,
  count: usize,
  term: usize,
  adds: bool,
  shift: i32,
): void {
  const swizzle = v128.load(term);
  const kept = v128.load(term, 16);
  const moved = v128.load(term, 32);
  const multipliers = v128.load(term, 48);
  const end = target + count * targetStep;
  source += load<u16>(term, 66);
  // Most packings are one term a vector, end to end. Four at a time halves what the loop itself costs.
  if (!adds && targetStep === 16) {
    for (; target + 64 <= end; source += 4 * sourceStep, target += 64) {
      v128.store(target, i16x8.shr_u(placed(source, swizzle, kept, moved, multipliers), shift));
      v128.store(target, i16x8.shr_u(placed(source + sourceStep, swizzle, kept, moved, multipliers), shift), 16);
      v128.store(target, i16x8.shr_u(placed(source + 2 * sourceStep, swizzle, kept, moved, multipliers), shift), 32);
      v128.store(target, i16x8.shr_u(placed(source + 3 * sourceStep, swizzle, kept, moved, multipliers), shift), 48);
    }
  }
  for (; target < end; source += sourceStep, target += targetStep) {
    const samples = i16x8.shr_u(placed(source, swizzle, kept, moved, multipliers), shift);
    v128.store(target, adds ? v128.or(samples, v128.load(target)) : samples);
  }
}

/**
 * Makes 8 samples from a term (see decode/simd-terms.ts), `count` times, a step apart. With `adds`, they are added to
 * what is there. Each shift has a loop of its own, since a constant shift is one instruction and a variable one is four.
 */
export function unpack(
  source: usize,
  sourceStep: usize,
  target: usize,
  targetStep: usize,
  count: usize,
  term: usize,
  adds: bool,
): void {
  const shift = load<u16>(term, 64);
  if (shift === 0) inline.always(unpackShifted(source, sourceStep, target, targetStep, count, term, adds, 0));
  else if (shift === 2) inline.always(unpackShifted(source, sourceStep, target, targetStep, count, term, adds, 2));
  else if (shift === 4) inline.always(unpackShifted(source, sourceStep, target, targetStep, count, term, adds, 4));
  else if (shift === 6) inline.always(unpackShifted(source, sourceStep, target, targetStep, count, term, adds, 6));
  else inline.always(unpackShifted(source, sourceStep, target, targetStep, count, term, adds, 8));
}

export function shiftUp(samples: usize, count: i32, shift: i32): void {
  for (const end = samples + 2 * count; samples < end; samples += 16) {
    v128.store(samples, i16x8.shl(v128.load(samples), shift));
  }
}

/** Adds weighted 16-bit samples to 32-bit float sums. */
export function accumulate(samples: usize, sums: usize, count: i32, weight: f32): void {
  const weights = held(f32x4.splat(weight));
  for (const end = samples + 2 * count; samples < end; samples += 8, sums += 16) {
    v128.store(sums, f32x4.add(v128.load(sums), f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_u(samples)), weights)));
  }
}
