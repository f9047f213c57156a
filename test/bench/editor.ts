import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { projectRoot } from '../../scripts/support/paths';
import { Viewer } from '../workbench/support/viewer';
import { Workbench } from '../workbench/support/workbench';
import { median, percentile, reportLimit, reportRatio } from './report';

const ROUNDS = 11;
/** Longer than the worker lingers after the last tab has closed. The browser cools too, so the peer waits as long. */
const COLD_MS = 6000;
const ACTIVATION_ROUNDS = 5;
/** A window goes on starting for a while after its extensions have loaded. */
const START_UP_MS = 4000;
const SCREEN_FRAME_MS = 1000 / 60;

/** Runs in every frame. It notes the click, and the end of the screen frame that draws each kind of picture. */
const STOPWATCH = `
  const now = () => performance.timeOrigin + performance.now();
  const times = (window.times = {});
  addEventListener('pointerup', () => (times.click = now()), true);
  const afterFrame = name => scheduler.postTask(() => (times[name] = now()), { priority: 'user-blocking' });
  const note = (name, schedule) => name in times || ((times[name] = 0), schedule(() => afterFrame(name)));
  const look = () => {
    const canvas = document.querySelector('rawbuf-picture-view > canvas');
    const image = document.querySelector('body.image.ready img');
    if (canvas?.dataset.tiles) note('first', requestAnimationFrame);
    // The canvas says this in the frame that draws it.
    if (canvas?.dataset.tiles && canvas.ariaBusy === 'false') note('finished', queueMicrotask);
    if (image?.complete) for (const name of ['first', 'finished']) note(name, requestAnimationFrame);
    if ('finished' in times) observer.disconnect(), clearInterval(poll);
  };
  const observer = new MutationObserver(look);
  // A webview's window outlives its first document.
  const poll = parent !== top && setInterval(() => {
    observer.observe(document, { subtree: true, childList: true, attributes: true });
    look();
  }, 4);`;

async function timeOpening(workbench: Workbench, name: string) {
  await workbench.page.waitForTimeout(name.startsWith('cold') ? COLD_MS : 1200);
  await workbench.explorerItem(name).click();
  // Looking for the webview takes the processor from it, so that waits until the picture is there.
  await workbench.page.waitForTimeout(1300);
  const body = (await workbench.webview()).locator('body');
  const times = await body.evaluate(
    `new Promise(done => setInterval(() => window.times.finished && done(window.times), 50))`,
  );
  const click = await workbench.page.evaluate('window.times.click');
  await workbench.runCommand('View: Close All Editors');
  return { first: times.first - click, finished: times.finished - click };
}

/** Each round opens new links to the files, so that no cache of the browser's or ours knows them. */
async function opening(workbench: Workbench, folder: string) {
  const names = [
    'small.png',
    'frame.png',
    'cold.png',
    'cold.raw',
    'frame.raw',
    'float.raw',
    'quad.raw',
    'huge.raw',
    'video.raw',
  ];
  fs.linkSync(path.join(folder, 'frame.raw'), path.join(folder, 'cold.raw'));
  fs.linkSync(path.join(folder, 'small.png'), path.join(folder, 'cold.png'));
  const runs = Object.fromEntries(names.map(name => [name, []]));
  for (let round = 0; round <= ROUNDS; round++) {
    const linkOf = name => name.replace('.', `${'abcdefghijklmnop'[round]}.`);
    for (const name of names) fs.linkSync(path.join(folder, name), path.join(workbench.folder, linkOf(name)));
    await workbench.runCommand('Refresh Explorer');
    for (const name of names) runs[name].push(await timeOpening(workbench, linkOf(name)));
    for (const name of names) fs.rmSync(path.join(workbench.folder, linkOf(name)));
  }
  const typical = (name, what) => median(runs[name].slice(1).map(run => run[what]));
  const ours = typical('frame.raw', 'first');
  reportRatio('Click to first picture', ours, 'a 64x64 PNG', typical('small.png', 'first'), 1.3);
  for (const [peer, name] of [
    ['a 64x64 PNG after the same wait', 'cold.png'],
    ['a 64x64 PNG without that wait', 'small.png'],
  ])
    reportRatio(
      'Click to first picture, worker stopped',
      typical('cold.raw', 'first'),
      peer,
      typical(name, 'first'),
      1.3,
    );
  reportRatio(
    'Click to the finished picture',
    typical('frame.raw', 'finished'),
    'the frame as a PNG',
    typical('frame.png', 'finished'),
    0.75,
  );
  for (const [name, kind] of [
    ['float.raw', '12 MP float32'],
    ['quad.raw', '50 MP quad Bayer'],
  ]) {
    reportRatio(`Click to first picture, ${kind}`, typical(name, 'first'), '12 MP', ours, 1.5);
    console.log(`Click to the finished picture, ${kind}: ${typical(name, 'finished').toFixed(0)} ms`);
  }
  reportRatio('Click to first picture, 197 MP', typical('huge.raw', 'first'), '12 MP', ours, 1.5);
  reportRatio('Click to first picture, last frame of 20 GB', typical('video.raw', 'first'), '12 MP', ours, 1.5);
}

