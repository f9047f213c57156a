/** Adds 16-bit samples to 32-bit sums. It does not overrun. */
export function addSamples(samples: usize, sums: usize, count: i32): void {
  const end = samples + 2 * count;
  for (; samples + 16 <= end; samples += 16, sums += 32) {
    v128.store(sums, i32x4.add(v128.load(sums), v128.load16x4_u(samples)));
    v128.store(sums, i32x4.add(v128.load(sums, 16), v128.load16x4_u(samples, 8)), 16);
  }
  for (; samples < end; samples += 2, sums += 4) store<u32>(sums, load<u32>(sums) + load<u16>(samples));
}

/** Adds 16-bit samples to 32-bit sums, and their squares to 64-bit ones. It does not overrun. */
export function addMoments(samples: usize, sums: usize, squares: usize, count: i32): void {
  const end = samples + 2 * count;
  for (; samples + 8 <= end; samples += 8, sums += 16, squares += 32) {
    const values = v128.load16x4_u(samples);
    const squared = i32x4.mul(values, values);
    v128.store(sums, i32x4.add(v128.load(sums), values));
    v128.store(squares, i64x2.add(v128.load(squares), i64x2.extend_low_i32x4_u(squared)));
    v128.store(squares, i64x2.add(v128.load(squares, 16), i64x2.extend_high_i32x4_u(squared)), 16);
  }
  for (; samples < end; samples += 2, sums += 4, squares += 8) {
    const value = <u32>load<u16>(samples);
    store<u32>(sums, load<u32>(sums) + value);
    store<u64>(squares, load<u64>(squares) + <u64>(value * value));
  }
}
