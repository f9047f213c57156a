import { interpolateViridis } from 'd3-scale-chromatic';
import { decode } from 'fast-png';
import fs from 'node:fs';
import { expect } from 'vitest';
import { dump12, rggb, scatter } from '../support/reference';
import { mirrorRows, pointRows, turnRows } from '../support/turns';
import { seriousViolations } from './support/axe';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const rules = layouts => JSON.stringify({ version: 1, layouts });

/** The picture's corner on the canvas, and its red levels row by row. */
function drawn({ canvas }) {
  return canvas.evaluate(element => {
    const { data, width } = element.getContext('2d').getImageData(0, 0, element.width, element.height);
    const reds = [];
    let first;
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] === 0) continue;
      first ??= at / 4;
      reds.push(data[at]);
    }
    return { left: first % width, top: Math.floor(first / width), reds: reds.join() };
  });
}

async function fromMenu(viewer, entry, across = 0.5, down = 0.5) {
  const { page } = viewer.workbench;
  // The webview takes the focus back 50 ms after a menu closes, and that closes any menu that has opened since.
  const staysOpen = async () => {
    await page.mouse.click(...(await viewer.pagePoint(across, down)), { button: 'right' });
    const item = page.getByRole('menuitem', { name: entry });
    await item.waitFor({ timeout: 3000 }).catch(() => undefined);
    await page.waitForTimeout(150);
    return item.isVisible();
  };
  await expect.poll(staysOpen).toBe(true);
  await viewer.workbench.chooseFromMenu(entry);
}

test('pixels, tooltip and keys are exact under every turn and mirror', async ({ openWorkbench }) => {
  // Each level is 1/15 of full scale, which is 17 on the screen.
  const valueAt = (x, y) => 273 * scatter(x, y, 16);
  const { bytes, layout, offsetsOf } = dump12('mipi', 300, 130, valueAt, { padding: 6 });
  const display = { view: 'grey', tone: 'none', rotate: 90 };
  const workbench = await openWorkbench({
    files: { 'a.raw': bytes, '.rawbuf.json': rules({ '*.raw': { ...layout, display } }) },
  });
  const { mouse, keyboard } = workbench.page;
  const viewer = await Viewer.open(workbench, 'a.raw');
  await viewer.settled();
  await viewer.press('1');
  const caption = () => viewer.view.locator('.tooltip caption').innerText();
  const expectTooltip = async ({ x, y }) => {
    await expect.poll(caption).toContain(`(${x}, ${y})`);
    expect(await viewer.tooltip()).toMatchObject({ x, y, values: [valueAt(x, y)], offsets: offsetsOf(x, y) });
  };

  let rows = turnRows(pointRows(300, 130));
  let at;
  const turn = ['Shift+R', turnRows];
  const turnBack = ['Shift+L', shown => turnRows(turnRows(turnRows(shown)))];
  for (const [key, move] of [[], turn, turn, turn, ['Shift+M', mirrorRows], turnBack, turnBack, turnBack]) {
    if (key) await viewer.press(key);
    rows = move?.(rows) ?? rows;
    const { left, top, reds } = await drawn(viewer);
    expect(
      reds ===
        rows
          .flat()
          .map(({ x, y }) => 17 * scatter(x, y, 16))
          .join(),
    ).toBe(true);
    const box = await viewer.canvas.boundingBox();
    at = (x, y) => [Math.ceil(box.x + left + x), Math.ceil(box.y + top + y)];
    await mouse.move(...at(17, 5));
    await expectTooltip(rows[5][17]);
  }

  await mouse.click(...at(40, 30));
  await viewer.press('ArrowRight', 'Shift+ArrowDown');
  await expectTooltip(rows[40][41]);
  await mouse.move(...at(20, 50));
  await keyboard.down('Shift');
  await mouse.down();
  await mouse.move(...at(59, 69));
  await mouse.up();
  await keyboard.up('Shift');
  const marker = await viewer.view.locator('.marker.selection').boundingBox();
  expect([Math.ceil(marker.x), Math.ceil(marker.y), marker.width, marker.height]).toEqual([...at(20, 50), 40, 20]);

  await fromMenu(viewer, 'Mirror Top to Bottom');
  rows = rows.toReversed();
  const levels = rows
    .flat()
    .map(({ x, y }) => 17 * scatter(x, y, 16))
    .join();
  await expect.poll(async () => (await drawn(viewer)).reds === levels).toBe(true);
  await fromMenu(viewer, 'Copy Picture');
  await viewer.view.locator('.remark', { hasText: 'Copied the picture' }).waitFor();
  const png = await workbench.page.evaluate(async () => {
    const [item] = await navigator.clipboard.read();
    return [...new Uint8Array(await (await item.getType('image/png')).arrayBuffer())];
  });
  const { data, channels } = decode(Uint8Array.from(png));
  expect(data.filter((_, index) => index % channels === 0).join() === levels).toBe(true);

  await viewer.button('Reset').click();
  await viewer.view.getByText('Turned 90° right').waitFor();

  // The menu acts on the editor that was clicked, which need not be the active one.
  await workbench.runCommand('View: Split Editor');
  const other = new Viewer(workbench, await workbench.webview(1));
  await other.settled();
  await fromMenu(viewer, 'Turn Right');
  await viewer.view.getByText('Turned 180°').waitFor();
  await other.view.getByText('Turned 90° right').waitFor();
});

