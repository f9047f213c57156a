// The one predictor that every layout is judged with.

import { bitsOf, gainBits } from './bytes';
import { ABOVE, EARLIER, LENGTH, RESIDUALS, ROW } from './host';
import { get, idleBits, Lane, laneOf, Reading, readLane, set } from './lanes';

function inSixteenBits(code: i64): f64 {
  return 65_535 * <f64>reinterpret<f32>(<u32>abs(code));
}

function areSixteenBits(codes: usize, count: i32): bool {
  for (let at = 0; at < count; at++) {
    const value = inSixteenBits(get(codes, at));
    if (get(codes, at) !== 0 && !(value > 0.5 && value < 65_536 && abs(value - nearest(value)) < 0.01)) return false;
  }
  return true;
}

/** Counts the codes of both rows in their smallest real steps. */
function toRealSteps(lane: Lane, count: i32, gain: i32): void {
  let bits = lane.bits;
  if (bits < 8 || lane.decompressor) return;
  // Floats made from a picture of 8 or 16 bits are multiples of 1/65535, and their low bits are no noise.
  if (lane.isFloat && bits === 32 && areSixteenBits(ROW, count) && areSixteenBits(ABOVE, count)) {
    bits = 16;
    for (let at = 0; at < count; at++) {
      set(ROW, at, <i64>nearest(inSixteenBits(get(ROW, at))));
      set(ABOVE, at, <i64>nearest(inSixteenBits(get(ABOVE, at))));
    }
  }
  let idle = bits === 8 ? gain : idleBits(ROW, count, bits);
  if (idle > 0 && bits > 8) idle = min(idle, idleBits(ABOVE, count, bits));
  for (let at = 0; at < count && idle > 0; at++) {
    set(ROW, at, get(ROW, at) >> idle);
    set(ABOVE, at, get(ABOVE, at) >> idle);
  }
}

/** A decompressor clamps what is out of range, and the bits that it so drops must still be paid for. */
function clampedBits(lane: Lane, codes: usize, length: i32): f64 {
  let clamped = 0;
  for (let at = 0; at < length; at++)
    if (get(codes, at) <= lane.floor || get(codes, at) >= (1 << lane.bits) - 1) clamped++;
  return 6 * clamped;
}

/** Each colour of a compressed group has its own step. Counts the residuals in those, and gives the bits that name them. */
function inOwnSteps(perGroup: i32, codes: usize, length: i32): f64 {
  let bits = 0;
  let last: i64 = 0;
  for (let group = 0; group < length; group += perGroup) {
    for (let colour = group; colour < group + 2; colour++) {
      let used: i64 = 512;
      for (let at = colour; at < group + perGroup; at += 2) used |= get(codes, at);
      const step = used & -used;
      for (let at = colour; at < group + perGroup; at += 2)
        set(RESIDUALS, at, (get(RESIDUALS, at) + (step >> 1)) >> ctz(step));
      if (step !== last) bits += 2;
      last = step;
    }
  }
  return bits;
}

function spareBits(codes: usize, length: i32, across: i32): f64 {
  let sum: f64 = 0;
  let steady: f64 = 0;
  let changing = 0;
  for (let at = 0; at < length; at++) {
    const residual = get(RESIDUALS, at);
    sum += inline.always(bitsOf(residual));
    steady += inline.always(bitsOf(at >= across ? residual - get(RESIDUALS, at - across) : residual));
    changing |= i32(get(codes, at) ^ get(codes, 0));
  }
  // Random bits cost a tenth more than their number in the other lanes too.
  return min(min(sum, steady), 1.1 * length * popcnt(changing));
}

/**
 * Bits a byte for `groups` groups from `start`. A sample is predicted by the mean of its neighbours to the left and
 * above, plus none, half or all of the residual before it, or that of the last sample of its colour: whichever is
 * cheapest. With a `pitch` of 0, only the row itself is used.
 */
export function codedBits(reading: Reading, start: i32, groups: i32, period: i32, pitch: i32): f64 {
  const bytes = reading.bytes;
  const gain = gainBits(start, groups * bytes);
  let none: f64 = 0;
  let half: f64 = 0;
  let all: f64 = 0;
  let slope: f64 = 0;
  let spare: f64 = 0;
  let perGroupBefore = 0;
  let bitsBefore = 0;
  for (let index = 0; index < reading.laneCount; index++) {
    const lane = laneOf(reading, index);
    const perGroup = lane.perGroup;
    const across = lane.isSpare ? max(lane.down, period) : period;
    const lead = (across + perGroup - 1) / perGroup;
    const from = start - lead * bytes;
    const first = lead * perGroup;
    const length = groups * perGroup;
    const count = first + length;
    const codes = ROW + 8 * first;
    const up = max(across, lane.down) * pitch;
    const other = from >= up ? from - up : min(from + up, <i32>LENGTH - (lead + groups) * bytes);
    readLane(lane, from, bytes, lead + groups, ROW);
    if (pitch > 0) readLane(lane, other, bytes, lead + groups, ABOVE);
    else for (let at = 0; at < count; at++) set(ABOVE, at, get(ROW, max(0, at - across)));
    toRealSteps(lane, count, gain);
    for (let at = first; at < count; at++)
      set(RESIDUALS, at - first, get(ROW, at) - ((get(ROW, at - across) + get(ABOVE, at) + (at & 1)) >> 1));
    if (lane.decompressor) spare += clampedBits(lane, codes, length) + inOwnSteps(perGroup, codes, length);
    if (lane.isSpare) {
      spare += spareBits(codes, length, across);
      continue;
    }
    // The colours of a pixel rise and fall together, and so do the pixels of a row.
    const isPaired = perGroupBefore === perGroup;
    const wider: i64 = isPaired ? max(0, lane.bits - bitsBefore) : 0;
    const narrower: i64 = isPaired ? max(0, bitsBefore - lane.bits) : 0;
    const rounding = (i64(1) << narrower) >> 1;
    let residual: i64 = 0;
    for (let at = 0; at < length; at++) {
      const last = isPaired ? get(EARLIER, at) << wider : residual;
      const halved = abs(last) >> (narrower + 1);
      residual = get(RESIDUALS, at);
      set(EARLIER, at, residual);
      none += inline.always(bitsOf(residual));
      half += inline.always(bitsOf(residual - select(-halved, halved, last < 0)));
      all += inline.always(bitsOf(residual - ((last + rounding) >> narrower)));
      slope += inline.always(bitsOf(at >= across ? residual - get(RESIDUALS, at - across) : residual));
    }
    perGroupBefore = perGroup;
    bitsBefore = lane.bits;
  }
  return (min(min(none, half), min(all, slope)) + spare) / (groups * bytes);
}
