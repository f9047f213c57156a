// Every nth column is wrong where one lane, ADC or bank of a line buffer fails.

import { range } from '../../lists';
import { quantile } from '../../numbers';
import { listed } from '../../text';
import { bitsNamed } from '../wording';
import { type ColumnMeasures, type Measure, measureColumns } from './column-measures';
import { type ColumnPattern, patternOf } from './column-period';
import { type BadColumns, type ColumnSample, type ColumnSpan, runsOf } from './column-sample';

/** Columns from the middle of the picture that are judged. */
const MOST_COLUMNS = 512;
/** Bits in the step to the row below. A column with fewer is too flat to tell anything. */
const LEAST_ROUGH = 0.2;
/** In bits: by how much a noisy column is rougher than those around it, and an alien one further from its neighbours. */
const [LEAST_ROUGHER, LEAST_ALIEN] = [1.2, 1.5];

/** The columns that are judged. Their measures count from column `from`. */
type Stretch = ColumnSample & ColumnSpan & ColumnMeasures;

interface Fault extends ColumnPattern, Pick<BadColumns, 'kind' | 'mayBeDrawn'> {
  /** What the columns do. */
  evidence: string;
}

function columnsOf({ period, phases }: ColumnPattern, from: number, to: number): number[] {
  return range(from, to).filter(x => phases.includes(x % period));
}

/** Whether most columns change from row to row, apart from rows of one value, such as the lines of a drawn grid. */
function isLive(stretch: Stretch): boolean {
  const { rows, from, to } = stretch;
  const isLine = rows.map(row => row.every(value => value === row[0]));
  const others = rows.filter((_, index) => !isLine[index] && !isLine[index ^ 1]);
  return (
    quantile(measureColumns({ ...stretch, rows: others }, from, to - from).rough.all, 0.6) > LEAST_ROUGH &&
    // Dither changes a flat colour by one code at most.
    rows.some(row => Math.abs(row[from] - rows[0][from]) + Math.abs(row[from + 1] - rows[0][from + 1]) > 2)
  );
}

function fixedColumns(stretch: Stretch): Fault | undefined {
  const { rows, from, to, rough } = stretch;
  const pattern = patternOf(stretch, x => rough.all[x - from] === 0 && rows.every(row => row[x] === rows[0][x]));
  if (!pattern || !isLive(stretch)) return undefined;
  const values = new Set(columnsOf(pattern, from, to).map(x => rows[0][x]));
  const evidence = values.size === 1 ? 'hold one value in every row' : 'never change from row to row';
  return { ...pattern, evidence, kind: 'dead', mayBeDrawn: false };
}

function repeatedColumns(stretch: Stretch): Fault | undefined {
  const { rows, across, from, rough } = stretch;
  for (const back of new Set([1, across])) {
    const pattern = patternOf(
      stretch,
      x => rough.all[x - from] > LEAST_ROUGH && rows.every(row => row[x] === row[x - back]),
    );
    const source = back === 1 ? 'the column before' : 'the column of their colours before';
    if (pattern) return { ...pattern, evidence: `copy ${source}`, kind: 'copy', mayBeDrawn: false };
  }
  return undefined;
}

/** Whether a column's measure is over those of its neighbours on both sides by more than `margin`. */
type Exceeds = (measure: Measure, at: number, margin: number) => boolean;

/** The pattern of the columns that stand out from the nearest samples of their colour. */
function outstanding(stretch: Stretch, test: (exceeds: Exceeds, at: number) => boolean): ColumnPattern | undefined {
  const { across, hasDiagonal, from, alien } = stretch;
  const isOver = (value: number, others: Float32Array, at: number, by: number): boolean =>
    (at < by || value > others[at - by]) && (at + by >= others.length || value > others[at + by]);
  // The columns that a scaler keeps are rougher than those that it blends, but they follow their neighbours.
  const inRow: Exceeds = ({ all }, at, margin) => alien[at] > 0 && isOver(all[at] - margin, all, at, across);
  // Where every second column is wrong, only green has good samples near. Both diagonals are asked, in case the order
  // of the colours is misstated.
  const aslant: Exceeds = ({ even, odd }, at, margin) =>
    isOver(even[at] - margin, odd, at, 1) && isOver(odd[at] - margin, even, at, 1);
  const patternBy = (exceeds: Exceeds): ColumnPattern | undefined => patternOf(stretch, x => test(exceeds, x - from));
  return patternBy(inRow) ?? (hasDiagonal ? patternBy(aslant) : undefined);
}

/** A lane whose bits are shifted up takes larger steps, and leaves its low bits still. */
function shiftedColumns(stretch: Stretch): Fault | undefined {
  const { from, to, rough, still } = stretch;
  const pattern = outstanding(stretch, (exceeds, at) => exceeds(still, at, 0) && exceeds(rough, at, 0));
  if (!pattern) return undefined;
  const bits = Math.min(
    ...columnsOf(pattern, from, to)
      .map(x => still.all[x - from])
      .filter(count => !Number.isNaN(count)),
  );
  if (bits === 0) return undefined;
  return { ...pattern, evidence: `never change in ${bitsNamed(0, bits)}`, kind: 'dead', mayBeDrawn: true };
}

function alienPattern(stretch: Stretch): ColumnPattern | undefined {
  const { across, from, alien } = stretch;
  const pattern = patternOf(stretch, x => alien[x - from] > LEAST_ALIEN);
  // Where every second column of a colour differs from the others, the frame may be a mosaic that is not stated.
  return pattern && pattern.period > 2 * across * pattern.phases.length ? pattern : undefined;
}

function unrelatedColumns(stretch: Stretch): Fault | undefined {
  const noisy = outstanding(stretch, (exceeds, at) => exceeds(stretch.rough, at, LEAST_ROUGHER));
  const pattern = noisy ?? alienPattern(stretch);
  return pattern && { ...pattern, evidence: 'do not follow their neighbours', kind: 'unrelated', mayBeDrawn: true };
}

function described(fault: Fault, width: number): BadColumns {
  const { period, phases, evidence, kind, mayBeDrawn } = fault;
  const columns = columnsOf(fault, 0, width);
  const first = columns.slice(0, Math.max(3, 2 * phases.length)).join(', ');
  const count = phases.length === 1 ? `One column in ${period} is` : `${phases.length} columns in ${period} are`;
  // The good half of the columns may be the upper halves of wider samples.
  const doubt = kind !== 'copy' && period === 2 * phases.length ? ' A wrong packing can look the same.' : '';
  return {
    message: `${count} wrong: ${listed([first, 'so on'], 'and')} ${evidence}. One data lane, ADC or bank of a line buffer may have failed.${doubt}`,
    runs: runsOf(columns),
    kind,
    mayBeDrawn,
  };
}

export function findPeriodicColumns(sample: ColumnSample): BadColumns | undefined {
  const width = sample.rows[0].length;
  const count = Math.min(MOST_COLUMNS, width - 2 * sample.across);
  const from = (width - count) >> 1;
  const stretch = { ...sample, from, to: from + count, ...measureColumns(sample, from, count) };
  const fault =
    fixedColumns(stretch) ?? repeatedColumns(stretch) ?? shiftedColumns(stretch) ?? unrelatedColumns(stretch);
  return fault && described(fault, width);
}
