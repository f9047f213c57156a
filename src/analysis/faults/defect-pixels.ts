import { times } from '../../lists';
import type { Finding } from '../finding';
import { stepBetween } from '../word-bits';
import type { RowWatcher } from './census';
import { type Defect, defectFinding } from './defect-finding';
import type { Patch, Period } from './patches';

const ADJACENT = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
];
/** A defect stands out by at least this share of the range, and this multiple of the picture's median step. */
const LEAST_OF_RANGE = 1 / 24;
const TIMES_TYPICAL_STEP = 4;
/** It also stands out by a multiple of its neighbours' spread: a smaller one if it is stuck at an end of the range. */
const TIMES_SPREAD_STUCK = 2.5;
const TIMES_SPREAD = 4;
/** Optics spread a point of light: adjacent pixels then stand out by more than this share of what the centre does. */
const SPILL = 1 / 10;
/**
 * Up to this many glints fall on one pixel alone for each that lights its neighbours. The second is for those at an end
 * of the range.
 */
const LONE_GLINTS = 1 / 2;
const LONE_STUCK_GLINTS = 1 / 10;
/** An area sparkles where another point within this many columns stands out by this share of what the suspect does. */
const SPARKLE_REACH = 8;
const SPARKLE = 1 / 4;

/** One step in so many is enough for their median. Odd, to meet every colour. */
const STEP_SPACING = 5;

function countSteps(row: Uint16Array, across: number, steps: Uint32Array): void {
  for (let x = across; x < row.length; x += STEP_SPACING) steps[stepBetween(row[x], row[x - across])]++;
}

/** The smallest distance from its neighbours at which a pixel can be a defect. */
export function leastExcursion(patches: Patch[], { across }: Period, depth: number): number {
  const steps = new Uint32Array(1 << depth);
  let remaining = 0;
  for (const row of patches.flatMap(patch => patch.slice(0, 2))) {
    countSteps(row, across, steps);
    remaining += Math.ceil(Math.max(0, row.length - across) / STEP_SPACING) / 2;
  }
  const median = steps.findIndex(count => (remaining -= count) <= 0);
  return Math.ceil(Math.max(LEAST_OF_RANGE * steps.length, TIMES_TYPICAL_STEP * median));
}

/** How a pixel compares with the eight that are one period away. For a dark pixel, all values are negated first. */
interface Contrast {
  beyondAll: number;
  aboveMean: number;
  spread: number;
}

/** Suspects, and the points of light that could be taken for them. */
class Suspects {
  /** Points that stand out as a defect does but light their neighbours too. */
  glints = 0;
  readonly defects: Defect[] = [];

  constructor(private readonly loneShare: number) {}

  add(defect: Defect): void {
    this.defects.push(defect);
  }

  get isBeyondChance(): boolean {
    return this.defects.length > this.glints * this.loneShare;
  }
}

/** Finds lone pixels far from all their neighbours, in rows that stream past. */
export class DefectSearch {
  private window: Uint16Array[] = [];
  /** The window's middle row, which is the one that is judged. Its neighbours' own neighbours must be in the window. */
  private readonly middle: number;
  private lastRow = -1;
  private adjacentRows = 0;
  private readonly all = new Suspects(LONE_GLINTS);
  /** Those at an end of the range, which the glints of most scenes do not reach. */
  private readonly stuck = new Suspects(LONE_STUCK_GLINTS);

  constructor(
    private readonly columns: number,
    private readonly period: Period,
    private readonly depth: number,
    private readonly least: number,
  ) {
    this.middle = period.down + 1;
  }

  readonly watcher: RowWatcher = workspace => {
    const { columns, middle, least } = this;
    const { across, down } = this.period;
    const rowsAt = times(2 * middle + 1, () => workspace.allocate(2 * columns));
    const outliersAt = workspace.allocate(4 * columns);
    let outliers: Uint32Array | undefined;
    return (samples, row) => {
      // The memory may move until the first row comes.
      if (!outliers) this.window = rowsAt.map(at => workspace.words(at, columns));
      outliers ??= workspace.integers(outliersAt, columns);
      if (!this.slide(samples, row)) return;
      const { window } = this;
      const found = workspace.kernels.findOutliers(
        window[middle - down].byteOffset,
        window[middle].byteOffset,
        window[middle + down].byteOffset,
        across + 1,
        columns - across - 1,
        across,
        Math.min(0xffff, least - 1),
        outliersAt,
      );
      for (let index = 0; index < found; index++) {
        const x = outliers[index];
        this.judge(x, row - middle, window[middle][x] > window[middle][x - across] ? 1 : -1);
      }
    };
  };

