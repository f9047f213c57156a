// Trains the networks of src/analysis/faults/step/border.ts, and rewrites their weights.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { projectRoot } from '../../scripts/support/paths';
import { run } from '../../scripts/support/run';
import { pythonWith } from '../../scripts/support/system-packages';
import { makeTempFolder, removeFolder } from '../../scripts/support/temp';
import { mainComponent } from '../../src/analysis/faults/patches';
import { readSamples } from '../../src/decode/rows';
import { range } from '../../src/lists';
import { frameOf } from '../support/frames';
import { picturesIn } from './debian-pictures';
import { scenesOf } from './transport';
import type { Healthy } from './transport-faults';

const WEIGHTS = path.join(projectRoot, 'src/analysis/faults/step/border-weights.json');
/** Debian 12's packages, and the pictures in each. */
const PICTURES = {
  'opencv-doc': /\/examples\/(data|text)\/[^/]+\.(jpg|png)$/i,
  'python3-skimage': /\/skimage\/data\/[^/]+$/,
  'mate-backgrounds': /\/nature\/[^/]+$/,
  'plasma-workspace-wallpapers': /\/contents\/images\/[^/]+$/,
};

/** Writes the sum of each cell of the mosaic, as floats. */
async function writeCapture({ layout, frames }: Healthy, file: string) {
  const component = mainComponent(layout);
  const { width: across = 1, height: down = 1 } = layout.mosaic ?? {};
  const [rows, columns] = [Math.floor(component.rows / down), Math.floor(component.columns / across)];
  const sums = new Float32Array(rows * columns);
  const frame = await frameOf(frames[0], layout.spec);
  await readSamples(frame, component, range(0, rows * down), [0, columns * across], (samples, y) =>
    samples.forEach((sample, x) => (sums[Math.floor(y / down) * columns + Math.floor(x / across)] += sample)),
  );
  fs.writeFileSync(file, sums);
  return { path: file, rows, columns };
}

/** It never sees the held-out part. */
export async function trainBorderNetwork(): Promise<void> {
  const python = pythonWith('numpy, PIL, torch');
  if (!python) throw new Error('Training takes Python with numpy, Pillow and PyTorch.');
  const photos: string[] = [];
  for (const [name, pattern] of Object.entries(PICTURES)) photos.push(...(await picturesIn(name, pattern)));
  const folder = makeTempFolder();
  try {
    const captures: object[] = [];
    for (const [index, scene] of (await scenesOf('tuning')).entries())
      captures.push(await writeCapture(scene, path.join(folder, String(index))));
    const input = JSON.stringify({ photos, captures, output: WEIGHTS });
    const script = path.join(projectRoot, 'test/eval/borders/train.py');
    execFileSync(python, ['-B', script], { input, stdio: ['pipe', 'inherit', 'inherit'] });
    await run('npx', ['prettier', '--write', WEIGHTS]);
  } finally {
    removeFolder(folder);
  }
}
