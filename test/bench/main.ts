import os from 'node:os';
import { runHostSuite } from '../../scripts/support/host-suite';
import { run, runMain } from '../../scripts/support/run';
import { BENCH_PACKAGES, ensurePackages } from '../../scripts/support/system-packages';
import { makeTempFolder, removeFolder } from '../../scripts/support/temp';
import { benchCapture } from './capture';
import { benchCore } from './core';
import { benchEditor } from './editor';
import { writeCrowd, writeDumps } from './files';
import { benchPlayback } from './playback';
import { benchTimeline } from './timeline';

const PARTS = {
  core: benchCore,
  capture: benchCapture,
  timeline: benchTimeline,
  editor: benchEditor,
  playback: benchPlayback,
  host: folder =>
    runHostSuite(
      'test/bench/host.ts',
      { RAWBUF_BENCH: folder, RAWBUF_CROWD: writeCrowd(folder) },
      /^(Active|Memory|Longest|Before|After)\b/,
    ),
};

// The arguments name the parts to run. Default: all.
runMain(async () => {
  await ensurePackages(BENCH_PACKAGES);
  await run('npm', ['run', '--silent', 'build']);
  console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.version}`);
  const folder = makeTempFolder();
  try {
    const parts = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
    if (parts.some(part => !['capture', 'timeline', 'playback'].includes(part))) writeDumps(folder);
    for (const part of parts) await PARTS[part](folder);
  } finally {
    removeFolder(folder);
  }
});