  /** Takes a row into the window, and returns whether the window now holds adjacent rows only. */
  private slide(samples: Uint16Array, row: number): boolean {
    const { window } = this;
    const reused = window[0];
    reused.set(samples);
    for (let y = 1; y < window.length; y++) window[y - 1] = window[y];
    window[window.length - 1] = reused;
    this.adjacentRows = row === this.lastRow + 1 ? this.adjacentRows + 1 : 1;
    this.lastRow = row;
    return this.adjacentRows >= window.length;
  }

  private contrastAt(x: number, y: number, sign: number): Contrast {
    let [least, most, sum] = [Infinity, -Infinity, 0];
    const { across, down } = this.period;
    for (let dy = -down; dy <= down; dy += down) {
      for (let dx = -across; dx <= across; dx += across) {
        if (dx === 0 && dy === 0) continue;
        const value = sign * this.window[y + dy][x + dx];
        least = Math.min(least, value);
        most = Math.max(most, value);
        sum += value;
      }
    }
    const centre = sign * this.window[y][x];
    return { beyondAll: centre - most, aboveMean: centre - sum / 8, spread: most - least };
  }

  /** How far the most prominent other pixel near column `x` stands out from those of its colour on either side. */
  private sparkleAround(x: number, sign: number): number {
    const { across } = this.period;
    let most = 0;
    for (const [y, row] of this.window.entries()) {
      for (
        let at = Math.max(across, x - SPARKLE_REACH);
        at <= Math.min(row.length - across - 1, x + SPARKLE_REACH);
        at++
      ) {
        if (y === this.middle && at === x) continue;
        most = Math.max(most, Math.min(sign * (row[at] - row[at - across]), sign * (row[at] - row[at + across])));
      }
    }
    return most;
  }

  private judge(x: number, y: number, sign: number): void {
    const value = this.window[this.middle][x];
    const { beyondAll, spread } = this.contrastAt(x, this.middle, sign);
    // Shot noise and texture grow with the level, so a small step from a bright field proves nothing.
    if (beyondAll < Math.max(this.least, 1.5 * spread, (value - sign * beyondAll) / 3)) return;
    const adjacent = ADJACENT.map(([dx, dy]) => this.contrastAt(x + dx, this.middle + dy, sign));
    const mean = (field: keyof Contrast): number => adjacent.reduce((sum, one) => sum + one[field], 0) / 4;
    const isStuck = value === 0 || value >= 0.98 * 2 ** this.depth;
    if (mean('aboveMean') > SPILL * beyondAll || adjacent.some(one => one.beyondAll > 1.5 * SPILL * beyondAll)) {
      this.all.glints++;
      if (isStuck) this.stuck.glints++;
      return;
    }
    // Amid clipped pixels neither texture nor spill shows.
    if (sign < 0 && !isStuck && value + beyondAll + spread >= 0.98 * 2 ** this.depth) return;
    const contrast = beyondAll / Math.max(spread, mean('spread'));
    if (contrast < (isStuck ? TIMES_SPREAD_STUCK : TIMES_SPREAD)) return;
    const defect = { x, y, isHot: sign > 0, isStuck };
    this.all.add(defect);
    const isAlone = mean('aboveMean') < (SPILL * beyondAll) / 4;
    if (!isAlone || !isStuck || contrast <= TIMES_SPREAD) return;
    if (this.sparkleAround(x, sign) < SPARKLE * beyondAll) this.stuck.add(defect);
  }

  finding(sampled: boolean): Finding | undefined {
    const tally = [this.all, this.stuck].find(one => one.isBeyondChance);
    const size = { width: this.columns, height: this.lastRow + 1 };
    return tally && defectFinding(tally.defects, size, { sampled, hasGlints: this.all.glints > 0 });
  }
}
