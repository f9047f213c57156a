import { decode } from 'fast-png';
import fs from 'node:fs';
import { expect } from 'vitest';
import { dump12, scatter } from '../support/reference';
import { test } from './support/test';
import { Viewer } from './support/viewer';

async function exportPng({ canvas, workbench }) {
  await canvas.press('x');
  await workbench.pick('PNG');
  await expect.poll(() => workbench.page.locator('.quick-input-box input').inputValue()).toMatch(/\.png$/);
  await workbench.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
}

test('an exported PNG is the picture as displayed', async ({ openWorkbench }) => {
  const { bytes, layout } = dump12('mipi', 300, 300, (x, y) => scatter(x, y, 4096));
  const workbench = await openWorkbench({ files: { 'dump.raw': bytes } });
  const viewer = await Viewer.open(workbench, 'dump.raw', layout);
  await viewer.view.getByLabel('Gain', { exact: true }).fill('0.7');
  await viewer.press('1');
  const shown = await viewer.canvas.evaluate(canvas => {
    const corner = [canvas.width, canvas.height].map(length => Math.round(length / 2 - 150));
    return canvas
      .getContext('2d')
      .getImageData(...corner, 300, 300)
      .data.filter((_, at) => at % 4 < 3)
      .join();
  });
  await exportPng(viewer);
  await workbench.page.locator('.notification-toast', { hasText: 'Saved dump.png' }).waitFor();
  expect(decode(fs.readFileSync(`${workbench.folder}/dump.png`)).data.join() === shown).toBe(true);
});

test('a cancelled export leaves nothing behind', async ({ openWorkbench }) => {
  const name = 'dump_30000x30000_GREY.raw';
  const workbench = await openWorkbench({ files: { [name]: 'x' } });
  fs.truncateSync(`${workbench.folder}/${name}`, 30_000 ** 2);
  const viewer = await Viewer.open(workbench, name);
  await viewer.goTo(1, 1);
  await exportPng(viewer);
  await expect.poll(() => fs.readdirSync(workbench.folder)).toHaveLength(2);
  await workbench.page.locator('.notification-toast', { hasText: 'Exporting' }).getByText('Cancel').click();
  await expect.poll(() => fs.readdirSync(workbench.folder)).toEqual([name]);
});
