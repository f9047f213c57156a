// Every nth column is wrong where one lane, ADC or bank of a line buffer fails.

import { range } from '../../lists';
import { quantile } from '../../numbers';
import { listed } from '../../text';
import { MAX_PLACES } from '../finding';
import { type BadColumns, type ColumnSample, runsOf } from './column-sample';

const MOST_PERIOD = 64;
const LEAST_REPEATS = 6;
/** Columns from the middle of the picture that are judged. */
const MOST_COLUMNS = 512;
/** A wider run of columns may be a slat or a post. */
const MOST_ADJACENT = 2;
/** The share of a phase's columns that must be wrong, and the share of any other's that may be. */
const [LEAST_WRONG, MOST_WRONG] = [0.75, 0.35];
/** In bits: by how much a noisy column is rougher than those around it, and an alien one further from its neighbours. */
const [LEAST_ROUGHER, LEAST_ALIEN] = [1.2, 1.5];

const bitsOf = (difference: number): number => 32 - Math.clz32(Math.abs(difference));

/** For each column of a stretch, a mean over the sample's rows. */
interface Measures {
  /** Bits in the step to the row below. */
  rough: Float32Array;
  /** Bits in the step to the nearer neighbour, less those in the step from one neighbour to the other. */
  alien: Float32Array;
}

function measure({ rows, across }: ColumnSample, from: number, count: number): Measures {
  const [rough, alien] = [new Float32Array(count), new Float32Array(count)];
  const weight = 2 / rows.length;
  for (let index = 0; index < rows.length; index += 2) {
    const [row, below] = [rows[index], rows[index + 1]];
    for (let at = 0, x = from; at < count; at++, x++) {
      const nearer = Math.min(Math.abs(row[x] - row[x - across]), Math.abs(row[x] - row[x + across]));
      rough[at] += weight * bitsOf(row[x] - below[x]);
      alien[at] += weight * (bitsOf(nearer) - bitsOf(row[x - across] - row[x + across]));
    }
  }
  return { rough, alien };
}

interface Pattern {
  period: number;
  /** Counted from the picture's first column. */
  phases: number[];
}

/** The shortest period at which a few phases are marked nearly everywhere, and no others are. */
function patternOf(marks: Uint8Array, from: number): Pattern | undefined {
  const marked = range(0, marks.length).filter(at => marks[at]);
  for (let period = 2; period <= Math.min(MOST_PERIOD, marks.length / LEAST_REPEATS); period++) {
    const repeats = marks.length / period;
    if (marked.length < LEAST_WRONG * repeats) continue;
    const shares = new Float32Array(period);
    for (const at of marked) shares[(from + at) % period] += 1 / repeats;
    const phases = range(0, period).filter(phase => shares[phase] >= LEAST_WRONG);
    const isFew = phases.length > 0 && phases.length <= Math.min(MOST_ADJACENT, period / 2);
    if (isFew && shares.every(share => share >= LEAST_WRONG || share <= MOST_WRONG)) return { period, phases };
  }
  return undefined;
}

function described({ period, phases }: Pattern, width: number, evidence: string): Pick<BadColumns, 'message' | 'runs'> {
  const columns = range(0, width).filter(x => phases.includes(x % period));
  const runs = runsOf(columns);
  const first = columns.slice(0, Math.max(3, 2 * phases.length)).join(', ');
  const count = phases.length === 1 ? `One column in ${period} is` : `${phases.length} columns in ${period} are`;
  return {
    message: `${count} wrong: ${listed([first, 'so on'], 'and')} ${evidence}. One data lane, ADC or bank of a line buffer may have failed.`,
    runs: runs.slice(0, MAX_PLACES),
  };
}

/** Leaves out the pairs with a row of one value, such as a line of a drawn grid: they are no sign of a live picture. */
function withoutLines({ rows, across }: ColumnSample): ColumnSample {
  const isLine = rows.map(row => row.every(value => value === row[0]));
  return { rows: rows.filter((_, index) => !isLine[index] && !isLine[index ^ 1]), across };
}

export function findPeriodicColumns(sample: ColumnSample): BadColumns | undefined {
  const { rows, across } = sample;
  const width = rows[0].length;
  const count = Math.min(MOST_COLUMNS, width - 2 * across);
  const from = (width - count) >> 1;
  const { rough, alien } = measure(sample, from, count);
  const marksOf = (test: (x: number, at: number) => boolean): Uint8Array =>
    new Uint8Array(count).map((_, at) => Number(test(from + at, at)));
  const isFixed = (x: number): boolean => rows.every(row => row[x] === rows[0][x]);
  // Dither changes a flat colour by one code at most.
  const isLive =
    quantile(measure(withoutLines(sample), from, count).rough, 0.6) > 0.2 &&
    rows.some(row => Math.abs(row[from] - rows[0][from]) + Math.abs(row[from + 1] - rows[0][from + 1]) > 2);

  const fixed = isLive
    ? patternOf(
        marksOf((x, at) => rough[at] === 0 && isFixed(x)),
        from,
      )
    : undefined;
  if (fixed) {
    const values = new Set(
      range(from, from + count).flatMap(x => (fixed.phases.includes(x % fixed.period) ? rows[0][x] : [])),
    );
    const evidence = values.size === 1 ? 'hold one value in every row' : 'never change from row to row';
    return { ...described(fixed, width, evidence), isCopy: false, mayBeDrawn: false };
  }
  for (const back of new Set([1, across])) {
    const copies = patternOf(
      marksOf((x, at) => rough[at] > 0.2 && rows.every(row => row[x] === row[x - back])),
      from,
    );
    const source = back === 1 ? 'the column before' : 'the column of their colours before';
    if (copies) return { ...described(copies, width, `copy ${source}`), isCopy: true, mayBeDrawn: false };
  }
  const beside = (at: number): number => Math.max(rough[at - across] ?? 0, rough[at + across] ?? 0);
  const noisy = patternOf(
    marksOf((_, at) => rough[at] > beside(at) + LEAST_ROUGHER && alien[at] > 0),
    from,
  );
  const aliens = noisy
    ? undefined
    : patternOf(
        marksOf((_, at) => alien[at] > LEAST_ALIEN),
        from,
      );
  // Where every second column of a colour differs from the others, the frame may be a mosaic that is not stated.
  const unrelated = noisy ?? (aliens && aliens.period > 2 * across * aliens.phases.length ? aliens : undefined);
  return (
    unrelated && { ...described(unrelated, width, 'do not follow their neighbours'), isCopy: false, mayBeDrawn: true }
  );
}
