import { BYTE_BITS, BYTES, LENGTH, SMALL, SMALL_BITS, SPREAD } from './host';

/** Zero outside the sample. */
export function byteAt(at: i32): i32 {
  return <u32>at < LENGTH ? load<u8>(BYTES + at) : 0;
}

/** As in bits.ts. */
export function bitsOf(residual: i64): f64 {
  const size = abs(residual);
  return size < SMALL ? load<f32>(SMALL_BITS + 4 * <usize>size) : Math.log2(SPREAD * <f64>size);
}

/** The low bits, up to 3, that a digital gain has left zero in a run. No layout should pay for those. */
export function gainBits(start: i32, length: i32): i32 {
  let used = 0;
  for (let at = start; at < start + length && (used & 1) === 0; at++) {
    // A gain clips at 255, whatever its size.
    if (byteAt(at) !== 255) used |= byteAt(at);
  }
  return used === 0 ? 0 : min(3, ctz(used));
}

/** The mean cost of a run's bytes, each given the one `distance` before it. */
export function plainBits(start: i32, length: i32, distance: i32): f64 {
  const gain = gainBits(start, length);
  let sum: f64 = 0;
  for (let at = start + distance; at < start + length; at++) {
    const step = <i8>(inline.always(byteAt(at)) - inline.always(byteAt(at - distance)));
    sum += load<f32>(BYTE_BITS + 4 * (((<i32>step) >> gain) & 255));
  }
  return sum / (length - distance);
}

/**
 * Adds to each distance's cost that of comparing the bytes at `offsets` with those so far on, or so far back within
 * `longest` of the end. `tables` has 256 costs for each place in a 32-bit word.
 */
export function addDistanceCosts(
  offsets: usize,
  offsetCount: i32,
  tables: usize,
  distances: usize,
  distanceCount: i32,
  longest: i32,
  costs: usize,
): void {
  for (let pair = 0; pair < offsetCount; pair++) {
    const at = load<i32>(offsets + 4 * pair);
    const byte = byteAt(at);
    const table = tables + 1024 * (at & 3);
    const direction = at + longest < <i32>LENGTH ? 1 : -1;
    for (let one = 0; one < 4 * distanceCount; one += 4) {
      const distance = load<i32>(distances + one);
      const step = (byte - inline.always(byteAt(at + direction * distance))) & 255;
      store<f32>(costs + 4 * distance, load<f32>(costs + 4 * distance) + load<f32>(table + 4 * step));
    }
  }
}
