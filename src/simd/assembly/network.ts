function added(sum: v128, input: v128, weights: v128): v128 {
  return f32x4.add(sum, f32x4.mul(input, weights));
}

/**
 * One layer of a neural network, on rows of floats, two at a time. The weights are a row of `outputs` for each input, and
 * then the biases. `outputs` is a multiple of 16. No result is under `least`.
 */
export function dense(
  source: usize,
  target: usize,
  rows: i32,
  weights: usize,
  inputs: usize,
  outputs: usize,
  least: f32,
): void {
  const sourceRow = inputs << 2;
  const targetRow = outputs << 2;
  for (; rows > 0; rows -= 2, source += 2 * sourceRow, target += 2 * targetRow) {
    for (let first: usize = 0; first < targetRow; first += 64) {
      const biases = weights + inputs * targetRow + first;
      let a0 = v128.load(biases);
      let a1 = v128.load(biases, 16);
      let a2 = v128.load(biases, 32);
      let a3 = v128.load(biases, 48);
      let b0 = a0;
      let b1 = a1;
      let b2 = a2;
      let b3 = a3;
      for (let at = source, row = weights + first; row < biases; at += 4, row += targetRow) {
        const a = v128.load32_splat(at);
        const b = v128.load32_splat(at + sourceRow);
        const w0 = v128.load(row);
        a0 = added(a0, a, w0);
        b0 = added(b0, b, w0);
        const w1 = v128.load(row, 16);
        a1 = added(a1, a, w1);
        b1 = added(b1, b, w1);
        const w2 = v128.load(row, 32);
        a2 = added(a2, a, w2);
        b2 = added(b2, b, w2);
        const w3 = v128.load(row, 48);
        a3 = added(a3, a, w3);
        b3 = added(b3, b, w3);
      }
      inline.always(storeAtLeast(target + first, least, a0, a1, a2, a3));
      inline.always(storeAtLeast(target + first + targetRow, least, b0, b1, b2, b3));
    }
  }
}

function storeAtLeast(at: usize, least: f32, a: v128, b: v128, c: v128, d: v128): void {
  const floor = f32x4.splat(least);
  v128.store(at, f32x4.pmax(a, floor));
  v128.store(at, f32x4.pmax(b, floor), 16);
  v128.store(at, f32x4.pmax(c, floor), 32);
  v128.store(at, f32x4.pmax(d, floor), 48);
}

/** The mean and the root mean square of each column, of rows of `width` floats. `width` is a multiple of 4. */
export function pool(source: usize, rows: i32, width: usize, means: usize, roots: usize): void {
  const share = f32x4.splat(1 / <f32>rows);
  for (let column: usize = 0; column < 4 * width; column += 16) {
    let sums = f32x4.splat(0);
    let squares = sums;
    for (let at = source + column; at < source + 4 * width * rows; at += 4 * width) {
      const values = v128.load(at);
      sums = f32x4.add(sums, values);
      squares = added(squares, values, values);
    }
    v128.store(means + column, f32x4.mul(sums, share));
    v128.store(roots + column, f32x4.sqrt(added(f32x4.splat(1e-6), squares, share)));
  }
}
