import fs from 'node:fs';
import { expect } from 'vitest';
import { faultyFrames } from '../support/captures';
import { dump12, scatter } from '../support/reference';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const scene = (x, y) => 1000 + scatter(x, y, 2000);

async function comparison(workbench) {
  await workbench.page.locator('.tab.active', { hasText: /Compare|↔/ }).waitFor();
  const viewer = new Viewer(workbench, await workbench.webview());
  return Object.assign(viewer, { verdict: () => viewer.view.locator('.verdict').innerText() });
}

test('one file under two layouts: both values, and what the same bytes feed on the other side', async ({
  openWorkbench,
}) => {
  const { bytes, layout, offsetsOf } = dump12('mipi', 64, 64, scene);
  const workbench = await openWorkbench({ files: { 'dump.raw': bytes } });
  await Viewer.open(workbench, 'dump.raw', layout);
  await workbench.runCommand('Rawbuf: Compare Layouts');
  const viewer = await comparison(workbench);
  const rowOf = side => viewer.view.getByRole('form', { name: `Layout of ${side}` });
  const layoutOf = side => rowOf(side).evaluate(form => [...new FormData(form).values()].join());
  await expect.poll(() => layoutOf('A')).toMatch(/^pRCC,64,64/);
  await expect.poll(() => layoutOf('B')).not.toMatch(/^(pRCC,64,64|,)/);

  for (const [name, value] of Object.entries({ format: 'MBRC', width: 64, height: 64, stride: 96 }))
    await rowOf('B').locator(`[name=${name}]`).fill(String(value));
  await viewer.settled();
  await viewer.goTo(11, 7);
  const [, second, third] = bytes.subarray(offsetsOf(10, 7)[0]);
  const asStream = (second >> 4) | (third << 4);
  await expect
    .poll(() => viewer.tooltip())
    .toMatchObject({
      values: [scene(11, 7), asStream],
      offsets: [...offsetsOf(11, 7), ...offsetsOf(11, 7)],
      text: expect.stringMatching(
        new RegExp(`In B these bytes feed \\(10, 7\\) and \\(11, 7\\).*B − A = \\+?${asStream - scene(11, 7)}`),
      ),
    });

  await rowOf('A').locator('[name=format]').fill('MBRC');
  await expect.poll(viewer.verdict).toContain('the same frame under the same layout');
  await viewer.fill({ format: 'NV12' });
  await expect.poll(viewer.verdict).toContain('no samples in common');
});

test('two files: a single difference is found and seen from afar, and all survives a reload', async ({
  openWorkbench,
}) => {
  const a = dump12('mipi', 2000, 2000, scene, { padding: 8 });
  const b = dump12('lsb', 2000, 2000, (x, y) => scene(x, y) + Number(x === 777 && y === 411), { padding: 72 });
  const names = ['a_2000x2000_pRCC_stride3008.raw', 'b_2000x2000_MBRC_stride3072.raw'];
  const workbench = await openWorkbench({ files: { [names[0]]: a.bytes, [names[1]]: b.bytes } });
  await workbench.openFile(names[0]);
  await workbench.explorerItem(names[1]).click({ modifiers: ['ControlOrMeta'] });
  await workbench.explorerItem(names[1]).click({ button: 'right' });
  await workbench.chooseFromMenu('Compare Raw Buffers');
  const viewer = await comparison(workbench);
  await expect.poll(viewer.verdict).toContain('1 pixel differs, by up to 1');

  await viewer.press('w', 'w', 'w');
  const reddest = await viewer.canvas.evaluate(canvas => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && red > 250 && data[at + 1] < 20).length;
  });
  expect(reddest).toBeGreaterThan(0);
  expect(reddest).toBeLessThan(20);
  await viewer.press('j');
  const found = {
    x: 777,
    y: 411,
    values: [scene(777, 411), scene(777, 411) + 1],
    offsets: [...a.offsetsOf(777, 411), ...b.offsetsOf(777, 411)],
  };
  await expect.poll(() => viewer.tooltip()).toMatchObject(found);

  await viewer.press('a');
  await workbench.reload();
  const restored = await comparison(workbench);
  await expect.poll(() => restored.tooltip()).toMatchObject(found);
  expect(await restored.view.getByLabel('Comparison mode').inputValue()).toBe('difference');
  await restored.view.getByText('Layout of B', { exact: true }).waitFor();
});

test('two frames of one file step together', async ({ openWorkbench }) => {
  const frames = [10, 10, 13].map(level => new Uint8Array(64).fill(level));
  const workbench = await openWorkbench({ files: { 'video.raw': Buffer.concat(frames) } });
  await Viewer.open(workbench, 'video.raw', { format: 'GREY', width: 8, height: 8 });
  await workbench.runCommand('Rawbuf: Compare Raw Buffers');
  await workbench.pick('The next frame of this file');
  const viewer = await comparison(workbench);
  await expect.poll(viewer.verdict).toContain('Frame 0 of A, frame 1 of B: Identical');
  await viewer.press('.');
  await expect.poll(viewer.verdict).toContain('Frame 1 of A, frame 2 of B: 64 pixels differ, by up to 3');
});

test('the verdict names its frame and its limits, and the next differing frame is found', async ({ openWorkbench }) => {
  const [a, b] = [Buffer.alloc(4096 * 2000, 10), Buffer.alloc(4096 * 1500, 10)];
  b[4096 * 1300 + 64 * 40]++;
  const names = ['a_64x64_GREY.raw', 'b_64x64_GREY.raw'];
  const workbench = await openWorkbench({ files: { [names[0]]: a, [names[1]]: b } });
  await (await Viewer.open(workbench, names[0])).settled();
  await workbench.runCommand('Rawbuf: Compare Raw Buffers');
  await workbench.pick(names[1]);
  const viewer = await comparison(workbench);
  await expect.poll(viewer.verdict).toContain('Frame 0: Identical. A has 2,000 frames and B has 1,500.');

  await viewer.button('Next differing frame').click();
  await expect.poll(viewer.verdict).toContain('Frame 1300: 1 pixel differs');
  await viewer.press('n');
  await expect.poll(viewer.verdict).toContain('No difference in the 1,499 other pairs of frames.');
  await viewer.press('.');
  await expect.poll(viewer.verdict).toContain('Frame 1301: Identical. A has');
  await viewer.press('n');
  await expect.poll(viewer.verdict).toContain('Frame 1300: 1 pixel differs');

  await viewer.fill({ height: 32 });
  await expect.poll(viewer.verdict).toContain('Frame 1300: Equal in the 64x32 overlap.');
});

test('what is wrong with the unlit side is told', async ({ openWorkbench }) => {
  const frames = faultyFrames();
  const names = ['a_128x96_GREY.raw', 'b_128x96_GREY.raw'];
  const workbench = await openWorkbench({ files: { [names[0]]: frames[16], [names[1]]: frames[17] } });
  await (await Viewer.open(workbench, names[0])).settled();
  await workbench.runCommand('Rawbuf: Compare Raw Buffers');
  await workbench.pick(names[1]);
  const viewer = await comparison(workbench);
  await expect.poll(() => viewer.notice()).toContain('B: Rows 60 to 95');
  await viewer.button('Show').click();
  await viewer.view.locator('.marker.place').first().waitFor();

  await viewer.press('a');
  fs.rmSync(`${workbench.folder}/${names[1]}`);
  await expect.poll(() => viewer.notice()).toContain(`B: '${names[1]}' is gone`);
  expect(await viewer.view.locator('.badges [aria-pressed=true]').innerText()).toContain(names[0]);
});
