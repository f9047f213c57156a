import fs from 'node:fs';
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
  const workbench = await openWorkbench({ files: { 'dump1.raw': bytes, 'dump2.raw': bytes } });
  await Viewer.open(workbench, 'dump1.raw', layout);
  await workbench.runCommand('View: Split Editor Right');
  const viewerIn = async group => new Viewer(workbench, await workbench.webview(group));
  const right = await viewerIn(1);
  await expect.poll(() => right.field('format').inputValue()).toBe('pRCC');
  await right.fill({ format: 'MBRC' });
  await right.press('PageDown');

  await workbench.reload();
  for (const [group, mapping] of ['7:0 → 11:4 .* 3:0 → 3:0', 'dump2.raw .* 7:0 → 7:0 .* 3:0 → 11:8'].entries()) {
    const viewer = await viewerIn(group);
    await viewer.goTo(0, 0);
    expect((await viewer.tooltip()).text).toMatch(new RegExp(mapping));
  }
  await workbench.runCommand('View: Close All Editor Groups');
  const reopened = await Viewer.open(workbench, 'dump1.raw');
  await expect.poll(() => reopened.field('format').inputValue()).toBe('MBRC');
});

test('pasted output fills the form, and keys mend what the driver mislabelled', async ({ openWorkbench }) => {
  // A picture, since the offer of a stride is withdrawn as soon as noise is found to be unexplained.
  const slope = (x, y) => 500 + 30 * x + 20 * y + scatter(x, y, 9);
  const padded = dump12('mipi', 64, 64, slope, { padding: 32 });
  const workbench = await openWorkbench({ files: { 'dump.raw': padded.bytes } });
  const viewer = await Viewer.open(workbench, 'dump.raw');
  const text = '> Width/Height : 64/64\r\n> Pixel Format : ‘pRCC’\r\n> Bytes per Line : 96\r\n';
  await workbench.page.evaluate(copied => navigator.clipboard.writeText(copied), text);
  await viewer.field('paste').press('ControlOrMeta+v');
  await viewer.view.getByText('From v4l2-ctl: format, width, height and stride.').waitFor();
  await viewer.button('Use 128').click();
  await viewer.press(']', '[', 'c', 'r');
  await viewer.goTo(63, 2);
  expect(await viewer.tooltip()).toMatchObject({
    channels: ['R'],
    values: [slope(63, 2)],
    offsets: padded.offsetsOf(63, 2),
  });

  await viewer.press('ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowRight');
  await expect
    .poll(() => viewer.tooltip())
    .toMatchObject({ channels: ['padding'], values: [0xee], offsets: [2 * 128 + 97] });
});

test('frames and numbered files step and play with true offsets', async ({ openWorkbench }) => {
  const frames = [1, 2, 3].map(level => new Uint8Array(64).fill(level));
  const header = Buffer.from('rdhV\0\0\0\x40', 'latin1');
  const files = {
    'video.bin': Buffer.concat(frames.flatMap(frame => [header, frame])),
    ...Object.fromEntries(frames.map((frame, index) => [`frame-00000${index}.bin`, frame])),
  };
  const workbench = await openWorkbench({ files });
  const grey = { format: 'GREY', width: 8, height: 8 };
  const video = await Viewer.open(workbench, 'video.bin', grey);
  await video.goTo(1, 1);
  await video.press('.', '.');
  await expect.poll(() => video.tooltip()).toMatchObject({ values: [3], offsets: [2 * 72 + 8 + 9] });
  await video.canvas.press('Space');
  await expect.poll(() => video.field('frame').inputValue(), { interval: 7 }).not.toBe('2');

  const series = await Viewer.open(workbench, 'frame-000000.bin', grey);
  await series.goTo(1, 1);
  await series.press('.');
  await expect
    .poll(() => series.tooltip())
    .toMatchObject({ values: [2], offsets: [9], text: expect.stringContaining('frame-000001.bin') });

  const sibling = await Viewer.open(workbench, 'frame-000002.bin');
  await sibling.view.getByRole('button', { name: /Use GREY 8×8.*frame-000000.bin/ }).click();
  await sibling.settled();
  expect((await sibling.hover(0.5, 0.5)).values).toEqual([3]);
});

test('a layout saved for the folder opens other files with no question', async ({ openWorkbench }) => {
  const rules = '{\n  // ours\n  "version": 1,\n  "layouts": {}\n}\n';
  const workbench = await openWorkbench({ files: { 'a.raw': bytes, 'b.raw': bytes, '.rawbuf.json': rules } });
  const viewer = await Viewer.open(workbench, 'a.raw', layout);
  await viewer.button('Save layout for folder…').click();
  await workbench.page.locator('.quick-input-list .monaco-list-row', { hasText: '*.raw' }).first().click();
  await expect
    .poll(() => fs.readFileSync(`${workbench.folder}/.rawbuf.json`, 'utf8'))
    .toMatch(/\/\/ ours.*"\*\.raw".*pRCC/s);

  const other = await Viewer.open(workbench, 'b.raw');
  await other.view.getByText('From .rawbuf.json: format').waitFor();
  await other.settled();
  const { x, y, values } = await other.hover(0.5, 0.5);
  expect(values).toEqual([valueAt(x, y)]);

  await workbench.explorerItem('.rawbuf.json').click();
  await workbench.page.locator('.view-line', { hasText: '"pRCC"' }).getByText('"pRCC"').dblclick();
  await workbench.page.keyboard.type('pgE');
  const suggestion = workbench.page.locator('.suggest-widget .monaco-list-row', { hasText: /pgEE/ });
  // The JSON server may still be starting, so each try closes the last one's "No suggestions".
  const suggest = async () => {
    await workbench.page.keyboard.press('Escape');
    // Trigger Suggest is Ctrl+Space on macOS too.
    await workbench.page.keyboard.press('Control+Space');
    await suggestion.waitFor({ timeout: 3000 }).catch(() => undefined);
    return suggestion.count();
  };
  await expect.poll(suggest, { timeout: 60_000 }).toBe(1);
  await workbench.runCommand('Revert and Close Editor');
});

test('a broken rules file is named with its line, and is read again once it is mended', async ({ openWorkbench }) => {
  const rules = format => `{\n"version": 1,\n"layouts": { "*.raw": ${JSON.stringify({ ...layout, format })} }\n}`;
  const workbench = await openWorkbench({ files: { 'a.raw': bytes, '.rawbuf.json': rules('nonsense') } });
  const viewer = await Viewer.open(workbench, 'a.raw');
  await expect.poll(() => viewer.notice()).toMatch(/\.rawbuf\.json.*3.*Unknown format 'nonsense'/);

  await workbench.explorerItem('.rawbuf.json').click();
  await workbench.page.locator('.view-line', { hasText: 'nonsense' }).click();
  fs.writeFileSync(`${workbench.folder}/.rawbuf.json`, rules('pRCC'));
  await workbench.page.locator('.tab[data-resource-name="a.raw"]').click();
  await viewer.view.getByText('From .rawbuf.json: format').waitFor();
  expect(await viewer.notice()).not.toContain('nonsense');
  await viewer.goTo(5, 9);
  expect((await viewer.tooltip()).values).toEqual([valueAt(5, 9)]);
});
