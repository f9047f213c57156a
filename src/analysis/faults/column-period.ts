// The period at which marked columns recur.

import { range } from '../../lists';
import type { ColumnSpan } from './column-sample';

const MOST_PERIOD = 64;
/** Fewer columns at even spaces may be posts, or the lines of a viewfinder's grid. */
const LEAST_REPEATS = 4;
/** A wider run of columns may be a slat or a post. */
const MOST_ADJACENT = 2;
/** The share of a phase's columns that must be marked, and the share of any other's that may be. */
const [LEAST_WRONG, MOST_WRONG] = [0.75, 0.35];

export interface ColumnPattern {
  period: number;
  /** Counted from the picture's first column. */
  phases: number[];
}

/** The shortest period at which a few phases are marked nearly everywhere, and no others are. */
export function patternOf({ from, to }: ColumnSpan, isMarked: (x: number) => boolean): ColumnPattern | undefined {
  const marked: number[] = [];
  for (let x = from; x < to; x++) if (isMarked(x)) marked.push(x);
  for (let period = 2; period <= MOST_PERIOD; period++) {
    if (marked.length < Math.max(LEAST_REPEATS, LEAST_WRONG * Math.floor((to - from) / period))) continue;
    const counts = new Array<number>(period).fill(0);
    for (const x of marked) counts[x % period]++;
    const repeats = (phase: number): number => Math.ceil((to - phase) / period) - Math.ceil((from - phase) / period);
    const isWrong = (phase: number): boolean => counts[phase] >= Math.max(LEAST_REPEATS, LEAST_WRONG * repeats(phase));
    if (!counts.every((count, phase) => count <= MOST_WRONG * repeats(phase) || isWrong(phase))) continue;
    const phases = range(0, period).filter(isWrong);
    if (phases.length > 0 && phases.length <= Math.min(MOST_ADJACENT, period / 2)) return { period, phases };
  }
  return undefined;
}
