import { componentCoverage, type Frame } from '../decode/frame';
import { readPresent } from '../decode/present';
import { Refusal } from '../errors';
import { BAYER_CHANNELS, channelIndexAt } from '../formats/cfa';
import { pixelCoverage } from '../layout/coverage';
import type { Component } from '../layout/layout';
import { pairUp, type ComponentPair, type Pairing } from '../layout/pairing';
import type { Rect } from '../layout/rect';
import type { TileRegion } from '../layout/tile';
import { counted } from '../text';
import { cellOf, footprint } from './marks';

const BAND_PIXELS = 1 << 18;
const ABSENT = -1;

interface Point {
  x: number;
  y: number;
}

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

function comparable(a: Frame, b: Frame): Pairing {
  const pairing = pairUp(a.layout, b.layout);
  if (pairing.pairs.length === 0) throw new Refusal(pairing.notes[0]);
  return pairing;
}

/** A component's value at each pixel of a rectangle, shifted up, or ABSENT. */
async function valuesIn(frame: Frame, component: Component, rect: Rect, shift: number): Promise<Int32Array> {
  const { subX, subY } = component;
  const values = new Int32Array(rect.width * rect.height);
  if (pixelCoverage(frame.layout, component, componentCoverage(frame, component)).rows < rect.y + rect.height)
    values.fill(ABSENT);
  await readPresent(frame, component, rect, (samples, column, row) => {
    const columns = Math.min(rect.width, (column + samples.length) * subX - rect.x);
    for (let y = Math.max(rect.y, row * subY); y < Math.min(rect.y + rect.height, (row + 1) * subY); y++) {
      const start = (y - rect.y) * rect.width;
      for (let x = 0; x < columns; x++) values[start + x] = samples[((rect.x + x) >> (subX - 1)) - column] << shift;
    }
  });
  return values;
}

/** How far apart the frames are at each pixel of a rectangle, or ABSENT. */
async function distancesIn(a: Frame, b: Frame, pair: ComponentPair, rect: Rect): Promise<Int32Array> {
  const distances = await valuesIn(a, pair.a, rect, pair.shiftA);
  const others = await valuesIn(b, pair.b, rect, pair.shiftB);
  for (let at = 0; at < distances.length; at++) {
    distances[at] = (distances[at] | others[at]) < 0 ? ABSENT : Math.abs(distances[at] - others[at]);
  }
  return distances;
}

function bandsOf(rect: Rect): Rect[] {
  const rows = Math.max(1, Math.floor(BAND_PIXELS / rect.width));
  return Array.from({ length: Math.ceil(rect.height / rows) }, (_, index) => ({
    ...rect,
    y: rect.y + index * rows,
    height: Math.min(rows, rect.height - index * rows),
  }));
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

/** The nearest differing pixel after or before `from` in reading order, going round the ends. */
export async function findDifference(
  a: Frame,
  b: Frame,
  from: Point | undefined,
  direction: 1 | -1,
): Promise<Point | null> {
  const { pairs, width, height } = comparable(a, b);
  const start = from && from.y * width + Math.min(from.x, width - 0.5);
  const bands = bandsOf({ x: 0, y: 0, width, height });
  if (direction < 0) bands.reverse();
  for (const band of bands) {
    const [first, last] = [band.y * width, (band.y + band.height) * width - 1];
    const beyond = (index: number): boolean => start === undefined || direction * (index - start) > 0;
    if (!beyond(direction > 0 ? last : first)) continue;
    const distances = await Promise.all(pairs.map(pair => distancesIn(a, b, pair, band)));
    const isWanted = (_: number, at: number): boolean => distances.some(one => one[at] > 0) && beyond(first + at);
    const at = direction > 0 ? distances[0].findIndex(isWanted) : distances[0].findLastIndex(isWanted);
    if (at >= 0) return { x: at % width, y: band.y + Math.floor(at / width) };
  }
  return from ? findDifference(a, b, undefined, direction) : null;
}

/** For each pixel of a tile of A, the largest difference under it, at the top of 16 bits. */
export async function differenceMarks(a: Frame, b: Frame, region: TileRegion): Promise<Uint16Array> {
  const pairing = comparable(a, b);
  const { rect, cells } = footprint(region, pairing);
  const marks = new Uint16Array(region.width * region.height);
  for (const band of rect.width > 0 ? bandsOf(rect) : []) {
    for (const pair of pairing.pairs) {
      const distances = await distancesIn(a, b, pair, band);
      for (let y = 0, at = 0; y < band.height; y++) {
        const start = region.width * cellOf(band.y + y, region.factor, region.y, region.height);
        for (let x = 0; x < band.width; x++, at++) {
          if (distances[at] > 0)
            marks[start + cells[x]] = Math.max(marks[start + cells[x]], distances[at] << (16 - pair.depth));
        }
      }
    }
  }
  return marks;
}
