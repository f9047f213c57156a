import { expect, onTestFinished } from 'vitest';
import { sampleChart } from '../../src/export/sample-chart';
import { faultyFrames, SCENE } from '../support/captures';
import { dump12 } from '../support/reference';
import { seriousViolations } from './support/axe';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const [WIDTH, HEIGHT] = [1000, 562];
const chart = sampleChart(WIDTH, HEIGHT);
const frame = dump12('mipi', WIDTH, HEIGHT, (x, y) => chart[y * WIDTH + x], { padding: 36 }).bytes;
const video = Buffer.concat(faultyFrames());
const files = {
  'capture-1.bin': frame,
  'capture-2.bin': frame,
  'video-1.raw': video,
  'video-2.raw': video,
  '.rawbuf.json': JSON.stringify({ version: 1, layouts: { '*.raw': SCENE } }),
};

async function expectRoom(viewer: Viewer, state: string) {
  await viewer.settled();
  expect(await viewer.canvasShare(), state).toBeGreaterThanOrEqual(0.6);
  // In one step, since a notice may be replaced at any time.
  const heights = await viewer.view
    .locator('.notice')
    .evaluateAll(lines => lines.map(line => line.getBoundingClientRect().height));
  for (const height of heights) expect(height, state).toBeLessThan(30);
}

/** The parts of the guesses that overflow their boxes or the editor. */
function cutOff(viewer: Viewer) {
  return viewer.view
    .locator('.guesses, .guess, .guess > span')
    .evaluateAll(parts =>
      parts
        .filter(
          part =>
            part.scrollWidth > part.clientWidth ||
            part.scrollHeight > part.clientHeight ||
            part.getBoundingClientRect().right > innerWidth,
        )
        .map(part => part.textContent),
    );
}

/** The controls of the steppers that lie over another, while frames are being dropped. */
function overlapping(viewer: Viewer) {
  return viewer.view.locator('rawbuf-stepper').evaluate(async stepper => {
    const { shownRate } = stepper.store.playback;
    shownRate.value = 12;
    await stepper.updateComplete;
    const parts = [...stepper.querySelectorAll('button, label, select, .dropping, rawbuf-timeline, .scrubber > input')];
    const boxes = parts.map(part => part.getBoundingClientRect());
    shownRate.value = undefined;
    const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    return parts.filter((_, at) => boxes.some(box => meet(box, boxes[at]))).map(part => part.textContent.trim());
  });
}

/** The width of the shortest slider, and of the bar that it is in. */
function sliderWidths(viewer: Viewer) {
  return viewer.view.locator('rawbuf-stepper').evaluate(bar => ({
    slider: Math.min(...[...bar.querySelectorAll('[type=range]')].map(slider => slider.clientWidth)),
    bar: bar.clientWidth,
  }));
}

/** The panel takes in the guesses and the steppers, which must stay whole. */
async function expectRoomWithPanel(viewer: Viewer, state: string) {
  await viewer.press('p');
  await viewer.view.locator('aside .guess').first().waitFor();
  await viewer.view.locator('aside .stepper').first().waitFor();
  await expectRoom(viewer, state);
  expect(await cutOff(viewer)).toEqual([]);
  expect(await overlapping(viewer)).toEqual([]);
  expect(await seriousViolations(viewer)).toEqual([]);
}

test('in half of a 1280x720 window, the canvas has 60% of its editor', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files });
  const { page } = workbench;
  const usual = page.viewportSize();
  onTestFinished(async () => void (page.isClosed() || (await page.setViewportSize(usual))));
  await page.setViewportSize({ width: 1280, height: 720 });
  await workbench.runCommand('View: New Editor Group to the Right');

  const viewer = await Viewer.open(workbench, 'capture-1.bin');
  await viewer.view.locator('.guess').first().waitFor();
  await viewer.view.locator('rawbuf-timeline').waitFor();
  expect(await viewer.canvas.evaluate(() => innerWidth)).toBeLessThan(640);
  await expectRoom(viewer, 'a guess');
  expect(await viewer.view.locator('.scan').innerText()).toBe('Accept to check');
  expect(await cutOff(viewer)).toEqual([]);

  const place = await viewer.canvas.boundingBox();
  await viewer.button('Details').click();
  await viewer.view.locator('.evidence', { hasText: 'almost certainly right' }).waitFor();
  expect(await viewer.canvas.boundingBox()).toEqual(place);
  expect(await seriousViolations(viewer)).toEqual([]);
  await page.keyboard.press('Escape');
  await viewer.view.locator('.evidence').first().waitFor({ state: 'detached' });

  await viewer.button('Accept (Enter)').click();
  await viewer.fill({ format: 'MBRC' });
  await viewer.view.locator('[data-finding=wrong-packing]').waitFor();
  await expectRoom(viewer, 'findings');
  await viewer.press('l');
  await viewer.view.locator('aside [name=format]:focus').waitFor();
  await expectRoom(viewer, 'the panel');

  await workbench.runCommand('Rawbuf: Compare Layouts');
  await page.locator('.tab.active', { hasText: 'Compare' }).waitFor();
  const layouts = new Viewer(workbench, await workbench.webview(1));
  const formatOf = side => layouts.view.getByRole('form', { name: `Layout of ${side}` }).getByLabel('Format');
  await expect.poll(() => formatOf('B').inputValue()).toBe('pRCC');
  expect(await formatOf('A').inputValue()).toBe('MBRC');
  await layouts.view.getByText('pixels differ').waitFor();
  await expectRoom(layouts, 'two layouts');
  expect(await seriousViolations(layouts)).toEqual([]);

  const series = await Viewer.open(workbench, 'video-1.raw');
  await series.button(/^2 faulty frames/).click();
  await series.view.locator('[data-finding]').waitFor();
  await series.view.locator('.member').waitFor();
  await expectRoom(series, 'frames and files');
  expect(await overlapping(series)).toEqual([]);
  await series.press('Shift+R');
  await series.view.getByText('Turned 90° right').waitFor();

  await workbench.runCommand('Rawbuf: Compare Raw Buffers');
  await workbench.pick('video-2.raw');
  await page.locator('.tab.active', { hasText: '↔' }).waitFor();
  const captures = new Viewer(workbench, await workbench.webview(1));
  await captures.view.getByText('pixels differ').waitFor();
  await captures.view.locator('.member').last().waitFor();
  await captures.view.getByText('Turned 90° right').first().waitFor();
  await expectRoom(captures, 'two captures with frames and files');
  expect(await overlapping(captures)).toEqual([]);
  expect((await sliderWidths(captures)).slider).toBeGreaterThanOrEqual(60);
  await captures.press('d');
  await captures.view.locator('.guess').first().waitFor();
  await expectRoom(captures, 'the same with a guess');
  await expectRoomWithPanel(captures, 'the same with the panel');
});

