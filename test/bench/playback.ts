import fs from 'node:fs';
import path from 'node:path';
import { packFrame } from '../../src/decode/pack';
import { sampleChart } from '../../src/export/sample-chart';
import { resolveLayout } from '../../src/layout/resolve';
import { Viewer } from '../workbench/support/viewer';
import { Workbench } from '../workbench/support/workbench';
import { median, reportLimit } from './report';

const LAYOUT = { format: 'pRCC', width: 1920, height: 1080 };
const FRAMES = 60;
const RATE = 30;
const ROUNDS = 3;
/** Playback takes two seconds to settle on a resolution. */
const SETTLE_MS = 2300;
const PLAY_MS = 3000;
/** The clock and the count of frames differ by a frame or so at each end. */
const RATE_TOLERANCE = 0.97;

/** Runs in the webview. A frame counts if it is the picture in a screen frame. `lagMs` is added to each request. */
const playAndPause = (lagMs: number) => `(async () => {
  const canvas = document.querySelector('rawbuf-picture-view > canvas');
  const { store } = document.querySelector('rawbuf-app');
  const screenFrame = () => new Promise(requestAnimationFrame);
  const sleep = ms => new Promise(done => setTimeout(done, ms));
  const { call } = store.host;
  let [requests, bytes, frames, last] = [0, 0, 0, undefined];
  store.host.call = async (...request) => {
    requests++;
    if (${lagMs}) await sleep(${lagMs});
    const reply = await call(...request);
    for (const plane of reply?.tiles?.flatMap(tile => tile.planes) ?? []) bytes += plane.length;
    return reply;
  };
  store.playback.rate.value = ${RATE};
  store.playback.playing.value = true;
  await sleep(${SETTLE_MS});
  [requests, bytes, last] = [0, 0, store.pane.picture.value];
  const start = performance.now();
  while (performance.now() - start < ${PLAY_MS}) {
    await screenFrame();
    if (last !== (last = store.pane.picture.value)) frames++;
  }
  const played = { rate: (1000 * frames) / (performance.now() - start), requests: requests / frames, bytes: bytes / frames };
  await sleep(0);
  const paused = performance.now();
  store.playback.playing.value = false;
  await new Promise(done =>
    new MutationObserver(() => canvas.ariaBusy === 'false' && scheduler.postTask(done)).observe(canvas, { attributes: true }),
  );
  store.host.call = call;
  return { ...played, sharp: performance.now() - paused };
})()`;

function writeCapture(file: string): void {
  const chart = sampleChart(LAYOUT.width, LAYOUT.height);
  for (let frame = 0; frame < FRAMES; frame++) {
    fs.appendFileSync(file, packFrame(resolveLayout(LAYOUT), chart));
    // The chart moves up by two rows a frame.
    const top = chart.slice(0, 2 * LAYOUT.width);
    chart.copyWithin(0, top.length).set(top, chart.length - top.length);
  }
  fs.utimesSync(file, 1e9, 1e9);
}

export async function benchPlayback() {
  const workbench = await Workbench.open({
    files: { '.rawbuf.json': JSON.stringify({ version: 1, layouts: { '*.raw': LAYOUT } }) },
  });
  try {
    writeCapture(path.join(workbench.folder, 'capture.raw'));
    await workbench.runCommand('Refresh Explorer');
    const viewer = await Viewer.open(workbench, 'capture.raw');
    await viewer.settled();
    for (const [link, lagMs, rounds] of [
      ['', 0, ROUNDS],
      [', 80 ms more for each round trip', 80, 1],
    ]) {
      const runs = [];
      for (let round = 0; round < rounds; round++) runs.push(await viewer.canvas.evaluate(playAndPause(lagMs)));
      const typical = what => median(runs.map(run => run[what]));
      const verdict = typical('rate') >= RATE_TOLERANCE * RATE ? 'met' : 'MISSED';
      console.log(
        `Play 1920x1080 pRCC${link}: ${typical('rate').toFixed(1)} frames a second, target ${RATE}: ${verdict}; ` +
          `${typical('requests').toFixed(2)} requests and ${(typical('bytes') / 1000).toFixed(0)} kB a frame`,
      );
      reportLimit(`Pause to the sharp picture${link}`, typical('sharp'), 'ms', 300);
    }
  } finally {
    await workbench.close();
  }
}
