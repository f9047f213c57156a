// A picture that has lost its top bits is smooth on a circle: its highest values lie next to its lowest.

import { countBetween } from './census';
import type { Patch, Period } from './patches';

const BANDS = 8;
const LEAST_CROSSINGS = 16;
const LEAST_AT_END = 32;
/** The share of samples that lie off the slope of the two before them. */
const LEAST_DETAIL = 0.01;
/** The seam is crossed within this factor of how often the levels beside it are. */
const LIKE_OTHER_CUTS = 4;
/**
 * The seam is also crossed more often than half the range is leapt: by this share, and this many standard deviations of
 * its count.
 */
const LEAD = { share: 0.15, deviations: 6 };

/** The steps from each sample to the next of its colour, with flat areas left out. */
interface Steps {
  /** From each band of values to each other. */
  pairs: Uint32Array;
  /** Between the lowest and the highest level, and between either and the level next to it. */
  endToEnd: number;
  besideEnds: number;
}

/** The `low` bits never change, and are left out. */
function stepsOf(patches: Patch[], across: number, bits: number, low: number): Steps {
  const [top, shift] = [2 ** (bits - low) - 1, Math.max(0, bits - low - Math.log2(BANDS))];
  const steps = { pairs: new Uint32Array(BANDS * BANDS), endToEnd: 0, besideEnds: 0 };
  for (const row of patches.flat()) {
    for (let x = across; x < row.length; x++) {
      const a = (row[x - across] >> low) & top;
      const b = (row[x] >> low) & top;
      if (a === b) continue;
      steps.pairs[BANDS * (a >> shift) + (b >> shift)]++;
      if ((a ^ b) === top && (a === 0 || b === 0)) steps.endToEnd++;
      else if (a + b === 1 || a + b === 2 * top - 1) steps.besideEnds++;
    }
  }
  return steps;
}

/**
 * Whether the histogram runs on from the top of the range into its bottom. A healthy one thins out towards an end, or
 * is clipped there and piles up.
 */
function endsMeet(patches: Patch[], bits: number, low: number): boolean {
  const counts = new Uint32Array(2 ** (bits - low));
  for (const row of patches.flat()) for (const value of row) counts[(value >> low) & (counts.length - 1)]++;
  const reach = Math.max(1, counts.length / 32);
  const [bottom, top] = [counts, counts.slice().reverse()].map(inwards => {
    const [near, further] = [countBetween(inwards, 1, 1 + reach), countBetween(inwards, 1 + reach, 1 + 2 * reach)];
    const isPiled = inwards[0] > 1.5 * (near / reach) + 4 * Math.sqrt(near / reach);
    return {
      near,
      isSheer: near >= LEAST_AT_END && 2 * near > further && 2 * (inwards[0] + 1) >= near / reach,
      isPiled,
    };
  });
  // The scene's own shadows may add to the bottom, and its clipped highlights to the top level.
  if (!top.isSheer || 2 * bottom.near < top.near) return false;
  return !top.isPiled || (bottom.isSheer && !bottom.isPiled && bottom.near <= 2 * top.near);
}

/** Whether the picture has more than the even slopes and upright edges of a drawing. */
function hasDetail(patches: Patch[], { across, down }: Period, bits: number, low: number): boolean {
  const top = 2 ** (bits - low) - 1;
  let [bends, total] = [0, 0];
  for (const patch of patches) {
    for (let y = down; y < patch.length; y++) {
      const [above, row] = [patch[y - down], patch[y]];
      for (let x = 2 * across; x < row.length; x++, total++) {
        const bend = ((row[x] >> low) - 2 * (row[x - across] >> low) + (row[x - 2 * across] >> low)) & top;
        if (bend > 1 && bend < top && row[x] !== above[x]) bends++;
      }
    }
  }
  return bends > LEAST_DETAIL * total;
}

/**
 * Whether neighbours cross from the top of a range of `bits` bits to its bottom as they cross any other level.
 * The `low` bits are still. Where no healthy source has that range, it `isSuspect`, and a weaker sign is enough.
 */
export function wrapsRound(patches: Patch[], period: Period, bits: number, low: number, isSuspect = low > 0): boolean {
  const { pairs, endToEnd, besideEnds } = stepsOf(patches, period.across, bits, low);
  // Black lettering on white leaps from end to end, and passes no level on the way.
  if (endToEnd > LIKE_OTHER_CUTS * (besideEnds + 2)) return false;
  const between = (a: number, b: number): number => pairs[BANDS * a + b] + pairs[BANDS * b + a];
  const inBand = (band: number): number => pairs.subarray(BANDS * band, BANDS * (band + 1)).reduce((a, b) => a + b, 1);
  const affinity = (a: number, b: number): number => between(a, b) / inBand(a) / inBand(b);
  const top = BANDS - 1;
  const [seam, above, below] = [between(0, top), between(0, 1), between(top - 1, top)];
  const leap = Math.max(affinity(0, 4), affinity(top, 3), (affinity(0, 5) + affinity(top, 2)) / 2);
  if (seam < LEAST_CROSSINGS || seam * LIKE_OTHER_CUTS < Math.min(above, below)) return false;
  const isSmooth =
    // A mask or a clipped area has one level, where a picture that wraps has all of a band's.
    seam <= LIKE_OTHER_CUTS * Math.min(between(0, 0), between(top, top), Math.max(above, below)) &&
    affinity(0, top) > (1 + LEAD.share + LEAD.deviations / Math.sqrt(seam)) * leap;
  // Texture leaps anywhere, and hides a smooth seam.
  const isJoined = (): boolean =>
    isSuspect && 2 * seam >= Math.min(between(0, 4), between(top, 3)) && endsMeet(patches, bits, low);
  return (isSmooth || isJoined()) && hasDetail(patches, period, bits, low);
}

/** The mean distance, round the circle and as a share of it, from each sample to the one so far right and down. */
export function circularStep(patches: Patch[], right: number, down: number, bits: number): number {
  const circle = 2 ** bits;
  let [sum, count] = [0, 0];
  for (const patch of patches) {
    for (let y = down; y < patch.length; y++) {
      const [above, row] = [patch[y - down], patch[y]];
      for (let x = Math.max(0, right); x < row.length + Math.min(0, right); x++, count++) {
        const step = (row[x] - above[x - right]) & (circle - 1);
        sum += Math.min(step, circle - step);
      }
    }
  }
  return sum / Math.max(1, count) / circle;
}