/** The first file of a window. VS Code's preview is an extension too, and is activated in the same way. */
async function activating(workbench: Workbench, folder: string) {
  const runs = { 'small.png': [], 'frame.raw': [] };
  for (let round = 0; round < ACTIVATION_ROUNDS; round++) {
    for (const [name, times] of Object.entries(runs)) {
      const link = `first-${'abcdefghijklmnop'[round]}-${name}`;
      fs.linkSync(path.join(folder, name), path.join(workbench.folder, link));
      await workbench.reload();
      await workbench.page.waitForTimeout(START_UP_MS);
      times.push((await timeOpening(workbench, link)).first);
      fs.rmSync(path.join(workbench.folder, link));
    }
  }
  const [peer, ours] = Object.values(runs).map(median);
  reportRatio('Click to first picture, with activation', ours, 'a 64x64 PNG, with its own', peer, 1.3);
}

/** These run in the webview. `each` acts, and waits for the result to be in the page. */
const INTERACTIONS = `(async () => {
  const canvas = document.querySelector('rawbuf-picture-view > canvas');
  const { store } = document.querySelector('rawbuf-app');
  const box = canvas.getBoundingClientRect();
  const screenFrame = () => new Promise(requestAnimationFrame);
  const times = async (count, each) => {
    const found = [];
    for (let index = 0; index < count; index++) {
      await screenFrame();
      const start = performance.now();
      await each(index);
      found.push(performance.now() - start);
    }
    return found;
  };
  const point = index => ({ clientX: box.left + box.width * (0.3 + (index % 40) / 100), clientY: box.top + box.height / 2 });
  const hover = index => new Promise(done => {
    const observer = new MutationObserver(() => (observer.disconnect(), done()));
    observer.observe(document.querySelector('rawbuf-tooltip'), { subtree: true, childList: true, characterData: true });
    canvas.dispatchEvent(new PointerEvent('pointermove', point(index)));
  });
  const rest = () => new Promise(done => setTimeout(done, 2500));
  await rest();
  const empty = await times(100, () => store.host.call('nothing', null).catch(() => undefined));
  const idle = await times(100, hover);
  const loading = await times(400, index => {
    if (canvas.ariaBusy === 'false') store.pane.form.edit({ height: String(3040 - 2 * (index + 1)) });
    return store.pane.settled().then(async () => {
      const start = performance.now();
      await hover(index);
      (window.whileLoading ??= []).push(performance.now() - start);
    });
  }).then(() => window.whileLoading);
  canvas.dispatchEvent(new PointerEvent('pointerleave'));
  await rest();
  const rate = async act => {
    const start = performance.now();
    await times(90, act);
    return 90_000 / (performance.now() - start);
  };
  const slider = await rate(index => store.adjust({ gain: 1 + index / 100 }));
  const zoom = await rate(index => canvas.dispatchEvent(new WheelEvent('wheel', { ...point(20), deltaY: -7 })));
  await rest();
  const pan = await rate(() => store.viewport.panBy(-6, -3));
  return { empty, idle, loading, rates: { slider, zoom, pan } };
})()`;

async function interacting(workbench: Workbench, folder: string) {
  fs.linkSync(path.join(folder, 'frame.raw'), path.join(workbench.folder, 'frame.raw'));
  await workbench.runCommand('Refresh Explorer');
  const viewer = await Viewer.open(workbench, 'frame.raw');
  await viewer.settled();
  const { empty, idle, loading, rates } = await viewer.canvas.evaluate(INTERACTIONS);
  const allowed = median(empty) + 2 * SCREEN_FRAME_MS;
  console.log(`An empty message's round trip: ${median(empty).toFixed(1)} ms`);
  reportLimit('Hover to tooltip, 95th percentile', percentile(idle, 0.95), 'ms', allowed);
  reportLimit('Hover to tooltip while tiles load, 95th percentile', percentile(loading, 0.95), 'ms', allowed);
  for (const [name, rate] of Object.entries(rates))
    console.log(`Screen frames a second during ${name}: ${rate.toFixed(0)} of 60`);
}

export async function benchEditor(folder: string) {
  const convert = line =>
    execFileSync(process.execPath, [path.join(projectRoot, 'dist/cli.js'), 'convert', ...line.split(' ')], {
      cwd: folder,
    });
  convert('frame.raw frame.png');
  convert('frame.raw small.png --size 64x64 --stride 6084');
  const workbench = await Workbench.open({
    files: { '.rawbuf.json': fs.readFileSync(path.join(folder, '.rawbuf.json')) },
  });
  try {
    await workbench.page.addInitScript(STOPWATCH);
    await workbench.reload();
    await opening(workbench, folder);
    await activating(workbench, folder);
    await interacting(workbench, folder);
  } finally {
    await workbench.close();
  }
}
