import fs from 'node:fs';
import path from 'node:path';
import { makeTempFolder, removeFolder } from '../../scripts/support/temp';
import { levelsOf } from '../../src/analysis/measure/levels';
import { detect } from '../../src/analysis/infer/detect';
import { printTable } from '../../src/cli/terminal';
import { openFrame } from '../../src/decode/frame';
import { pictureBands } from '../../src/export/picture';
import { encodePng } from '../../src/export/png';
import { withFile } from '../../src/host/file-source';
import type { Layout } from '../../src/layout/layout';
import { viewsOf } from '../../src/render/develop';
import { deflate } from '../../src/host/deflate';
import { dumpOf } from './dumps';
import { photoScene } from './scenes';

const ROUNDS = 5;
/** Only this many frames of the long file are written. The rest is sparse. */
const WRITTEN_FRAMES = 6;

function exportPng(file: string, layout: Layout): Promise<number> {
  return withFile(file, async source => {
    const frame = await openFrame(source, layout);
    const look = { view: viewsOf(layout)[0], tone: (await levelsOf(frame)).autoTone };
    let length = 0;
    for await (const chunk of encodePng(
      layout.width,
      layout.height,
      pictureBands(frame, { kind: 'png', look }),
      deflate,
    ))
      length += chunk.length;
    return length;
  });
}

export async function reportDetectionTime(): Promise<void> {
  const { bytes, layout } = dumpOf(photoScene(1), { format: 'pBCC', width: 4056, height: 3040, stride: 6112 });
  const folder = makeTempFolder();
  try {
    const [short, long] = ['short', 'long'].map(name => path.join(folder, name));
    const frames = Math.ceil(1e10 / bytes.length);
    fs.writeFileSync(short, bytes);
    for (let frame = 0; frame < WRITTEN_FRAMES; frame++) fs.appendFileSync(long, bytes);
    fs.truncateSync(long, frames * bytes.length);

    const jobs = [() => withFile(short, detect), () => withFile(long, detect), () => exportPng(short, layout)];
    const times: number[][] = [[], [], []];
    // The jobs take turns, so that other load on the machine falls on all of them.
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, job] of jobs.slice(0, round < 3 ? 3 : 2).entries()) {
        const start = performance.now();
        await job();
        times[index].push(performance.now() - start);
      }
    }
    const [one, many, png] = times.map(list => list.sort((a, b) => a - b)[list.length >> 1]);
    const [found] = (await withFile(long, detect)).candidates;
    console.log();
    printTable([
      ['Time (median)', 'ms', 'Ratio', 'Target'],
      ['Detect, one 12 MP frame', one.toFixed(0), '', ''],
      ['Export that frame to PNG', png.toFixed(0), '', ''],
      ['Detect, 10 GB', many.toFixed(0), `${(many / one).toFixed(2)} of one frame`, 'at most 2'],
      ['', '', `${(many / png).toFixed(2)} of the export`, 'at most 1'],
    ]);
    console.log(`  10 GB read as ${found.layout.width}x${found.layout.height}, ${found.frames} frames of ${frames}`);
  } finally {
    removeFolder(folder);
  }
}
