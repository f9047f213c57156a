// After a slip, a shift makes the rows follow those above them again. No shift mends an edge of the scene.

import { pause } from '../../../decode/byte-source';
import { range, times } from '../../../lists';
import { best, modulo, scattered } from '../../../numbers';
import type { Break } from './breaks';
import { BITS, bitsBetween, type ByteRows } from './byte-rows';

/** Bytes by which every shift is tried, and by which the best of them are tried again. */
const [ROUGH_BYTES, FINE_BYTES] = [48, 768];
const SHORTLIST = 48;
/** The share of a period's bytes that may lie in other bins of the histogram than those of the period before. */
const MOST_UNLIKE = 0.2;
const BIN_BITS = 3;
/** Bytes this close together are not independent. */
const PIECE_BYTES = 8;
/** Standard errors by which a shift must beat another to rule it out. */
const RULES_OUT = 3;
/** A slanting edge gains by a shift too, but then it gains in the rows beside as well. */
const MOST_BESIDE = 0.35;

/** The shifts that move rows sideways as `lost` does: one for each row of the period. */
function shiftsLike({ stride, down }: ByteRows, lost: number): number[] {
  return times(down, row => modulo(lost, stride) + row * stride);
}

/** One period of rows and the period before it, between which shifts are tried. */
export class Junction {
  private constructor(
    readonly rows: ByteRows,
    readonly position: number,
    /** The period before, twice, and then the one after. */
    private readonly bytes: Uint8Array,
  ) {}

  /** `skipped` periods on each side of `position` are left out. */
  static async at(rows: ByteRows, position: number, skipped = 0): Promise<Junction> {
    const { period } = rows;
    const bytes = new Uint8Array(3 * period);
    bytes.set(await rows.read(position - (skipped + 1) * period, period), period);
    bytes.set(await rows.read(position + skipped * period, period), 2 * period);
    return new Junction(rows, position, bytes.copyWithin(0, period, 2 * period));
  }

  /** Bits a byte, if so many bytes are lost here. */
  cost(lost: number): number {
    const { period } = this.rows;
    return bitsBetween(this.bytes, 2 * period, modulo(lost, period), period);
  }

  /** The standard errors by which one shift fits better than another. */
  lead(lost: number, rival: number): number {
    const { period } = this.rows;
    const [one, other] = [modulo(lost, period), modulo(rival, period)];
    let [sum, squares] = [0, 0];
    for (let at = 0; at + PIECE_BYTES <= period; at += PIECE_BYTES) {
      const gain =
        bitsBetween(this.bytes, 2 * period + at, other + at, PIECE_BYTES) -
        bitsBetween(this.bytes, 2 * period + at, one + at, PIECE_BYTES);
      sum += gain;
      squares += gain * gain;
    }
    return squares > 0 ? sum / Math.sqrt(squares) : 0;
  }

  rulesOut(lost: number, rival: number): boolean {
    return this.lead(lost, rival) > RULES_OUT;
  }

  /** Of the shifts that move rows sideways alike, the one that also keeps their colours. */
  withWholeRows(lost: number): number {
    return best(shiftsLike(this.rows, lost), shift => -this.cost(shift));
  }

  /** Whether a shift gains here, and not in the rows beside: neither this way nor back, as interlaced motion would. */
  async isLocal(lost: number): Promise<boolean> {
    const { rows, position } = this;
    const gain = this.cost(0) - this.cost(lost);
    for (const periods of [-1, 1, -2, 2]) {
      const beside = await Junction.at(rows, position + periods * rows.period);
      if (beside.cost(0) - Math.min(beside.cost(lost), beside.cost(-lost)) > MOST_BESIDE * gain) return false;
    }
    return gain > 0;
  }

  /** A shift moves bytes and changes none, so it cannot mend rows that hold other values. */
  holdsLikeValues(): boolean {
    const { bytes } = this;
    const { period } = this.rows;
    const surplus = new Int32Array(256 >> BIN_BITS);
    for (let at = period; at < 2 * period; at++) {
      surplus[bytes[at] >> BIN_BITS]++;
      surplus[bytes[at + period] >> BIN_BITS]--;
    }
    return surplus.reduce((sum, count) => sum + Math.max(0, count), 0) <= MOST_UNLIKE * period;
  }

