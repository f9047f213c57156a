import { times } from '../../formats/packing';
import { counted, grouped } from '../../text';
import { MAX_PLACES, type Finding, type Place } from './finding';
import { forEachPair, type Patch } from './patches';

/** A pixel is judged by those within this many rows and columns. */
const REACH = 3;
const SIDE = 2 * REACH + 1;
/** A defect stands out by at least this share of the range, and by these multiples of what is usual. */
const LEAST_OF_RANGE = 1 / 24;
const TIMES_TYPICAL_STEP = 4;
const TIMES_LOCAL_SPREAD = 2.5;
/** A lens spreads a point of light: an adjacent pixel then stands out by more than this share of the centre's. */
const SPILL = 1 / 8;

/** The smallest distance from its neighbours at which a pixel can be a defect. */
export function leastExcursion(patches: Patch[], depth: number): number {
  const steps = new Uint32Array(1 << depth);
  let remaining = 0;
  forEachPair(patches, (a, b) => {
    steps[Math.abs(a - b)]++;
    remaining += 0.5;
  });
  const median = steps.findIndex(count => (remaining -= count) <= 0);
  return Math.max(LEAST_OF_RANGE * steps.length, TIMES_TYPICAL_STEP * median);
}

/** Finds lone pixels far from all their neighbours, in rows that stream past. */
export class DefectSearch {
  private readonly window: Uint16Array[];
  private lastRow = -1;
  private adjacentRows = 0;
  private readonly found = { hot: 0, dead: 0 };
  private readonly places: Place[] = [];

  constructor(
    columns: number,
    private readonly least: number,
  ) {
    this.window = times(SIDE, () => new Uint16Array(columns));
  }

  add(samples: Uint16Array, row: number): void {
    const [reused] = this.window.splice(0, 1);
    reused.set(samples);
    this.window.push(reused);
    this.adjacentRows = row === this.lastRow + 1 ? this.adjacentRows + 1 : 1;
    this.lastRow = row;
    if (this.adjacentRows < SIDE) return;

    const [above, middle, below] = [this.window[REACH - 2], this.window[REACH], this.window[REACH + 2]];
    const least = Math.ceil(this.least);
    for (let x = REACH; x < middle.length - REACH; x++) {
      const value = middle[x];
      const step = value - middle[x - 2];
      if (step < least && step > -least) continue;
      const sign = step > 0 ? 1 : -1;
      if (sign * (value - middle[x + 2]) < least || sign * (value - above[x]) < least) continue;
      if (sign * (value - below[x]) < least || !this.isDefect(x, sign)) continue;
      this.found[sign > 0 ? 'hot' : 'dead']++;
      if (this.places.length < MAX_PLACES) this.places.push({ x, y: row - REACH, width: 1, height: 1 });
    }
  }

  /** How far a pixel lies beyond the eight nearest of its colour, on the side of `sign`, and how far those spread. */
  private compare(x: number, y: number, sign: number): { beyond: number; spread: number; nearest: number } {
    let [least, most] = [Infinity, -Infinity];
    for (let dy = -2; dy <= 2; dy += 2) {
      for (let dx = -2; dx <= 2; dx += 2) {
        if (dx === 0 && dy === 0) continue;
        const value = sign * this.window[y + dy][x + dx];
        if (value < least) least = value;
        if (value > most) most = value;
      }
    }
    return { beyond: sign * this.window[y][x] - most, spread: most - least, nearest: sign * most };
  }

  private isDefect(x: number, sign: number): boolean {
    const { beyond, spread, nearest } = this.compare(x, REACH, sign);
    if (beyond < this.least || beyond < TIMES_LOCAL_SPREAD * spread) return false;
    // Shot noise and texture grow with the level, so a small step from a bright field proves nothing.
    if (beyond < nearest / 3) return false;
    let spreads = 0;
    for (const [dx, dy] of [
      [-1, 0],
      [1, 0],
      [0, -1],
      [0, 1],
    ]) {
      const adjacent = this.compare(x + dx, REACH + dy, sign);
      if (adjacent.beyond > SPILL * beyond) return false;
      spreads += adjacent.spread;
    }
    return beyond >= (TIMES_LOCAL_SPREAD * spreads) / 4;
  }

  finding(sampled: boolean): Finding | undefined {
    const { hot, dead } = this.found;
    if (hot + dead === 0) return undefined;
    const [{ x, y }] = this.places;
    const kinds =
      hot && dead
        ? `${grouped(hot)} hot and ${counted(dead, 'dead pixel')}`
        : counted(hot + dead, hot ? 'hot pixel' : 'dead pixel');
    const claim =
      hot + dead > 1 ? 'stand far from all their neighbours, the first' : 'stands far from all its neighbours,';
    return {
      id: 'defect-pixels',
      severity: hot + dead > 2 ? 'warning' : 'info',
      message: `${kinds}${sampled ? ' in the sampled rows' : ''} ${claim} at (${x}, ${y}).`,
      where: this.places,
    };
  }
}
