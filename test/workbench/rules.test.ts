import fs from 'node:fs';
import { expect } from 'vitest';
import { SCENE, sceneFrame } from '../support/captures';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const rules = (width: number, black: number) =>
  JSON.stringify({ version: 1, layouts: { '*.raw': { ...SCENE, width, display: { black } } } });

test("a tab follows its rule, also across a reload, which keeps the user's settings and selection", async ({
  openWorkbench,
}) => {
  const workbench = await openWorkbench({ files: { 'a.raw': sceneFrame(0), '.rawbuf.json': rules(128, 10) } });
  const { page, folder } = workbench;
  const control = (viewer: Viewer, label: string) => viewer.view.getByLabel(label, { exact: true });
  const shown = (viewer: Viewer) =>
    Promise.all(
      [viewer.field('width'), control(viewer, 'Black level'), control(viewer, 'Gain')].map(box => box.inputValue()),
    );
  const selected = async (viewer: Viewer) =>
    /\d+×\d+ at \(\d+, \d+\)/.exec(await viewer.view.locator('rawbuf-statistics').innerText())?.[0];

  const viewer = await Viewer.open(workbench, 'a.raw');
  await control(viewer, 'Gain').fill('2');
  await page.keyboard.press('Tab');
  fs.writeFileSync(`${folder}/.rawbuf.json`, rules(64, 20));
  await expect.poll(() => shown(viewer)).toEqual(['64', '20', '2']);

  await viewer.settled();
  await page.mouse.move(...(await viewer.pagePoint(0.45, 0.4)));
  await page.keyboard.down('Shift');
  await page.mouse.down();
  await page.mouse.move(...(await viewer.pagePoint(0.55, 0.6)));
  await page.mouse.up();
  await page.keyboard.up('Shift');
  await expect.poll(() => selected(viewer)).toBeDefined();
  const selection = await selected(viewer);

  await workbench.reload();
  fs.writeFileSync(`${folder}/.rawbuf.json`, rules(128, 30));
  const restored = new Viewer(workbench, await workbench.webview());
  await expect.poll(() => shown(restored)).toEqual(['128', '30', '2']);
  expect(await selected(restored)).toBe(selection);
});
