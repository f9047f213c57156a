import { expect } from 'vitest';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const LAYOUT = { format: 'Y12 ', width: 960, height: 540 };
const FRAMES = 12;
const PIXELS = LAYOUT.width * LAYOUT.height;
/** The left half is white in frame 0 only, so each frame has automatic levels of its own. */
const rightOf = frame => 200 * (frame + 1);
const leftOf = frame => (frame === 0 ? 3000 : 100);

/** In the page: `until` samples each screen frame, after it is painted, until `isEnough` says so. */
const WATCH = `{
  const canvas = document.querySelector('rawbuf-picture-view > canvas');
  const { store } = document.querySelector('rawbuf-app');
  const { call } = store.host;
  const link = (window.link = { methods: [], lagMs: 0 });
  store.host.call = async (method, ...rest) => {
    link.methods.push(method);
    if (link.lagMs) await new Promise(done => setTimeout(done, link.lagMs));
    return call(method, ...rest);
  };
  const text = selector => document.querySelector(selector)?.textContent;
  const sample = () => ({
    frame: store.pane.picture.value.info.index,
    isDraft: !!store.pane.picture.value.isDraft,
    grey: canvas.getContext('2d').getImageData(0.75 * canvas.width, canvas.height / 2, 1, 1).data[0],
    value: Number(text('.tooltip .value')),
    offset: Number(text('.tooltip .offset')),
  });
  // A resize is observed after the animation frames of a screen frame, with no task in between.
  const probe = document.body.appendChild(document.createElement('div'));
  window.until = isEnough => new Promise(done => {
    const seen = [];
    const observer = new ResizeObserver(() => {
      seen.push(sample());
      if (isEnough(seen)) observer.disconnect(), done(seen);
      else requestAnimationFrame(() => (probe.style.width = (seen.length % 2) + 1 + 'px'));
    });
    Object.assign(probe.style, { position: 'fixed', width: '3px', height: '1px' });
    observer.observe(probe);
  });
}`;

test('playback and scrubbing send drafts with a steady tone and a true tooltip, and end sharp', async ({
  openWorkbench,
}) => {
  const samples = new Uint16Array(FRAMES * PIXELS).map((_, at) =>
    (at % LAYOUT.width < LAYOUT.width / 2 ? leftOf : rightOf)(Math.floor(at / PIXELS)),
  );
  const rules = JSON.stringify({ version: 1, layouts: { '*.raw': LAYOUT } });
  const workbench = await openWorkbench({
    files: { 'video.raw': new Uint8Array(samples.buffer), '.rawbuf.json': rules },
  });
  const viewer = await Viewer.open(workbench, 'video.raw');
  const inPage = code => viewer.canvas.evaluate(code);
  await viewer.settled();
  const { x, y } = await viewer.hover(0.75, 0.5);
  const expectTrue = ({ frame, value, offset }) =>
    expect([value, offset]).toEqual([rightOf(frame), 2 * (frame * PIXELS + y * LAYOUT.width + x)]);
  await inPage(WATCH);

  await viewer.canvas.press('Space');
  await inPage(`until(seen => seen.at(-1).isDraft).then(() => (link.methods = []))`);
  const played = await inPage(`until(seen => new Set(seen.map(({ frame }) => frame)).size >= 8)`);
  // The watch of the rules begins a moment after the file opens, whether it plays or not.
  const ofFrames = (await inPage('link.methods')).filter(method => method !== 'rule');
  expect(new Set(ofFrames)).toEqual(new Set(['draft']));
  played.forEach(expectTrue);
  // Under one tone, each frame has one grey, and a later frame a lighter one.
  const greys = [...new Set(played.sort((a, b) => a.frame - b.frame).map(({ grey }) => grey))];
  expect(greys).toHaveLength(8);
  expect(greys).toEqual(greys.toSorted((a, b) => a - b));

  // No pipeline is as long as this link.
  await inPage('link.lagMs = 600');
  await viewer.field('rate').selectOption('60');
  await expect.poll(() => viewer.view.locator('.rate .dropping').getAttribute('title')).toMatch(/dropped.* of 60 /);
  await inPage('link.lagMs = 0');
  await viewer.canvas.press('Space');
  await inPage(`until(seen => !seen.at(-1).isDraft)`);
  await viewer.settled();
  const frame = Number(await viewer.field('frame').inputValue());
  expect((await viewer.tooltip()).values).toEqual([rightOf(frame)]);
  expect(await viewer.view.locator('.dropping').count()).toBe(0);
  await expect.poll(() => inPage('link.methods')).toContain('findings');

  const scrubbed = await inPage(`{
    const slider = document.querySelector('rawbuf-timeline input');
    const moveTo = frame => ((slider.value = frame), slider.dispatchEvent(new Event('input')));
    let moves = 0;
    const drag = setInterval(() => moveTo(moves++ % ${FRAMES}), 10);
    until(seen => seen.filter(({ isDraft }) => isDraft).length > 5).finally(() => (clearInterval(drag), moveTo(7)));
  }`);
  scrubbed.filter(({ isDraft }) => isDraft).forEach(expectTrue);
  await viewer.settled();
  expect(await inPage(`until(() => true)`)).toMatchObject([{ frame: 7, isDraft: false, value: rightOf(7) }]);
});
