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

/** Writes the sum of each `size` 16-bit samples as a float, for `cells` of them. */
export function sumCells(samples: usize, size: i32, cells: i32, sums: usize): void {
  const tail = i16x8.le_u(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat(<i16>((size - 1) & 7)));
  for (; cells > 0; cells--, samples += 2 * size, sums += 4) {
    let at = samples;
    let lanes = i32x4.splat(0);
    for (; at + 16 < samples + 2 * size; at += 16)
      lanes = i32x4.add(lanes, i32x4.extadd_pairwise_i16x8_u(v128.load(at)));
    lanes = i32x4.add(lanes, i32x4.extadd_pairwise_i16x8_u(v128.and(v128.load(at), tail)));
    const halves = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
    store<f32>(sums, <f32>(i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1)));
  }
}

/**
 * The sum of the roots of the steps between two lines of `count` floats, each less `along` times the step before it.
 * The first cell has none before it, and is left out.
 */
export function rootSteps(own: usize, other: usize, count: i32, along: f32): f32 {
  let sums = f32x4.splat(0);
  for (let left = count - 1; left > 0; left -= 4, own += 16, other += 16) {
    const before = f32x4.mul(f32x4.sub(v128.load(own), v128.load(other)), f32x4.splat(along));
    const roots = f32x4.sqrt(f32x4.abs(f32x4.sub(f32x4.sub(v128.load(own, 4), v128.load(other, 4)), before)));
    sums = f32x4.add(sums, v128.and(roots, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(left))));
  }
  const halves = f32x4.add(sums, f32x4.shuffle(sums, sums, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}
