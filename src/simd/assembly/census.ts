// Unlike the other kernels, these take exactly `count` samples into account.

function tally(counts: usize, value: usize): void {
  const at = counts + (value << 2);
  store<u32>(at, load<u32>(at) + 1);
}

/** Adds 16-bit samples to a histogram of 32-bit counts. */
export function countValues(samples: usize, count: i32, counts: usize): void {
  const end = samples + 2 * count;
  for (; samples + 16 <= end; samples += 16) {
    tally(counts, load<u16>(samples));
    tally(counts, load<u16>(samples, 2));
    tally(counts, load<u16>(samples, 4));
    tally(counts, load<u16>(samples, 6));
    tally(counts, load<u16>(samples, 8));
    tally(counts, load<u16>(samples, 10));
    tally(counts, load<u16>(samples, 12));
    tally(counts, load<u16>(samples, 14));
  }
  for (; samples < end; samples += 2) tally(counts, load<u16>(samples));
}

/** The bits that are set in any of the 16-bit samples. */
export function bitsSet(samples: usize, count: i32): i32 {
  const end = samples + 2 * count;
  let lanes = i16x8.splat(0);
  for (; samples + 16 <= end; samples += 16) lanes = v128.or(lanes, v128.load(samples));
  let bits = i64x2.extract_lane(lanes, 0) | i64x2.extract_lane(lanes, 1);
  for (; samples < end; samples += 2) bits |= load<u16>(samples);
  bits |= bits >>> 32;
  return (<i32>(bits | (bits >>> 16))) & 0xffff;
}

/** How far each sample lies outside the range from `low` to `high`. */
function beyond(samples: v128, low: v128, high: v128): v128 {
  return v128.or(i16x8.sub_sat_u(samples, high), i16x8.sub_sat_u(low, samples));
}

/**
 * Lists the columns from `from` up to `to` where the middle row is more than `limit` above or below all of its eight
 * neighbours, which are `across` columns away. Writes them as 32-bit numbers, and returns how many there are.
 */
export function findOutliers(
  above: usize,
  middle: usize,
  below: usize,
  from: i32,
  to: i32,
  across: i32,
  limit: i32,
  columns: usize,
): i32 {
  const limits = i16x8.splat(<i16>limit);
  const side: usize = 2 * across;
  let found = 0;
  for (let x = from; x < to; x += 8) {
    const at: usize = 2 * x;
    const centre = v128.load(middle + at);
    const left = v128.load(middle + at - side);
    const right = v128.load(middle + at + side);
    let low = i16x8.min_u(left, right);
    let high = i16x8.max_u(left, right);
    if (!v128.any_true(i16x8.sub_sat_u(beyond(centre, low, high), limits))) continue;
    for (let column = at - side; column <= at + side; column += side) {
      const upper = v128.load(above + column);
      const lower = v128.load(below + column);
      low = i16x8.min_u(low, i16x8.min_u(upper, lower));
      high = i16x8.max_u(high, i16x8.max_u(upper, lower));
    }
    for (let lanes = i16x8.bitmask(i16x8.gt_u(beyond(centre, low, high), limits)); lanes; lanes &= lanes - 1) {
      if (x + ctz(lanes) < to) store<i32>(columns + 4 * found++, x + ctz(lanes));
    }
  }
  return found;
}