test('split top and bottom in a 1280x720 window, the canvas has 60% of its editor', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files });
  const { page } = workbench;
  const usual = page.viewportSize();
  onTestFinished(async () => void (page.isClosed() || (await page.setViewportSize(usual))));
  await page.setViewportSize({ width: 1280, height: 720 });
  await workbench.runCommand('View: New Editor Group Below');
  const viewer = await Viewer.open(workbench, 'capture-1.bin');
  await viewer.view.locator('.guess').first().waitFor();
  await viewer.view.locator('rawbuf-timeline').waitFor();
  await expectRoom(viewer, 'a guess and a timeline');
  expect(await cutOff(viewer)).toEqual([]);
  await viewer.press('l');
  await viewer.view.locator('aside [name=format]:focus').waitFor();
  await expectRoom(viewer, 'the same with the panel');
  await viewer.button('Accept (Enter)').click();

  const series = await Viewer.open(workbench, 'video-1.raw');
  await series.button(/^2 faulty frames/).click();
  await series.view.locator('.member').waitFor();
  await expectRoom(series, 'frames and files');
  expect(await overlapping(series)).toEqual([]);

  await workbench.runCommand('Rawbuf: Compare Raw Buffers');
  await workbench.pick('video-2.raw');
  await page.locator('.tab.active', { hasText: '↔' }).waitFor();
  const captures = new Viewer(workbench, await workbench.webview(1));
  await captures.view.getByText('pixels differ').waitFor();
  await expect.poll(() => captures.view.locator('.stepper').count()).toBe(2);
  await expectRoom(captures, 'two captures with frames and files');
  expect(await overlapping(captures)).toEqual([]);
  await captures.press('d');
  await captures.view.locator('.guess').first().waitFor();
  await expectRoom(captures, 'the same with a guess');
  await expectRoomWithPanel(captures, 'the same with the panel');
  await captures.button('Next frame').click();
  await expect.poll(() => captures.view.getByLabel('B: Frame').inputValue()).toBe('1');
  await captures.button(/^Hide the panel/).click();
  await captures.view.getByRole('form', { name: 'Layout of B' }).waitFor();
});

test('beside the panel in a 1440x900 window, the sliders have most of their bar', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files: { 'video.raw': video, '.rawbuf.json': files['.rawbuf.json'] } });
  const { page } = workbench;
  const usual = page.viewportSize();
  onTestFinished(async () => void (page.isClosed() || (await page.setViewportSize(usual))));
  await page.setViewportSize({ width: 1440, height: 900 });
  const viewer = await Viewer.open(workbench, 'video.raw');
  await viewer.button(/^2 faulty frames/).waitFor();
  const timeline = await sliderWidths(viewer);
  expect(timeline.slider / timeline.bar).toBeGreaterThan(0.9);
  expect(await overlapping(viewer)).toEqual([]);

  await workbench.runCommand('Rawbuf: Compare Raw Buffers');
  await workbench.pick('The next frame of this file');
  await page.locator('.tab.active', { hasText: /Compare|↔/ }).waitFor();
  const frames = new Viewer(workbench, await workbench.webview());
  await frames.view.getByLabel('B: Frame').waitFor();
  const pair = await sliderWidths(frames);
  expect((2 * pair.slider) / pair.bar).toBeGreaterThan(0.5);
  const [a, b] = await Promise.all(['A', 'B'].map(side => frames.view.getByLabel(`${side}: Scrub`).boundingBox()));
  expect(a.y).toBe(b.y);
  expect(await overlapping(frames)).toEqual([]);
});
