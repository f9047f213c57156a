// A byte costs log2(1 + step) bits, in 32nds, for its step from a prediction the shorter way round.

/** Steps of 16 and more are taken in eights. */
function bitsOf(at: usize, from: usize): v128 {
  const small = i8x16(0, 32, 51, 64, 74, 83, 90, 96, 101, 106, 111, 115, 118, 122, 125, <i8>128);
  // prettier-ignore
  const large = i8x16(
    0, 0, <i8>139, <i8>155, <i8>166, <i8>175, <i8>183, <i8>189,
    <i8>195, <i8>200, <i8>205, <i8>209, <i8>213, <i8>216, <i8>220, <i8>223,
  );
  const steps = i8x16.min_u(i8x16.abs(i8x16.sub(v128.load(at), v128.load(from))), i8x16.splat(127));
  return v128.or(i8x16.swizzle(small, steps), i8x16.swizzle(large, i8x16.shr_u(steps, 3)));
}

function addLanes(sums: v128, bits: v128): v128 {
  return i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(bits)));
}

/** The cost of exactly `count` bytes, each predicted by its like at `from`. */
export function stepBits(at: usize, from: usize, count: i32): i32 {
  let sums = i32x4.splat(0);
  for (; count >= 16; count -= 16, at += 16, from += 16) sums = addLanes(sums, bitsOf(at, from));
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  sums = addLanes(sums, v128.and(bitsOf(at, from), i8x16.lt_u(lanes, i8x16.splat(<i8>count))));
  const halves = i32x4.add(sums, i32x4.shuffle(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

/**
 * The first offset from 0 to `last` at which a `period` of bytes costs most, given the period before it. `room` is for
 * `period + last` bytes.
 */
export function costliestPeriod(at: usize, period: i32, last: i32, room: usize): i32 {
  for (let done = 0; done < period + last; done += 16) v128.store(room + done, bitsOf(at + done, at + done - period));
  let found = 0;
  let most = 0;
  for (let offset = 0, cost = 0; offset < last; offset++) {
    cost += <i32>load<u8>(room + offset + period) - <i32>load<u8>(room + offset);
    found = select(offset + 1, found, cost > most);
    most = max(most, cost);
  }
  return found;
}
