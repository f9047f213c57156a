import { expect } from 'vitest';
import { sampleChart } from '../../src/export/sample-chart';
import { dump12, scatter } from '../support/reference';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const [WIDTH, HEIGHT] = [1000, 562];
const chart = sampleChart(WIDTH, HEIGHT);
const valueAt = (x, y) => chart[y * WIDTH + x];
const padded = dump12('mipi', WIDTH, HEIGHT, valueAt, { padding: 36 });

async function expectTruePixel(viewer) {
  await viewer.settled();
  const { x, y, ...shown } = await viewer.hover(0.6, 0.6);
  expect(shown).toMatchObject({ values: [valueAt(x, y)], offsets: padded.offsetsOf(x, y) });
}

test('an unnamed, padded dump opens with one key', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({
    files: { 'capture.bin': padded.bytes, 'notes.bin': 'plain words\n'.repeat(9000) },
  });
  const viewer = await Viewer.open(workbench, 'capture.bin');
  await workbench.explorerItem('capture.bin').dblclick();
  await viewer.view.locator('.guess').first().waitFor();
  // A search that is taken back chooses no format.
  await viewer.field('format').fill('12 mipi');
  await viewer.field('format').fill('');
  await workbench.page.keyboard.press('Enter');
  await expect.poll(() => viewer.field('stride').inputValue()).toBe('1536');
  expect([await viewer.field('width').inputValue(), await viewer.field('height').inputValue()]).toEqual([
    '1000',
    '562',
  ]);
  await expectTruePixel(viewer);

  const notes = await Viewer.open(workbench, 'notes.bin');
  await notes.view.getByText('This does not look like a raw frame').waitFor();
  await notes.button('Open with another editor…').click();
  await workbench.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Text Editor' }).click();
  await workbench.page.locator('.view-line', { hasText: 'plain words' }).first().waitFor();
});

test('a guess and its twin share a card, whose button swaps red and blue', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files: { 'capture.bin': padded.bytes } });
  const viewer = await Viewer.open(workbench, 'capture.bin');
  const card = viewer.view.locator('.guess').first();
  await card.getByText('almost certainly right').waitFor();
  expect(await viewer.view.locator('.guess', { hasText: 'pBCC 1000×562, stride 1536' }).count()).toBe(0);

  // A double click swaps twice, and accepts nothing.
  await viewer.button('Swap red and blue').dblclick();
  await card.getByText('pRCC').waitFor();
  await viewer.button('Swap red and blue').click();
  await card.getByText('almost certainly exchanged').waitFor();
  await workbench.page.keyboard.press('Enter');
  await expect.poll(() => viewer.field('format').inputValue()).toBe('pBCC');
});

test("a finding's fix repairs the picture", async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files: { 'capture.bin': padded.bytes } });
  const viewer = await Viewer.open(workbench, 'capture.bin', { ...padded.layout, format: 'MBRC' });
  await viewer.view.locator('[data-finding=wrong-packing] button:not(.secondary, .flat)').click();
  await expect.poll(() => viewer.field('format').inputValue()).toBe('pRCC');
  await expectTruePixel(viewer);
});

test('a mosaic opened as grey has a fix, and a tiled buffer has none', async ({ openWorkbench }) => {
  const [width, height, tile] = [448, 320, 32];
  const scene = sampleChart(2 * width, 2 * height);
  // The chart's greens in tiles, then neutral chroma. The length would also fit a stride of 512.
  const tiled = new Uint8Array(512 * height * 1.5).fill(128);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const index = Math.floor(y / tile) * (width / tile) + Math.floor(x / tile);
      tiled[(index * tile + (y % tile)) * tile + (x % tile)] = scene[4 * y * width + 2 * x + 1] >> 4;
    }
  }
  const workbench = await openWorkbench({ files: { 'mosaic.bin': padded.bytes, 'tiled.bin': tiled } });

  const mosaic = await Viewer.open(workbench, 'mosaic.bin', { ...padded.layout, format: 'Y12P' });
  await mosaic.view.locator('[data-finding=wrong-cfa]').getByRole('button', { name: 'Use RGGB' }).click();
  await expect.poll(() => mosaic.field('format').inputValue()).toBe('pRCC');
  await expectTruePixel(mosaic);

  const foreign = await Viewer.open(workbench, 'tiled.bin', { format: 'NV12', width, height });
  await foreign.view.locator('[data-finding=unexplained]').waitFor();
  expect(await foreign.view.locator('rawbuf-notice-line button:not(.unfold)').count()).toBe(0);
});

test('statistics follow a dragged rectangle, and overlays show bits and clipping', async ({ openWorkbench }) => {
  const levels = (x, y) => (x < 32 ? 0x800 + scatter(x, y, 256) : y < 32 ? 4095 : 100);
  const { bytes, layout } = dump12('le16', 64, 64, levels);
  const workbench = await openWorkbench({ files: { 'dump.raw': bytes } });
  const viewer = await Viewer.open(workbench, 'dump.raw', layout);
  const row = label => viewer.view.locator('.summary tr', { hasText: label }).locator('td').allInnerTexts();
  await expect.poll(() => row('clip %')).toEqual(Array(4).fill('25.00'));

  const { mouse, keyboard } = workbench.page;
  await viewer.canvas.focus();
  await mouse.move(...(await viewer.pagePoint(0.6, 0.6)));
  await keyboard.down('Shift');
  await mouse.down();
  await mouse.move(...(await viewer.pagePoint(0.8, 0.8)), { steps: 2 });
  await mouse.up();
  await keyboard.up('Shift');
  await expect.poll(() => row('mean')).toEqual(Array(4).fill('100.00'));

  await viewer.press('o');
  expect(await viewer.colourAt(0.7, 0.3)).toEqual([255, 0, 48]);
  await viewer.press('b');
  await expect
    .poll(async () => [await viewer.colourAt(0.3, 0.3), await viewer.colourAt(0.7, 0.7)].join(' '))
    .toBe('255,255,255 0,0,0');
  await viewer.goTo(40, 40);
  await viewer.view.locator('figcaption', { hasText: /Column 40\s*100 to 4095/ }).waitFor();
});
