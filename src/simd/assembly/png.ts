/**
 * PNG's Paeth filter for a row of `count` RGB bytes. The three bytes before `row` and before `above` must be zero.
 */
export function paethFilter(row: usize, above: usize, target: usize, count: usize): void {
  for (let at: usize = 0; at < count; at += 8) {
    const left = v128.load8x8_u(row + at - 3);
    const up = v128.load8x8_u(above + at);
    const corner = v128.load8x8_u(above + at - 3);
    const toLeft = i16x8.abs(i16x8.sub(up, corner));
    const toUp = i16x8.abs(i16x8.sub(left, corner));
    const toCorner = i16x8.abs(i16x8.sub(i16x8.add(left, up), i16x8.shl(corner, 1)));
    const second = v128.bitselect(up, corner, i16x8.le_s(toUp, toCorner));
    const nearest = v128.bitselect(left, second, i16x8.le_s(toLeft, i16x8.min_s(toUp, toCorner)));
    v128.store64_lane(target + at, i8x16.sub(v128.load64_zero(row + at), i8x16.narrow_i16x8_u(nearest, nearest)), 0);
  }
}
