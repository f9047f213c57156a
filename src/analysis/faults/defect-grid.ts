// Defects fall anywhere. Phase-detection pixels stand out as they do, but lie on a grid, and garbled ones crowd into rows.

import type { Point } from '../../layout/rect';
import { times } from '../../lists';
import { best, median } from '../../numbers';

/** In pixels. Each period that sensors use divides one of these. */
const PERIODS = [64, 72, 96];
const LEAST_REPEATS = 4;
/** A site of the grid holds this many times the points that chance would put there. */
const TIMES_CHANCE = 8;
const LEAST_ON_GRID = 32;
const LEAST_ROWS = 3;
/** Defects that fall anywhere put fewer than this in one row, beyond TIMES_CHANCE times their share. */
const LEAST_IN_ROW = 6;

function onGridOf<P extends Point>(points: P[], period: number): P[] {
  const siteOf = ({ x, y }: Point): number => (y % period) * period + (x % period);
  const counts = new Uint32Array(period ** 2);
  const [rows, lastRows] = [new Uint32Array(period ** 2), new Int32Array(period ** 2).fill(-1)];
  for (const point of points) {
    const site = siteOf(point);
    counts[site]++;
    if (lastRows[site] !== point.y) rows[site]++;
    lastRows[site] = point.y;
  }
  const least = Math.max(LEAST_REPEATS, (TIMES_CHANCE * points.length) / counts.length);
  // A garbled row repeats across only.
  return points.filter(point => counts[siteOf(point)] >= least && rows[siteOf(point)] >= LEAST_ROWS);
}

function hasGrid(on: Point[], all: Point[]): boolean {
  // A bad column repeats downwards only.
  const isSpread =
    new Set(on.map(({ x }) => x)).size >= LEAST_REPEATS && new Set(on.map(({ y }) => y)).size >= LEAST_REPEATS;
  return isSpread && on.length >= Math.max(LEAST_ON_GRID, all.length / 2);
}

/** The points that repeat at a fixed spacing across and down, if most do. They must come row by row. */
export function pointsOnGrid<P extends Point>(points: P[]): P[] {
  const grids = PERIODS.map(period => onGridOf(points, period));
  const on = best(grids, grid => grid.length);
  return hasGrid(on, points) ? on : [];
}

/** The rows that hold far more of the points than chance would put there. */
export function crowdedRows(points: Point[], height: number): number[] {
  const counts = new Map<number, number>();
  for (const { y } of points) counts.set(y, (counts.get(y) ?? 0) + 1);
  const usual = median(times(height, y => counts.get(y) ?? 0)) || Math.log(height / (height - counts.size));
  return [...counts].filter(([, count]) => count >= LEAST_IN_ROW + TIMES_CHANCE * usual).map(([y]) => y);
}
