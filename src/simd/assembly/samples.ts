/** For each of 8 samples: the byte to take, its mask and a multiplier. Then one shift down for all, and an offset. */
const TERM_BYTES = 64;

function term(source: v128, swizzle: v128, mask: v128, multiplier: v128, shift: i32): v128 {
  return i16x8.shr_u(i16x8.mul(v128.and(i8x16.swizzle(source, swizzle), mask), multiplier), shift);
}

/** Makes 8 samples from two terms, `count` times, a step apart. With `adds`, they are added to what is there. */
export function unpack(
  source: usize,
  sourceStep: usize,
  target: usize,
  targetStep: usize,
  count: usize,
  terms: usize,
  adds: bool,
): void {
  const swizzleA = v128.load(terms);
  const maskA = v128.load(terms, 16);
  const multiplierA = v128.load(terms, 32);
  const shiftA = load<i32>(terms, 48);
  const offsetA = load<usize>(terms, 52);
  const swizzleB = v128.load(terms + TERM_BYTES);
  const maskB = v128.load(terms + TERM_BYTES, 16);
  const multiplierB = v128.load(terms + TERM_BYTES, 32);
  const shiftB = load<i32>(terms + TERM_BYTES, 48);
  const offsetB = load<usize>(terms + TERM_BYTES, 52);
  for (const end = target + count * targetStep; target < end; source += sourceStep, target += targetStep) {
    const samples = v128.or(
      term(v128.load(source + offsetA), swizzleA, maskA, multiplierA, shiftA),
      term(v128.load(source + offsetB), swizzleB, maskB, multiplierB, shiftB),
    );
    v128.store(target, adds ? v128.or(samples, v128.load(target)) : samples);
  }
}

export function shiftUp(samples: usize, count: i32, shift: i32): void {
  for (const end = samples + 2 * count; samples < end; samples += 16) {
    v128.store(samples, i16x8.shl(v128.load(samples), shift));
  }
}

/** Adds weighted 16-bit samples to 32-bit float sums. */
export function accumulate(samples: usize, sums: usize, count: i32, weight: f32): void {
  const weights = f32x4.splat(weight);
  for (const end = samples + 2 * count; samples < end; samples += 8, sums += 16) {
    v128.store(sums, f32x4.add(v128.load(sums), f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_u(samples)), weights)));
  }
}
