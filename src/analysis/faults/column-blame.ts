// A wrong packing or a step garbles columns at a period, and bad columns pass for either. This tells them apart.

import { componentCoverage, type Frame } from '../../decode/frame';
import type { Component } from '../../layout/layout';
import { range, times } from '../../lists';
import { LEAST_BALANCE } from '../infer/picture';
import { badColumnsIn } from './bad-columns';
import { type ColumnSpan, LEAST_ROWS, PAIRS, sampleColumns } from './column-sample';
import { colourComponents, heldRows } from './patches';
import { slicesOf } from './slices';
import type { Step } from './step';
import { mended } from './step/mended';

/** Of the bits in the step to a distant sample, the share that the sample above must save. */
const LEAST_SAVED = 0.1;

/** Whether the good columns follow the rows above them, as a picture's do. */
async function isPictureBetween(frame: Frame, runs: ColumnSpan[]): Promise<boolean> {
  const { rows, across } = await sampleColumns(frame, heldRows(frame), PAIRS.proof);
  const isGood = new Uint8Array(frame.layout.width).fill(1);
  for (const { from, to } of runs) isGood.fill(0, from, to);
  const pairs = range(0, isGood.length).flatMap(x => {
    const beside = [1, 2, 3].map(steps => x + steps * across).find(other => isGood[other]);
    return isGood[x] && beside !== undefined ? [{ x, beside }] : [];
  });
  const sums = { down: 0, across: 0, far: 0 };
  for (let index = 0; index < rows.length; index += 2) {
    // The pair after the next has the same colours.
    const [row, below, distant] = [rows[index], rows[index + 1], rows[(index + 4) % rows.length]];
    for (const { x, beside } of pairs) {
      sums.down += Math.log2(1 + Math.abs(row[x] - below[x]));
      sums.across += Math.log2(1 + Math.abs(row[x] - row[beside]));
      sums.far += Math.log2(1 + Math.abs(row[x] - distant[x]));
    }
  }
  return sums.far - sums.down > Math.max(LEAST_SAVED * sums.far, LEAST_BALANCE.down * (sums.far - sums.across));
}

/** A component, and again with any extra greens of its packing in place of the samples that they follow. */
function withExtraGreens(component: Component): Component[] {
  if (!component.packings.some(({ fullGreen }) => fullGreen)) return [component];
  const packings = component.packings.map(({ bytes, endsEarly, samples, fullGreen }) => ({
    bytes,
    endsEarly,
    samples: samples.map((fields, at) => (fullGreen?.[at].length ? fullGreen[at] : fields)),
  }));
  return [component, { ...component, packings }];
}

/** For each column, a mask of the lowest bit that changes, or 0: in the even rows, and in the odd ones. */
async function lowestLiveBits(frame: Frame, component: Component, mostRows: number): Promise<Uint16Array[]> {
  const span = { from: 0, to: Math.min(mostRows, componentCoverage(frame, component).rows) };
  if (span.to < LEAST_ROWS) return [];
  const { rows } = await sampleColumns(frame, span, PAIRS.proof, slicesOf(component)[0].component);
  const changes = times(2, () => new Uint16Array(component.columns));
  for (let pair = 0; 2 * pair < rows.length; pair++) {
    const [row, first, changed] = [rows[2 * pair], rows[2 * (pair & 1)], changes[pair & 1]];
    for (let x = 0; x < row.length; x++) changed[x] |= row[x] ^ first[x];
  }
  return changes.map(changed => changed.map(mask => mask & -mask));
}

/**
 * How often across the top `rows` rows a sample has more or fewer still bits than the one before it. Chroma is compared
 * with chroma.
 */
async function unevenSamples(frame: Frame, rows: number): Promise<number> {
  const components = colourComponents(frame.layout).flatMap(withExtraGreens);
  let count = 0;
  for (const isChroma of [false, true]) {
    const bits: Uint16Array[] = [];
    for (const component of components.filter(({ name }) => ['U', 'V'].includes(name) === isChroma))
      bits.push(...(await lowestLiveBits(frame, component, rows)));
    const inTurn = range(0, bits[0]?.length ?? 0).flatMap(x => bits.map(ofComponent => ofComponent[x]));
    count += inTurn.filter((bit, at) => at > 0 && bit !== inTurn[at - 1]).length;
  }
  return count;
}

/**
 * Whether bad columns are why the stated layout looks wrong. A `rival` layout is the simpler cause if it accounts for
 * them: noise may be its low bits, and dead bits its padding, or bits that all its samples lack alike.
 */
export async function areColumnsToBlame(stated: Frame, rival?: Frame): Promise<boolean> {
  const found = await badColumnsIn(stated, heldRows(stated));
  if (!found) return false;
  if (rival && (found.kind !== 'dead' || (await unevenSamples(rival, stated.layout.height)) < found.runs.length / 2))
    return false;
  return isPictureBetween(stated, found.runs);
}

/** A bad column passes for the seam of a wrap. The columns that a true step garbles are gone once it is mended. */
export async function isStepOfColumns(step: Step): Promise<boolean> {
  if (step.kind === 'tear') return false;
  for (const frame of [step.rows.frame, mended(step)]) {
    const found = await badColumnsIn(frame, heldRows(frame));
    if (!found || found.kind === 'copy') return false;
  }
  return true;
}
