import { type Frame } from '../decode/frame';
import { ABSENT } from '../decode/present';
import { BAYER_CHANNELS, channelIndexAt } from '../formats/cfa';
import type { Point, Rect } from '../layout/rect';
import { counted } from '../text';
import { bandsOf, comparable, distancesIn } from './distances';

export interface Figures {
  differing: number;
  maxDifference: number;
  /** In dB. Null where nothing differs. */
  psnr: number | null;
}

export interface Difference extends Figures {
  /** False also where a file lacks pixels, since those cannot be vouched for. */
  equal: boolean;
  first: Point | null;
  /** Pixels compared, and those of the overlap that a short file lacks. */
  compared: number;
  missing: number;
  channels: Record<string, Figures>;
  notes: string[];
}

class Tally {
  count = 0;
  differing = 0;
  largest = 0;
  /** In units of the full scale. */
  squares = 0;

  figures(): Figures {
    const psnr = this.squares > 0 ? -10 * Math.log10(this.squares / this.count) : null;
    return { differing: this.differing, maxDifference: this.largest, psnr };
  }
}

const DIFFERS = 1;
const LACKS = 2;

/** Adds a band's distances to the channels' tallies, and notes each pixel's state. */
function addBand(
  distances: Int32Array,
  band: Rect,
  full: number,
  tallyAt: (x: number, y: number) => Tally,
  states: Uint8Array,
): void {
  for (let y = 0; y < band.height; y++) {
    for (let parity = 0; parity < 2; parity++) {
      const tally = tallyAt(parity, band.y + y);
      let count = 0;
      for (let at = y * band.width + parity, end = (y + 1) * band.width; at < end; at += 2) {
        const distance = distances[at];
        count += Number(distance !== ABSENT);
        if (distance === 0) continue;
        states[at] |= distance === ABSENT ? LACKS : DIFFERS;
        if (distance === ABSENT) continue;
        tally.differing++;
        tally.largest = Math.max(tally.largest, distance);
        tally.squares += (distance / full) ** 2;
      }
      tally.count += count;
    }
  }
}

/** Compares decoded samples, so the packing and the stride make no difference. */
export async function compareFrames(a: Frame, b: Frame, progress?: (share: number) => void): Promise<Difference> {
  const { pairs, width, height, notes } = comparable(a, b);
  const { bayer } = a.layout;
  const names = bayer ? BAYER_CHANNELS : pairs.map(pair => pair.a.name);
  const tallies = names.map(() => new Tally());
  const whole = new Tally();
  let first: Point | null = null;
  let missing = 0;
  for (const band of bandsOf({ x: 0, y: 0, width, height })) {
    progress?.(band.y / height);
    const states = new Uint8Array(band.width * band.height);
    for (const [index, pair] of pairs.entries()) {
      const tallyAt = (x: number, y: number): Tally => tallies[bayer ? channelIndexAt(bayer, x, y) : index];
      addBand(await distancesIn(a, b, pair, band), band, 2 ** pair.depth - 1, tallyAt, states);
    }
    for (let at = 0; at < states.length; at++) {
      if (states[at] & LACKS) missing++;
      if (!(states[at] & DIFFERS)) continue;
      whole.differing++;
      first ??= { x: at % width, y: band.y + Math.floor(at / width) };
    }
  }
  for (const { count, largest, squares } of tallies) {
    whole.count += count;
    whole.squares += squares;
    whole.largest = Math.max(whole.largest, largest);
  }
  return {
    equal: whole.differing === 0 && missing === 0,
    ...whole.figures(),
    first,
    compared: width * height - missing,
    missing,
    channels: Object.fromEntries(names.map((name, index) => [name, tallies[index].figures()])),
    notes:
      missing > 0 ? [...notes, `A short file lacks ${counted(missing, 'pixel')}, which could not be compared.`] : notes,
  };
}
