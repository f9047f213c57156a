// Fits the weights in src/analysis/faults/step/tears.ts by logistic regression.

import { ByteRows } from '../../src/analysis/faults/step/byte-rows';
import { findStep } from '../../src/analysis/faults/step';
import { surveyPlane } from '../../src/analysis/faults/step/plane';
import { suspectedTears, WEIGHTS } from '../../src/analysis/faults/step/tears';
import { packFrame } from '../../src/decode/pack';
import { sampleChart } from '../../src/export/sample-chart';
import type { Layout } from '../../src/layout/layout';
import { resolveLayout } from '../../src/layout/resolve';
import { times } from '../../src/lists';
import { chanceOf, clamp } from '../../src/numbers';
import { frameOf } from '../support/frames';
import type { Part } from './cases';
import { seeded } from './random';
import { scenesOf } from './transport';
import { type Healthy, LOOKALIKES, painted, TRANSPORT_FAULTS } from './transport-faults';

const ROUNDS = 3;
const CHARTS = 40;
/** A false alarm counts as so many misses. */
const ALARM_COST = 8;
/** Keeps a weight finite if its sign alone separates the examples. */
const RIDGE = 0.05;

interface Example {
  /** In the order of WEIGHTS, and then 1 for the prior. */
  signs: number[];
  isTorn: boolean;
}

async function suspectsIn(bytes: Uint8Array, layout: Layout): Promise<{ row: number; signs: number[] }[]> {
  const frame = await frameOf(bytes, layout.spec);
  const step = await findStep(frame);
  if (step && step.kind !== 'tear') return [];
  return (await suspectedTears(await surveyPlane(new ByteRows(frame, 0)))).map(({ row, signs }) => ({
    row,
    signs: [...WEIGHTS.map(([sign, , least, most]) => clamp(signs[sign] || 0, least, most)), 1],
  }));
}

async function examplesOf(scene: Healthy, seed: number): Promise<Example[]> {
  const random = seeded(seed);
  const examples: Example[] = [];
  for (const [, { plant }] of Object.entries(TRANSPORT_FAULTS).filter(([name]) => name.startsWith('torn'))) {
    const planted = await plant(scene, random);
    for (const { row: y, signs } of planted ? await suspectsIn(planted.bytes, scene.layout) : []) {
      const where = [{ x: 0, y }];
      if (planted?.isPlaced({ id: 'out-of-step', severity: 'warning', message: '', where }))
        examples.push({ signs, isTorn: true });
    }
  }
  for (const name of [undefined, ...Object.keys(LOOKALIKES)]) {
    const bytes = name ? await painted(scene, name, random) : scene.frames[0];
    for (const { signs } of bytes ? await suspectsIn(bytes, scene.layout) : []) examples.push({ signs, isTorn: false });
  }
  return examples;
}

/** A chart's panels meet in edges as sharp as a tear's. */
async function chartExamples(): Promise<Example[]> {
  const examples: Example[] = [];
  for (const height of times(CHARTS, index => 120 + 24 * index)) {
    const layout = resolveLayout({ format: 'RG12', width: 1.5 * height, height });
    const bytes = packFrame(layout, sampleChart(layout.width, height));
    for (const { signs } of await suspectsIn(bytes, layout)) examples.push({ signs, isTorn: false });
  }
  return examples;
}

/** Gauss-Jordan elimination of rows that end in their right-hand sides. The matrix is positive definite. */
function solved(rows: number[][]): number[] {
  for (const [index, pivot] of rows.entries()) {
    for (const row of rows.filter(other => other !== pivot)) {
      const factor = row[index] / pivot[index];
      pivot.forEach((value, at) => (row[at] -= factor * value));
    }
  }
  return rows.map((row, index) => row[rows.length] / row[index]);
}

/** By Newton's method. */
function fitted(examples: Example[]): number[] {
  let weights = examples[0].signs.map(() => 0);
  for (let step = 0; step < 30; step++) {
    const rows = weights.map((weight, i) => [...weights.map((_, j) => (i === j ? RIDGE : 0)), -RIDGE * weight]);
    for (const { signs, isTorn } of examples) {
      const chance = chanceOf(signs.reduce((sum, sign, at) => sum + sign * weights[at], 0));
      const cost = isTorn ? 1 : ALARM_COST;
      rows.forEach((row, i) => {
        signs.forEach((sign, j) => (row[j] += cost * chance * (1 - chance) * signs[i] * sign));
        row[signs.length] += cost * (Number(isTorn) - chance) * signs[i];
      });
    }
    weights = solved(rows).map((change, at) => weights[at] + 0.8 * change);
  }
  return weights;
}

export async function reportTearWeights(parts: Part[]): Promise<void> {
  const examples = await chartExamples();
  let seed = 1_000_000;
  for (const part of parts)
    for (const scene of await scenesOf(part))
      for (let round = 0; round < ROUNDS; round++) examples.push(...(await examplesOf(scene, seed++)));
  const torn = examples.filter(({ isTorn }) => isTorn).length;
  console.log(`Weights from ${torn} tears and ${examples.length - torn} other breaks`);
  fitted(examples).forEach((weight, at) => console.log(`  ${WEIGHTS[at]?.[0] ?? 'prior'} ${weight.toFixed(2)}`));
}