  /** The best shift of each stretch by a few bytes, so that one broad dip does not fill the list. */
  private shortlist(): number[] {
    const { bytes } = this;
    const { period } = this.rows;
    const costs = new Float32Array(period);
    for (let index = 0; index < ROUGH_BYTES; index++) {
      const at = Math.floor(scattered(index) * period);
      const byte = bytes[2 * period + at];
      for (let shift = 0; shift < period; shift++) costs[shift] += BITS[(byte - bytes[at + shift]) & 255];
    }
    const stretch = Math.ceil(period / SHORTLIST);
    return times(Math.ceil(period / stretch), index => {
      let least = index * stretch;
      for (let at = least; at < Math.min(period, (index + 1) * stretch); at++) if (costs[at] < costs[least]) least = at;
      return least;
    });
  }

  /** The shift that fits best, and the best of those that are far from it. */
  async search(): Promise<{ lost: number; rival: number }> {
    const { bytes, rows } = this;
    const { stride, across, period } = rows;
    const shortlist = this.shortlist();
    await pause(rows.frame.source);
    const places = Int32Array.from(times(FINE_BYTES, index => Math.floor(scattered(index + ROUGH_BYTES) * period)));
    const fine = (shift: number): number => {
      let sum = 0;
      for (let index = 0; index < places.length; index++)
        sum += BITS[(bytes[2 * period + places[index]] - bytes[places[index] + shift]) & 255];
      return -sum;
    };
    const near = Math.max(4 * across, stride / 32);
    const around = (centre: number, steps: number): number[] =>
      range(-steps, steps + 1).map(step => modulo(centre + step * across, period));
    const refined = (shifts: number[]): number =>
      best(around(best(shifts, fine), Math.min(24, Math.floor(near / across))), fine);
    const lost = best(around(refined(shortlist), 2), shift => -this.cost(shift));
    return { lost, rival: refined(shortlist.filter(shift => rows.apart(shift, lost) > 2 * near)) };
  }
}

/** How the rows after a break fit those before it. */
export interface Match {
  junction: Junction;
  /** The bytes that would be lost there, less any whole periods of rows. */
  lost: number;
  /** The share of the break's excess that this shift removes. */
  mended: number;
  /** Whether it beats every shift that is not close to it. In plain rows, any that puts the colours right will do. */
  isSole: boolean;
}

export async function matchAcross(rows: ByteRows, { position, calm }: Break): Promise<Match | undefined> {
  const junction = await Junction.at(rows, position);
  if (!junction.holdsLikeValues()) return undefined;
  const { lost, rival } = await junction.search();
  const unshifted = junction.cost(0);
  const mended = (unshifted - junction.cost(lost)) / (unshifted - calm);
  return { junction, lost, mended, isSole: junction.rulesOut(lost, rival) };
}

/** Where from `from` to `to` a known shift gains most, over what it gains in the periods beside. */
export async function placeShift(rows: ByteRows, lost: number, from: number, to: number): Promise<Junction> {
  const { period } = rows;
  const bytes = await rows.read(from - 2 * period, to - from + 5 * period);
  const found = { position: from, gain: -Infinity };
  const sums = new Float64Array(to - from + 3 * period + 1);
  for (const shift of shiftsLike(rows, lost)) {
    // Bytes back to the one that lies above under this shift. Over half a period lost is the rest of a period added.
    const back = shift <= period / 2 ? period - shift : 2 * period - shift;
    for (let at = 0; at + 1 < sums.length; at++) {
      const byte = bytes[at + period];
      const shifted = at + period >= back ? BITS[(byte - bytes[at + period - back]) & 255] : 0;
      sums[at + 1] = sums[at] + BITS[(byte - bytes[at]) & 255] - shifted;
    }
    const gainFrom = (at: number): number => sums[at + period] - sums[at];
    for (let at = 0; at <= to - from; at++) {
      const gain = gainFrom(at + period) - (gainFrom(at) + gainFrom(at + 2 * period)) / 2;
      if (gain > found.gain) Object.assign(found, { position: from + at, gain });
    }
    await pause(rows.frame.source);
  }
  return Junction.at(rows, found.position);
}
