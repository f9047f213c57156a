import { expect } from 'vitest';
import { dump12, scatter } from '../support/reference';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const valueAt = (x, y) => 2000 + scatter(x, y, 2000);
const { bytes, layout } = dump12('mipi', 64, 64, valueAt);

test('the form is filled from the keyboard, by a search in plain words', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files: { 'dump.raw': bytes } });
  const viewer = await Viewer.open(workbench, 'dump.raw');
  await viewer.field('format').click();
  await workbench.page.keyboard.type('12 mipi grbg\n64\n64\n');
  expect(await viewer.field('format').inputValue()).toBe('pgCC');
  await expect.poll(() => viewer.view.locator('.fit').innerText()).toContain('6,144 bytes, exactly');
});

test('bad input gets a message that names the cause', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files: { 'dump.raw': bytes, 'empty.raw': '' } });
  const viewer = await Viewer.open(workbench, 'dump.raw', layout);
  for (const [change, cause] of [
    [{ format: 'prcc' }, /Unknown format 'prcc'.*Nearest: pRCC/],
    [{ format: '<b>x</b>' }, /Unknown format '<b>x<\/b>'/],
    [{ stride: 95 }, /below the row length/],
    [{ width: 65_537 }, /limit of 65,536/],
    [{ offset: 9999 }, /past the end/],
  ]) {
    await viewer.fill({ ...layout, ...change });
    await expect.poll(() => viewer.notice()).toMatch(cause);
  }
  await viewer.fill(layout);
  const { x, y, values } = await viewer.hover(0.5, 0.5);
  expect(values).toEqual([valueAt(x, y)]);

  const empty = await Viewer.open(workbench, 'empty.raw');
  await expect.poll(() => empty.notice()).toContain('The file is empty');
});

test('a short file shows its rows and marks the rest as missing', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files: { 'short.raw': bytes.slice(0, 96 * 32 + 10) } });
  const viewer = await Viewer.open(workbench, 'short.raw', layout);
  expect(await viewer.notice()).toContain('3,062 bytes short, with 32 of 64 rows');
  const present = await viewer.hover(0.5, 0.3);
  expect(present.values).toEqual([valueAt(present.x, present.y)]);
  expect((await viewer.hover(0.5, 0.7)).text).toContain('missing');
  const [red, green, blue] = await viewer.colourAt(0.5, 0.7);
  expect(green > 0 && red > green && blue > red).toBe(true);
});

test('two editors hold different layouts, and all is remembered across a reload', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files: { 'dump.raw': bytes } });
  await Viewer.open(workbench, 'dump.raw', layout);
  await workbench.runCommand('View: Split Editor Right');
  const viewerIn = async group => new Viewer(workbench, await workbench.webview(group));
  const right = await viewerIn(1);
  await expect.poll(() => right.field('format').inputValue()).toBe('pRCC');
  await right.fill({ format: 'MBRC' });

  await workbench.reload();
  for (const [group, mapping] of ['7:0 → 11:4 .* 3:0 → 3:0', '7:0 → 7:0 .* 3:0 → 11:8'].entries()) {
    const viewer = await viewerIn(group);
    await viewer.goTo(0, 0);
    expect((await viewer.tooltip()).text).toMatch(new RegExp(mapping));
  }
  await workbench.runCommand('View: Close All Editor Groups');
  const reopened = await Viewer.open(workbench, 'dump.raw');
  await expect.poll(() => reopened.field('format').inputValue()).toBe('MBRC');
});
