import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { projectRoot } from '../../scripts/support/paths';
import { PEER_PYTHON } from '../../scripts/support/system-packages';
import { packFrame } from '../../src/decode/pack';
import { sampleChart } from '../../src/export/sample-chart';
import { resolveLayout } from '../../src/layout/resolve';
import { scatter } from '../support/reference';
import { median, reportLimit, reportRatio } from './report';

const LAYOUT = { format: 'pRCC', width: 1920, height: 1080 };
/** Not `.raw`: the folder's rules give those files another layout. */
export const CAPTURE_NAME = 'capture_1920x1080_pRCC.bin';
const FRAMES = 300;
/** The capture cycles through this many different frames. */
const DISTINCT = 10;
const ROUNDS = 7;
const OURS = [process.execPath, path.join(projectRoot, 'dist/cli.js'), 'inspect', '--all-frames', '--json'];
const NUMPY = [PEER_PYTHON, path.join(projectRoot, 'test/bench/means.py')];
const MEASURE = `import json, resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=open('out.json', 'w'), env={})
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps(dict(ms=1000 * (time.perf_counter() - start), cpuMs=1000 * (used.ru_utime + used.ru_stime), megabytes=used.ru_maxrss / 1024)))`;

export function distinctFrames(): Uint8Array[] {
  const chart = sampleChart(LAYOUT.width, LAYOUT.height);
  return Array.from({ length: DISTINCT }, (_, frame) =>
    packFrame(
      resolveLayout(LAYOUT),
      chart.map((value, at) => Math.min(4095, value + scatter(at, frame, 17) - 8)),
    ),
  );
}

/** Needs 9.4 GB of disk while it runs. */
export function benchCapture(folder: string): void {
  const file = path.join(folder, CAPTURE_NAME);
  const frames = distinctFrames();
  const append = (count: number) => {
    for (let frame = 0; frame < count; frame++) fs.appendFileSync(file, frames[frame % DISTINCT]);
    // Flushed now, or the write-back would share the cores with what is timed.
    const descriptor = fs.openSync(file, 'r+');
    fs.fsyncSync(descriptor);
    fs.closeSync(descriptor);
  };
  const measure = (command: string[]) => {
    const used = JSON.parse(
      execFileSync(PEER_PYTHON, ['-c', MEASURE, ...command, CAPTURE_NAME], { cwd: folder, encoding: 'utf8' }),
    );
    return { ...used, output: JSON.parse(fs.readFileSync(path.join(folder, 'out.json'), 'utf8')) };
  };
  const middle = (runs, figure: string) => median(runs.map(run => run[figure]));

  append(FRAMES);
  const [ours, peer] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(measure(OURS));
    peer.push(measure(NUMPY));
  }
  const { timeline, noiseFrames } = ours[0].output;
  const agrees = peer[0].output.every((means, frame) =>
    Object.values(timeline[frame].means).every((mean, channel) => Math.abs(mean - means[channel]) < 1e-6),
  );
  if (!agrees || noiseFrames !== FRAMES)
    throw new Error("The means are not numpy's, or the noise is not of every frame.");
  const job = `rawbuf inspect --all-frames, ${FRAMES} frames`;
  reportRatio(job, middle(ours, 'ms'), "numpy's means", middle(peer, 'ms'), 2);
  reportRatio('The same in processor time', middle(ours, 'cpuMs'), 'numpy', middle(peer, 'cpuMs'), 2);

  const { bavail, bsize } = fs.statfsSync(folder);
  if (bavail * bsize < 11 * FRAMES * frames[0].length)
    console.log('Ten times the frames: not measured, for lack of disk');
  else {
    append(9 * FRAMES);
    // The short capture was timed from the page cache. A first run puts the long one there too.
    measure(OURS);
    const long = measure(OURS);
    reportRatio('Ten times the frames', long.ms, `${FRAMES} frames`, middle(ours, 'ms'), 11);
    reportRatio('The same in processor time', long.cpuMs, `${FRAMES} frames`, middle(ours, 'cpuMs'), 11);
    const peak = middle(ours, 'megabytes');
    reportLimit(`Its peak memory, against ${peak.toFixed(0)} MB`, long.megabytes, 'MB', 1.2 * peak);
  }
  fs.rmSync(file);
}
