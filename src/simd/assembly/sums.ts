/**
 * Writes `period` 32-bit sums: each of every `period`th 16-bit sample, from another first one. `period` is a multiple
 * of 8. It takes exactly `count` samples into account.
 */
export function sumSites(samples: usize, count: i32, period: i32, sums: usize): void {
  for (let first = 0; first < period; first += 8, sums += 32) {
    let pairs = i32x4.splat(0);
    let odd = pairs;
    let x = first;
    for (; x + 8 <= count; x += period) {
      const values = v128.load(samples + 2 * x);
      pairs = i32x4.add(pairs, values);
      odd = i32x4.add(odd, i32x4.shr_u(values, 16));
    }
    const even = i32x4.sub(pairs, i32x4.shl(odd, 16));
    v128.store(sums, i32x4.shuffle(even, odd, 0, 4, 1, 5));
    v128.store(sums, i32x4.shuffle(even, odd, 2, 6, 3, 7), 16);
    for (let at = sums; x < count; x++, at += 4) store<u32>(at, load<u32>(at) + load<u16>(samples + 2 * x));
  }
}

function squared(samples: v128): v128 {
  return i32x4.mul(samples, samples);
}

/**
 * Adds four frames of 16-bit samples, which lie `apart` bytes apart, to three arrays of 32-bit sums that lie twice as far
 * apart: of the samples, of their squares, which wraps round, and of the upper halves of the squares.
 */
export function addMoments(samples: usize, apart: usize, count: i32, sums: usize): void {
  for (const end = samples + 2 * count; samples < end; samples += 8, sums += 16) {
    const a = v128.load16x4_u(samples);
    const b = v128.load16x4_u(samples + apart);
    const c = v128.load16x4_u(samples + 2 * apart);
    const d = v128.load16x4_u(samples + 3 * apart);
    inline.always(addFour(sums, a, b, c, d));
    const aa = squared(a);
    const bb = squared(b);
    const cc = squared(c);
    const dd = squared(d);
    inline.always(addFour(sums + 2 * apart, aa, bb, cc, dd));
    inline.always(
      addFour(sums + 4 * apart, i32x4.shr_u(aa, 16), i32x4.shr_u(bb, 16), i32x4.shr_u(cc, 16), i32x4.shr_u(dd, 16)),
    );
  }
}

function addFour(sums: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(sums, i32x4.add(v128.load(sums), i32x4.add(i32x4.add(a, b), i32x4.add(c, d))));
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
