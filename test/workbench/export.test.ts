import { decode } from 'fast-png';
import fs from 'node:fs';
import { expect } from 'vitest';
import { dump12, scatter } from '../support/reference';
import { test } from './support/test';
import { Viewer } from './support/viewer';

async function exportPng({ canvas, workbench }, description = 'PNG') {
  await canvas.press('x');
  await workbench.pick(description);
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

test('an export pauses playback, and names the frame that it holds', async ({ openWorkbench }) => {
  const frames = Array.from({ length: 50 }, (_, index) => new Uint8Array(64 * 64).fill(100 + index));
  const workbench = await openWorkbench({ files: { 'video_64x64_GREY.raw': Buffer.concat(frames) } });
  const viewer = await Viewer.open(workbench, 'video_64x64_GREY.raw');
  await viewer.button('Play').click();
  await expect.poll(() => viewer.field('frame').inputValue()).not.toBe('0');
  await viewer.canvas.press('x');
  await viewer.button('Play').waitFor();
  const frame = Number(await viewer.field('frame').inputValue());
  await workbench.pick(`for numpy · frame ${frame}`);
  const name = `video_64x64_GREY_frame${frame}.npy`;
  await expect.poll(() => workbench.page.locator('.quick-input-box input').inputValue()).toContain(name);
  await workbench.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await workbench.page.locator('.notification-toast', { hasText: `Saved ${name}: frame ${frame}.` }).waitFor();
  const npy = fs.readFileSync(`${workbench.folder}/${name}`);
  expect(npy.readUInt16LE(npy.length - 2)).toBe(100 + frame);
});

test('a comparison exports and copies its difference, or says that it is one side', async ({ openWorkbench }) => {
  const [a, b] = [0, 1].map(() => Uint8Array.from({ length: 64 * 64 }, (_, at) => 64 + (at % 64)));
  const changed = [64 * 5 + 9, 64 * 40 + 33];
  for (const at of changed) b[at]++;
  const workbench = await openWorkbench({ files: { 'a_64x64_GREY.raw': a, 'b_64x64_GREY.raw': b } });
  await (await Viewer.open(workbench, 'a_64x64_GREY.raw')).settled();
  await workbench.runCommand('Rawbuf: Compare Raw Buffers');
  await workbench.pick('b_64x64_GREY.raw');
  await workbench.page.locator('.tab.active', { hasText: '↔' }).waitFor();
  const viewer = new Viewer(workbench, await workbench.webview());
  const copy = async (remark: string) => {
    await workbench.runCommand('Rawbuf: Copy Picture');
    await viewer.view.getByText(`Copied the picture: ${remark}.`).waitFor();
  };
  await viewer.press('a', 'w');
  await copy('side B alone');

  await viewer.press('w', 'w');
  await copy('the difference of A and B');
  await exportPng(viewer, 'the difference of A and B');
  await workbench.page.locator('.notification-toast', { hasText: 'Saved a_64x64_GREY_difference.png' }).waitFor();
  const { data } = decode(fs.readFileSync(`${workbench.folder}/a_64x64_GREY_difference.png`));
  expect([...a.keys()].filter(at => data[3 * at] === 255 && data[3 * at + 2] === 0)).toEqual(changed);
});
