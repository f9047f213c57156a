import axe from 'axe-core';
import fs from 'node:fs';
import { expect } from 'vitest';
import { faultyFrames, SCENE, sceneFrame } from '../support/captures';
import { numpy } from '../support/python';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const frames = faultyFrames();
const rules = JSON.stringify({ version: 1, layouts: { '*.raw': SCENE } });
const SOUND = "np.delete(np.fromfile('video.raw', 'u1').reshape(40, 96, 128), [17, 30], 0)";

const slider = viewer => viewer.view.locator('rawbuf-timeline input');
const faultButton = (viewer, count) => viewer.button(new RegExp(`^${count} faulty frames?: go to the next`));
const scanned = viewer => slider(viewer).and(viewer.view.locator('[data-busy=false]')).waitFor({ timeout: 60_000 });
const textOf = (viewer, selector) => viewer.view.locator(selector).first().innerText();

test('the timeline leads to the faults, and the noise and the views leave them out', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files: { 'video.raw': Buffer.concat(frames), '.rawbuf.json': rules } });
  const expected = expression => numpy(`float(${expression})`, workbench.folder);
  const viewer = await Viewer.open(workbench, 'video.raw');
  await scanned(viewer);
  await faultButton(viewer, 2).waitFor();
  const visited = [];
  for (const key of ['Shift+Period', 'Shift+Period', 'Shift+Period', 'Shift+Comma']) {
    await viewer.press(key);
    visited.push(await viewer.field('frame').inputValue());
  }
  expect(visited).toEqual(['17', '30', '17', '30']);

  const { width } = await slider(viewer).boundingBox();
  await slider(viewer).click({ position: { x: (width * 17) / 39, y: 16 } });
  await expect.poll(() => viewer.notice()).toContain('Rows 60 to 95');
  const mean = expected("np.fromfile('video.raw', 'u1').reshape(40, -1)[17].mean()");
  expect(await slider(viewer).getAttribute('aria-valuetext')).toBe(
    `Frame 17. Y ${Number(mean.toPrecision(5))}. blank-rows`,
  );
  await slider(viewer).click({ position: { x: (width * 5) / 39, y: 16 } });
  await expect.poll(() => viewer.field('frame').inputValue()).toBe('5');

  const temporal = async () => Number(await textOf(viewer, '.noise tr:nth-child(2) td'));
  await expect.poll(temporal).toBeCloseTo(expected(`${SOUND}.var(0, ddof=1).mean() ** 0.5`), 2);
  expect(await textOf(viewer, 'rawbuf-noise')).toMatch(/over 38 frames[^]*faults: frame 17[^]*noise: frame 30/);

  await viewer.press('v');
  await expect.poll(() => textOf(viewer, '.over-time-caption')).toBe('Mean over 38 frames');
  await viewer.goTo(40, 70);
  await expect
    .poll(async () => Number(await textOf(viewer, '.tooltip .mean')))
    .toBeCloseTo(expected(`${SOUND}[:, 70, 40].mean()`), 2);
  const deviation = expected(`${SOUND}[:, 70, 40].std(ddof=1)`);
  expect(Number(await textOf(viewer, '.tooltip .deviation'))).toBeCloseTo(deviation, 4);
  const offset = 70 * 128 + 40;
  expect(await viewer.tooltip()).toMatchObject({
    values: [frames[5][offset]],
    offsets: [5 * 128 * 96 + offset],
    text: expect.stringContaining('frame 5'),
  });

  await viewer.press('ControlOrMeta+c');
  const [meanText, deviationText] = [expected(`${SOUND}[:, 70, 40].mean()`), deviation].map(figure =>
    Number(figure.toPrecision(6)),
  );
  await expect.poll(() => workbench.readClipboard()).toContain(`Over 38 frames: mean ${meanText}, σ ${deviationText}`);

  const written = await viewer.canvas.evaluateHandle(canvas => {
    const [context, texts] = [canvas.getContext('2d'), []];
    const fillText = context.fillText.bind(context);
    context.fillText = (text, ...place) => texts.push(text) && fillText(text, ...place);
    return texts;
  });
  await viewer.press('v');
  await expect.poll(() => written.jsonValue()).toContain(String(deviationText));
  const white = Number((await textOf(viewer, '.over-time-caption')).match(/white (\S+)/)[1]);
  expect(Math.abs((await viewer.colourAt(0.5, 0.5 - 0.025))[0] - (255 * deviation) / white)).toBeLessThan(2);

  await viewer.canvas.evaluate(`void (function () { ${axe.source} }).call(window)`);
  const { violations } = await viewer.canvas.evaluate(() => window.axe.run(document, { iframes: false }));
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);

  // The timeline follows a file that grows, and one that is written afresh.
  await viewer.press('v');
  fs.appendFileSync(`${workbench.folder}/video.raw`, Buffer.concat([sceneFrame(40), sceneFrame(40)]));
  await faultButton(viewer, 3).waitFor();
  fs.writeFileSync(
    `${workbench.folder}/video.raw`,
    Buffer.concat(Array.from({ length: 44 }, (_, index) => sceneFrame(50 + index))),
  );
  await expect.poll(() => textOf(viewer, '.scan'), { timeout: 60_000 }).toBe('None marked');
});

test('a series has a timeline too, and a long check can be stopped and leaves hovers alone', async ({
  openWorkbench,
}) => {
  const series = Object.fromEntries(frames.slice(26, 33).map((frame, index) => [`shot-00${index}.raw`, frame]));
  const workbench = await openWorkbench({
    files: { ...series, 'long.raw': Buffer.concat(frames), '.rawbuf.json': rules },
  });
  fs.truncateSync(`${workbench.folder}/long.raw`, 100_000 * 128 * 96);
  const viewer = await Viewer.open(workbench, 'shot-001.raw');
  await scanned(viewer);
  await faultButton(viewer, 1).click();
  await expect.poll(() => textOf(viewer, '.member')).toBe('shot-004.raw');
  expect(await textOf(viewer, '.remark')).toContain('equals the one before it');
  await expect.poll(() => textOf(viewer, 'rawbuf-noise')).toMatch(/over 6 frames[^]*temporal/);

  fs.rmSync(`${workbench.folder}/shot-004.raw`);
  await expect.poll(() => viewer.notice()).toContain('is gone');
  await expect.poll(() => slider(viewer).getAttribute('max')).toBe('5');
  await viewer.press('PageDown');
  await expect.poll(() => textOf(viewer, '.member')).toBe('shot-005.raw');
  await expect.poll(() => textOf(viewer, '.scan')).toBe('None marked');

  const long = await Viewer.open(workbench, 'long.raw');
  await expect.poll(() => slider(long).getAttribute('aria-valuetext'), { timeout: 60_000 }).toMatch(/^Frame 0. Y/);
  const { x, y, values } = await long.hover(0.5, 0.5);
  expect([values, await slider(long).getAttribute('data-busy')]).toEqual([[frames[0][128 * y + x]], 'true']);
  await long.button(/^Stop checking the frames/).click();
  await expect.poll(() => textOf(long, 'rawbuf-noise')).toMatch(/stopped after [\d,]+ of 100,000 frames/);
  await long.button(/^Go on checking the frames/).click();
  await long.button(/^Stop checking the frames/).waitFor();
});
