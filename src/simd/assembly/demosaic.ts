import { held } from './held';

// Each kernel does one row. `own` takes the row's red or blue, and `other` that of the rows beside it. `pitch` is in
// bytes, and `greenFirst` says whether the row opens on green.

export function demosaicBilinear(
  at: usize,
  pitch: usize,
  count: i32,
  greenFirst: bool,
  own: usize,
  green: usize,
  other: usize,
): void {
  const isGreen = held(i32x4.splat(greenFirst ? 0x0000ffff : 0xffff0000));
  for (let x: usize = 0; x < 2 * (count as usize); x += 16, at += 16) {
    const centre = v128.load(at);
    const across = i16x8.avgr_u(v128.load(at - 2), v128.load(at + 2));
    const down = i16x8.avgr_u(v128.load(at - pitch), v128.load(at + pitch));
    const above = i16x8.avgr_u(v128.load(at - pitch - 2), v128.load(at - pitch + 2));
    const below = i16x8.avgr_u(v128.load(at + pitch - 2), v128.load(at + pitch + 2));
    v128.store(own + x, v128.bitselect(across, centre, isGreen));
    v128.store(green + x, v128.bitselect(centre, i16x8.avgr_u(across, down), isGreen));
    v128.store(other + x, v128.bitselect(down, i16x8.avgr_u(above, below), isGreen));
  }
}

function pair(at: usize, distance: usize): v128 {
  return i32x4.add(v128.load16x4_u(at - distance), v128.load16x4_u(at + distance));
}

/** Stores four of the values that were worked out in sixteenths. */
function put(target: usize, atGreen: v128, atOther: v128, isGreen: v128, half: v128): void {
  const values = i32x4.shr_s(i32x4.add(v128.bitselect(atGreen, atOther, isGreen), half), 4);
  v128.store64_lane(target, i16x8.narrow_i32x4_u(values, values), 0);
}

/**
 * Malvar, He and Cutler's linear correction: the detail of the channel measured at a pixel is added to the two that
 * are interpolated there. It gives back most of the sharpness that a reduced mosaic loses to its wide windows.
 */
export function demosaicCorrected(
  at: usize,
  pitch: usize,
  count: i32,
  greenFirst: bool,
  own: usize,
  green: usize,
  other: usize,
): void {
  const isGreen = held(greenFirst ? i32x4(-1, 0, -1, 0) : i32x4(0, -1, 0, -1));
  const half = held(i32x4.splat(8));
  for (let x: usize = 0; x < 2 * (count as usize); x += 8, at += 8) {
    const twice = i32x4.shl(v128.load16x4_u(at), 1);
    const whole = i32x4.shl(twice, 3);
    const across = pair(at, 2);
    const down = pair(at, pitch);
    const corners = i32x4.add(pair(at - pitch, 2), pair(at + pitch, 2));
    const detailAcross = i32x4.sub(twice, pair(at, 4));
    const detailDown = i32x4.sub(twice, pair(at, 2 * pitch));
    const detailCorners = i32x4.sub(i32x4.shl(twice, 1), corners);
    const detail = i32x4.add(detailAcross, detailDown);
    const alongRow = i32x4.sub(i32x4.shl(i32x4.add(detailCorners, detailAcross), 1), detailDown);
    const alongColumn = i32x4.sub(i32x4.shl(i32x4.add(detailCorners, detailDown), 1), detailAcross);
    put(own + x, i32x4.add(i32x4.shl(across, 3), alongRow), whole, isGreen, half);
    put(green + x, whole, i32x4.add(i32x4.shl(i32x4.add(across, down), 2), i32x4.shl(detail, 1)), isGreen, half);
    put(
      other + x,
      i32x4.add(i32x4.shl(down, 3), alongColumn),
      i32x4.add(i32x4.shl(corners, 2), i32x4.add(detail, i32x4.shl(detail, 1))),
      isGreen,
      half,
    );
  }
}
