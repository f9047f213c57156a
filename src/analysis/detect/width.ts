import { mean, median } from '../../numbers';
import { bytesOf, type Container } from './containers';
import type { Bands } from './strips';

export interface PictureColumns {
  /** Samples in a row before the padding. */
  columns: number;
  padding?: 'zeros' | 'a fixed fill' | 'junk' | 'other data';
  /** That the picture ends here. */
  chance: number;
}

/** A run of padding columns may be broken by this many others, as at a partly filled group. */
const LONGEST_GAP = 3;

/** Whether rounding the row up to a power of two gives the stride. */
export function alignmentExplains(rowBytes: number, stride: number): boolean {
  return stride - rowBytes < Math.min(stride & -stride, 1024);
}

/** For each column, the mean difference from the sample two rows down. */
function verticalSteps(bands: Bands): Float32Array {
  const steps = new Float32Array(bands[0][0].length);
  for (const [a, b, c, d] of bands) {
    for (let x = 0; x < steps.length; x++) steps[x] += Math.abs(a[x] - c[x]) + Math.abs(b[x] - d[x]);
  }
  return steps.map(sum => sum / (2 * bands.length));
}

function shareEqual(bands: Bands, x: number, value: number): number {
  return mean(bands.map(rows => rows.filter(row => row[x] === value).length / rows.length));
}

/** The share of rows in which the step into column `x` is larger than all the steps just before it. */
function jumpShare(bands: Bands, x: number, step: number): number {
  let count = 0;
  for (const [row] of bands) {
    const jump = (at: number): number =>
      Math.abs(row[at] - row[at - step]) + Math.abs(row[at + 1] - row[at + 1 - step]);
    if (jump(x) > 2 * Math.max(jump(x - 2), jump(x - 4), jump(x - 6))) count++;
  }
  return count / bands.length;
}

/** A generator's eight bars end in black, which reads as padding. The seven before it tell its width. */
function endOfBars([[row]]: Bands, start: number, step: number): number | undefined {
  let from = start - step - 1;
  while (from > 0 && row[from] === row[from + step]) from--;
  const bar = start - from - 1;
  const sevenBars = Math.abs(7 * bar - start) <= 8 * step;
  // Blue, the seventh, may itself end in a zero.
  const end = 4 * Math.round((2 * (start + 0.5)) / 7);
  return sevenBars ? (end > row.length - 2 * step ? row.length : end) : undefined;
}

/** Works in from the right over columns that never change, or that do not follow the row above. */
export function pictureColumns(bands: Bands, container: Container, stride: number, step: number): PictureColumns {
  const steps = verticalSteps(bands);
  const total = steps.length;
  const usual = median(steps.subarray(0, total >> 1).filter((_, x) => x % 5 === 0 || total < 1000));
  const noiseless = usual === 0;
  const [[firstRow]] = bands;
  const isFixed = (x: number): boolean =>
    shareEqual(bands, x, firstRow[x]) > 0.97 &&
    (!noiseless || firstRow[x] === 0 || firstRow[x] === firstRow[total - 1]);
  const junkLevel = Math.max(3 * usual, 0.03 * 2 ** container.depth);
  // Junk differs as much from the next row as from any other; even the busiest column of a picture differs less.
  const isJunk = (x: number): boolean => {
    if (steps[x] < Math.min(junkLevel, 0.2 * 2 ** container.depth) && steps[x] < 8 * usual + 1) return false;
    const far = mean(
      bands.map((rows, band) => Math.abs(rows[0][x] - bands[(band + (bands.length >> 1)) % bands.length][2][x])),
    );
    return steps[x] > 0.6 * far && steps[x] > 1.8 * usual;
  };
  const runStart = (isPadding: (x: number) => boolean, gap: number): number => {
    let start = total;
    for (let x = total - 1; x >= Math.max(total / 8, start - 1 - gap); x--) if (isPadding(x)) start = x;
    return start;
  };
  const explained = (columns: number): boolean =>
    alignmentExplains(bytesOf(columns, container) + container.groupBytes - 1, stride);

  const fixedStart = runStart(isFixed, 0);
  const junkStart = junkEdge(
    steps,
    runStart(x => x >= fixedStart || isJunk(x), LONGEST_GAP),
    fixedStart,
    isFixed,
  );
  const junkSteps = mean(steps, junkStart, fixedStart);
  const standsOut =
    junkSteps >
    Math.min(
      0.2 * 2 ** container.depth,
      (explained(junkStart) ? 3 : 8) * mean(steps, Math.max(0, junkStart - 24), junkStart),
    );
  if (junkStart < fixedStart && standsOut)
    return { columns: junkStart, padding: 'junk', chance: explained(junkStart) ? 0.98 : 0.8 };
  if (fixedStart < total) {
    const barsEnd = noiseless ? endOfBars(bands, fixedStart, step) : undefined;
    if (barsEnd !== undefined) return { columns: barsEnd, padding: barsEnd < total ? 'zeros' : undefined, chance: 0.7 };
    const isZero = firstRow[total - 1] === 0 || (container.packing === 'pisp1' && firstRow[total - 1] === 2048);
    // Clipped or black scenery fades in; padding begins at once.
    const abrupt = shareEqual(bands, Math.max(0, fixedStart - step), firstRow[fixedStart]) < 0.8;
    if (noiseless ? isZero && explained(fixedStart) : abrupt || (isZero && explained(fixedStart))) {
      const chance = !abrupt ? 0.6 : explained(fixedStart) ? 0.995 : 0.9;
      return { columns: fixedStart, padding: isZero ? 'zeros' : 'a fixed fill', chance };
    }
    return { columns: total, chance: 0.8 };
  }
  // Padding may hold what the buffer held before, which is smooth but does not join the picture.
  const mayBeStale = !noiseless && stride % 16 === 0;
  for (let x = total - 4 - (total % 2); mayBeStale && x > Math.max(16, 0.75 * total) && explained(x); x -= 2) {
    if (bands.length >= 16 && jumpShare(bands, x, step) > 0.75)
      return { columns: x, padding: 'other data', chance: 0.6 };
  }
  return { columns: total, chance: 0.99 };
}

/** Where junk begins: the split of the suspect columns that best parts low steps from high ones. */
function junkEdge(steps: Float32Array, start: number, end: number, isFixed: (x: number) => boolean): number {
  if (start >= end) return end;
  const level = median(steps.subarray(start, end));
  let [edge, gain, most] = [end, 0, 0];
  for (let x = end - 1; x >= start; x--) {
    gain += steps[x] - 0.45 * level;
    if (gain > most) [edge, most] = [x, gain];
  }
  // A partly filled group leaves zeros between the picture and the junk.
  const zeros = edge;
  while (edge > 0 && zeros - edge < 25 && isFixed(edge - 1)) edge--;
  return zeros - edge < 25 ? edge : zeros;
}