test('the menu, the histogram, the matrix and the colour map set the display, and a rule keeps it', async ({
  openWorkbench,
}) => {
  const valueAt = (x, y) => rggb(x < 8 ? [4095, 4095, 4095] : y < 8 ? [0, 0, 0] : [756, 1256, 1056], x, y);
  const name = 'a_64x64_pRCC.raw';
  const files = {
    [name]: dump12('mipi', 64, 64, valueAt).bytes,
    '.rawbuf.json': rules({ '*.raw': { display: { black: 256 } } }),
  };
  const workbench = await openWorkbench({ files });
  const { mouse, keyboard } = workbench.page;
  const viewer = await Viewer.open(workbench, name);
  const box = label => viewer.view.getByLabel(label, { exact: true });
  await expect.poll(() => box('Black level').inputValue()).toBe('256');
  expect(await viewer.view.locator('.offer').count()).toBe(0);

  await fromMenu(viewer, 'White-Balance on This Spot');
  await expect.poll(() => box('Blue gain').inputValue()).toBe('1.25');
  expect(await box('Red gain').inputValue()).toBe('2');
  const { x, y } = await viewer.hover(0.6, 0.6);
  await fromMenu(viewer, 'Copy Pixel Details', 0.6, 0.6);
  await expect.poll(() => workbench.readClipboard()).toContain(`(${x}, ${y})`);

  // Bins are 16 wide, from 0.
  const white = box("Histogram's white point");
  await box('White level').fill('4000');
  await box('White level').press('Enter');
  await white.scrollIntoViewIfNeeded();
  const track = await white.boundingBox();
  const place = bin => [track.x + 6 + ((track.width - 12) * bin) / 256, track.y + track.height / 2];
  await mouse.move(...place(250));
  await mouse.down();
  await mouse.move(...place(141), { steps: 3 });
  await mouse.up();
  const dragged = Number(await box('White level').inputValue());
  expect(Math.abs(dragged - 2256)).toBeLessThanOrEqual(32);
  await keyboard.press('ArrowLeft');
  await expect.poll(() => box('White level').inputValue()).toBe(String(dragged - 16));
  await box("Histogram's black point").press('End');
  await expect.poll(() => box('Black level').inputValue()).toBe(String(dragged - 32));
  for (const [label, level] of [
    ['Black level', '256'],
    ['White level', '2256'],
  ]) {
    await box(label).fill(level);
    await box(label).press('Enter');
  }

  // The spot is at half of white, which sRGB draws at 188; a quarter is 137.
  await viewer.view.locator('rawbuf-colour-matrix summary').click();
  await box('Colour matrix').fill('1 0 0\n0 1 0');
  await viewer.view.getByText('this has 6 numbers').waitFor();
  expect(await seriousViolations(viewer)).toEqual([]);
  await box('Colour matrix').fill('[[0.5, 0, 0], [0, 1, 0], [0, 0, 2]]');
  await viewer.view.getByLabel('Curve').selectOption('sRGB');
  const isNear = wanted => async () =>
    (await viewer.colourAt(0.5, 0.5)).every((level, at) => Math.abs(level - wanted[at]) <= 1);
  await viewer.press('1');
  await expect.poll(isNear([137, 188, 255])).toBe(true);

  await viewer.press('v', 'v', 'v');
  await viewer.view.getByLabel('Curve').selectOption('linear');
  await box('Colour map').selectOption('viridis');
  await expect
    .poll(() => viewer.view.locator('.colour-scale li').allInnerTexts())
    .toEqual(['2256', '1756', '1256', '756', '256']);
  const red = interpolateViridis(64 / 255)
    .match(/\w\w/g)
    .map(hex => parseInt(hex, 16));
  await expect.poll(isNear(red)).toBe(true);
  expect(await seriousViolations(viewer)).toEqual([]);

  await viewer.goTo(20, 20);
  const { width, height } = await viewer.canvas.boundingBox();
  await mouse.move(...(await viewer.pagePoint(0.5, 0.5)));
  await keyboard.down('Shift');
  await mouse.down();
  await mouse.move(...(await viewer.pagePoint(0.5 + 48 / width, 0.5 + 48 / height)));
  await mouse.up();
  await keyboard.up('Shift');
  await fromMenu(viewer, 'Copy Selected Values');
  await expect.poll(() => workbench.readClipboard()).toBe('y\\x\t20\t21\n20\t756\t1256\n21\t1256\t1056\n');

  await viewer.press('Shift+R');
  await workbench.runCommand('Rawbuf: Save Layout for Folder');
  await workbench.pick('*.raw');
  await workbench.pick('The layout and the display');
  await expect
    .poll(() => JSON.parse(fs.readFileSync(`${workbench.folder}/.rawbuf.json`, 'utf8')).layouts['*.raw'].display)
    .toEqual({
      view: 'R',
      black: 256,
      white: 2256,
      tone: 'none',
      balance: [2, 1.25],
      colourMap: 'viridis',
      colourMatrix: [0.5, 0, 0, 0, 1, 0, 0, 0, 2],
      rotate: 90,
    });

  await viewer.press('Shift+R');
  await viewer.view.getByText('Turned 180°').waitFor();
  await viewer.button('Reset').click();
  await viewer.view.getByText('Turned 90° right').waitFor();
});
