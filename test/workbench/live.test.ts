import fs from 'node:fs';
import { expect } from 'vitest';
import { dump12, scatter } from '../support/reference';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const GREY = { format: 'GREY', width: 64, height: 64 };
const frameOf = level => new Uint8Array(64 * 64).fill(level);

test('the picture follows a file that is rewritten, truncated and recreated, keeping its zoom and pin', async ({
  openWorkbench,
}) => {
  const workbench = await openWorkbench({ files: { 'live.raw': frameOf(10) } });
  const file = `${workbench.folder}/live.raw`;
  const viewer = await Viewer.open(workbench, 'live.raw', GREY);
  await viewer.goTo(40, 50);
  const expectShown = async level => {
    await expect.poll(() => viewer.tooltip()).toMatchObject({ x: 40, y: 50, values: [level] });
    await expect.poll(() => viewer.colourAt(0.5, 0.5 - 0.03)).toEqual([level, level, level]);
  };

  await viewer.canvas.evaluate(() => {
    const look = () => {
      window.blinked ||= !document.querySelector('.tooltip');
      requestAnimationFrame(look);
    };
    look();
  });
  fs.writeFileSync(file, frameOf(90));
  await expectShown(90);
  expect(await viewer.canvas.evaluate(() => window.blinked)).toBe(false);
  fs.truncateSync(file, 64 * 10);
  await expect.poll(async () => (await viewer.tooltip()).text).toContain('missing');
  fs.rmSync(file);
  await expect.poll(() => viewer.notice()).toContain('is gone');
  fs.writeFileSync(file, frameOf(200));
  await expectShown(200);
  expect(await viewer.view.locator('.zoom').innerText()).toBe('4800%');
  expect(await workbench.page.locator('.monaco-dialog-box, .notification-toast .codicon-error').count()).toBe(0);
});

test('the newest frame and the newest file can be followed', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files: { 'video.raw': frameOf(1), 'frame-000001.bin': frameOf(1) } });
  const video = await Viewer.open(workbench, 'video.raw', GREY);
  await video.goTo(0, 0);
  await video.press('t');
  fs.appendFileSync(`${workbench.folder}/video.raw`, Buffer.concat([frameOf(2), frameOf(3), frameOf(4).slice(0, 999)]));
  await expect.poll(() => video.tooltip()).toMatchObject({ values: [3], offsets: [2 * 4096] });

  const series = await Viewer.open(workbench, 'frame-000001.bin', GREY);
  await series.goTo(0, 0);
  await series.press('t');
  fs.writeFileSync(`${workbench.folder}/frame-000002.bin`, frameOf(7));
  await expect
    .poll(() => series.tooltip())
    .toMatchObject({ values: [7], text: expect.stringContaining('frame-000002.bin') });
});

test('from a pixel to its bytes, and from a byte to its pixels', async ({ openWorkbench }) => {
  const { bytes, layout, offsetsOf } = dump12('mipi', 64, 64, (x, y) => scatter(x, y, 4096), { padding: 8 });
  const viewer = await Viewer.open(await openWorkbench({ files: { 'dump.raw': bytes } }), 'dump.raw', layout);
  await viewer.goTo(62, 5);
  const byte = offset => viewer.view.locator(`.hex [data-offset="${offset}"]`);
  const [own, shared] = offsetsOf(62, 5);
  const usedBits = offset =>
    byte(offset)
      .locator('i')
      .evaluateAll(bits => bits.map(bit => Number(bit.className === 'used')).join(''));
  await expect.poll(() => usedBits(shared)).toBe('00001111');
  expect([await usedBits(own), parseInt(await byte(own).innerText(), 16)]).toEqual(['11111111', bytes[own]]);
  expect(await byte(shared + 1).getAttribute('class')).toContain('padding');

  await byte(shared).click();
  await expect.poll(() => viewer.tooltip()).toMatchObject({ x: 63, y: 5 });
  await viewer.answer('h', `0x${offsetsOf(21, 40)[0].toString(16)}`);
  await expect.poll(() => viewer.tooltip()).toMatchObject({ x: 21, y: 40 });
});
