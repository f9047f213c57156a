/**
 * The bits that it takes to code `count` bytes, each predicted by its like at `from`, in 32nds. A byte costs
 * log2(1 + step), the shorter way round; steps of 16 and more are taken in eights.
 */
export function stepBits(at: usize, from: usize, count: i32): i32 {
  const small = i8x16(0, 32, 51, 64, 74, 83, 90, 96, 101, 106, 111, 115, 118, 122, 125, <i8>128);
  // prettier-ignore
  const large = i8x16(
    0, 0, <i8>139, <i8>155, <i8>166, <i8>175, <i8>183, <i8>189,
    <i8>195, <i8>200, <i8>205, <i8>209, <i8>213, <i8>216, <i8>220, <i8>223,
  );
  const most = i8x16.splat(127);
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  let sums = i32x4.splat(0);
  for (let done = 0; done < count; done += 16) {
    let steps = i8x16.min_u(i8x16.abs(i8x16.sub(v128.load(at + done), v128.load(from + done))), most);
    if (count - done < 16) steps = v128.and(steps, i8x16.lt_u(lanes, i8x16.splat(<i8>(count - done))));
    const bits = v128.or(i8x16.swizzle(small, steps), i8x16.swizzle(large, i8x16.shr_u(steps, 3)));
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(bits)));
  }
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}
