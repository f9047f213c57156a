import { held } from './held';

/**
 * Subtracts black from a row and scales it in place, saturating both ways. SIMD has no unsigned high multiply, so a slope
 * comes as a whole number, a fraction of 15 bits and the largest sample that it keeps within 16 bits. Each of those holds
 * the even samples' value in its low half and the odd samples' in its high half.
 */
export function level(samples: usize, count: i32, black: i32, whole: i32, fraction: i32, ceiling: i32): void {
  const blacks = held(i16x8.splat(black as i16));
  const wholes = held(i32x4.splat(whole));
  const fractions = held(i32x4.splat(fraction));
  const ceilings = held(i32x4.splat(ceiling));
  const end = samples + 2 * count;
  // The last vector reaches into the next row, which has slopes of its own.
  const nextRow = v128.load(end);
  for (; samples < end; samples += 16) {
    const above = i16x8.sub_sat_u(v128.load(samples), blacks);
    const half = i16x8.q15mulr_sat_s(i16x8.shr_u(above, 1), fractions);
    const scaled = i16x8.add_sat_u(i16x8.mul(above, wholes), i16x8.add(half, half));
    v128.store(samples, v128.or(scaled, i16x8.gt_u(above, ceilings)));
  }
  v128.store(end, nextRow);
}

function weighted(samples: usize, weights: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_u(samples)), weights);
}

/** A weighted sum of three planes and a constant, clamped to 16 bits. */
export function mix(
  a: usize,
  b: usize,
  c: usize,
  target: usize,
  count: i32,
  ofA: f32,
  ofB: f32,
  ofC: f32,
  constant: f32,
): void {
  const weightsA = held(f32x4.splat(ofA));
  const weightsB = held(f32x4.splat(ofB));
  const weightsC = held(f32x4.splat(ofC));
  const constants = held(f32x4.splat(constant));
  for (let at: usize = 0; at < 2 * (count as usize); at += 8) {
    const sum = f32x4.add(
      f32x4.add(weighted(a + at, weightsA), weighted(b + at, weightsB)),
      f32x4.add(weighted(c + at, weightsC), constants),
    );
    const whole = i32x4.trunc_sat_f32x4_s(sum);
    v128.store64_lane(target + at, i16x8.narrow_i32x4_u(whole, whole), 0);
  }
}

/** Looks three 16-bit planes up in a table of levels. Pixels are `step` bytes apart: 3, or 4 with opaque alpha. */
export function encode(
  red: usize,
  green: usize,
  blue: usize,
  count: i32,
  levels: usize,
  target: usize,
  step: usize,
): void {
  for (let at: usize = 0; at < 2 * (count as usize); at += 4, target += 2 * step) {
    const r = load<u32>(red + at);
    const g = load<u32>(green + at);
    const b = load<u32>(blue + at);
    store<u32>(target, inline.always(pixel(levels, r & 0xffff, g & 0xffff, b & 0xffff)));
    store<u32>(target + step, inline.always(pixel(levels, r >> 16, g >> 16, b >> 16)));
  }
}

function pixel(levels: usize, red: u32, green: u32, blue: u32): u32 {
  return (
    (load<u8>(levels + red) as u32) |
    ((load<u8>(levels + green) as u32) << 8) |
    ((load<u8>(levels + blue) as u32) << 16) |
    0xff000000
  );
}

/** Rounds 16 bits to 8: x / 257. */
function toByte(samples: usize, half: v128): v128 {
  const raised = i16x8.add_sat_u(v128.load(samples), half);
  return i16x8.shr_u(i16x8.sub(raised, i16x8.shr_u(raised, 8)), 8);
}

/** As `encode`, for levels that are a straight line and so need no table. */
export function encodeStraight(red: usize, green: usize, blue: usize, count: i32, target: usize, step: usize): void {
  const half = held(i16x8.splat(128));
  const opaque = held(i16x8.splat(-256));
  const order = held(
    step === 4
      ? i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)
      : i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0),
  );
  for (let at: usize = 0; at < 2 * (count as usize); at += 16, target += 8 * step) {
    const redGreen = v128.or(
      inline.always(toByte(red + at, half)),
      i16x8.shl(inline.always(toByte(green + at, half)), 8),
    );
    const blueAlpha = v128.or(inline.always(toByte(blue + at, half)), opaque);
    v128.store(target, i8x16.swizzle(i16x8.shuffle(redGreen, blueAlpha, 0, 8, 1, 9, 2, 10, 3, 11), order));
    v128.store(target + 4 * step, i8x16.swizzle(i16x8.shuffle(redGreen, blueAlpha, 4, 12, 5, 13, 6, 14, 7, 15), order));
  }
}
