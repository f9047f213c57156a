import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { compile, valueAt } from '../support/debuggees';
import { need, needProgram } from '../support/needs';
import { DebugViews, WINDOW } from './debugger/debug-views';
import { test } from './support/test';
import type { Viewer } from './support/viewer';

const WIDTH = 60;
const HEIGHT = 40;
const WIDE = { format: 'Y16', width: WIDTH, height: HEIGHT };
const NARROW = { ...WIDE, format: 'GREY' };
/** VS Code 1.100 lets no extension add to the Watch view's menu. */
const HAS_WATCH_MENU = process.env.RAWBUF_WORKBENCH !== '4.100.3';

const hex = (address: bigint) => `0x${address.toString(16).toUpperCase()}`;

/** What capture.c writes. */
function wide(base: bigint, round: number) {
  return (x: number, y: number) => {
    const address = base + BigInt(2 * (y * WIDTH + x));
    return { values: [1000 * y + 300 * x + round], addresses: [hex(address), hex(address + 1n)] };
  };
}

function narrow(base: bigint, round: number) {
  return (x: number, y: number) => ({
    values: [3 * y + 2 * x + round],
    addresses: [hex(base + BigInt(y * WIDTH + x))],
  });
}

async function expectTooltip(viewer: Viewer, expected: ReturnType<typeof wide>) {
  await expect
    .poll(async () => {
      await viewer.settled();
      const { x, y, values, text } = await viewer.hover(0.7, 0.55);
      const addresses = text.match(/0x[\dA-F]{8,}/g);
      expect({ values, addresses }).toEqual(expected(x, y));
      return true;
    })
    .toBe(true);
}

function expectNotice(viewer: Viewer, message: string) {
  return expect.poll(() => viewer.notice()).toContain(message);
}

test('shows the memory of a program under gdb from stop to stop', { timeout: 240_000 }, async ({ openWorkbench }) => {
  for (const program of ['gcc', 'gdb']) needProgram(program);
  const workbench = await openWorkbench(WINDOW);
  compile('capture', workbench.folder);
  const debug = new DebugViews(workbench);

  // This session starts before the extension is active, so it has no tracker.
  const { thumbnail, pool } = await debug.start('capture', 'frame');
  await debug.chooseInMenu('variables', 'round');
  await workbench.page.locator('.notifications-toasts').getByText("'round' is not a pointer or an array").waitFor();

  await debug.chooseInMenu('variables', 'thumbnail');
  const array = await debug.viewer('thumbnail');
  await array.fill(NARROW);
  await expectTooltip(array, narrow(thumbnail, 0));

  await debug.addWatch('request.plane');
  await (HAS_WATCH_MENU ? debug.chooseInMenu('watch', 'request.plane') : debug.type('request.plane'));
  const member = await debug.viewer('request.plane');
  await member.fill({ ...NARROW, height: HEIGHT - 1 });
  await expectTooltip(member, (x, y) => narrow(thumbnail, 0)(x, y + 1));

  await debug.type('wild');
  await expectNotice(await debug.viewer('wild'), 'The memory at 0xFFFF800000000010 cannot be read.');

  await debug.chooseInMenu('variables', 'frame');
  const pointer = await debug.viewer('frame');
  await pointer.fill(WIDE);
  await expectTooltip(pointer, wide(pool[0], 0));
  await workbench.page.setViewportSize({ width: 1280, height: 720 });
  await pointer.view.locator('.layout-bar').waitFor();
  expect(await pointer.canvasShare()).toBeGreaterThanOrEqual(0.6);
  await workbench.page.setViewportSize(WINDOW.viewport);
  await pointer.view.locator('aside').waitFor();

  await pointer.field('height').fill(String(HEIGHT + 1));
  await expectNotice(pointer, `The memory at ${hex(pool[0] + 4800n)}, 4,800 bytes into the buffer, cannot be read.`);
  await pointer.fill(WIDE);

  // The same breakpoint, with the pointer at the other buffer.
  await debug.resume();
  await expectTooltip(pointer, wide(pool[1], 1));
  await debug.resume();
  await expectNotice(pointer, 'The program is running.');
  debug.letProgramExit();
  await expectNotice(pointer, 'The debug session has ended.');

  // This one is tracked, and finds the array's layout remembered.
  await workbench.runCommand('View: Close All Editor Groups');
  const again = await debug.start('capture', 'frame');
  await debug.addWatch('thumbnail');
  await (HAS_WATCH_MENU ? debug.chooseInMenu('watch', 'thumbnail') : debug.type('thumbnail'));
  const watched = await debug.viewer('thumbnail');
  await expectTooltip(watched, narrow(again.thumbnail, 0));
  await debug.resume();
  await expectTooltip(watched, narrow(again.thumbnail, 1));

  await watched.button(/^Export/).click();
  await workbench.pick('its bytes as they are');
  await expect.poll(() => workbench.page.locator('.quick-input-box input').inputValue()).toMatch(/thumbnail\.raw$/);
  await workbench.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  const written = Array.from(
    { length: WIDTH * HEIGHT },
    (_, i) => narrow(0n, 1)(i % WIDTH, Math.floor(i / WIDTH)).values,
  );
  await expect.poll(() => [...fs.readFileSync(path.join(workbench.folder, 'thumbnail.raw'))]).toEqual(written.flat());

  debug.letProgramExit();
  await debug.resume();
  await expectNotice(watched, 'The debug session has ended.');
});

/** Checks the tooltip against the program's own values, and that it gives these addresses. */
async function expectPixel(viewer: Viewer, valuesAt: (x, y) => number[], addressesAt?: (x, y) => bigint[]) {
  await expect
    .poll(async () => {
      await viewer.settled();
      const { x, y, values, text } = await viewer.hover(0.6, 0.52);
      expect(values).toEqual(valuesAt(x, y));
      for (const address of addressesAt?.(x, y) ?? []) expect(text).toContain(hex(address));
      return true;
    })
    .toBe(true);
}

test('takes layouts from variables under lldb-dap and debugpy', { timeout: 240_000 }, async ({ openWorkbench }) => {
  need(process.platform === 'linux', "Debian's debuggers");
  const workbench = await openWorkbench(WINDOW);
  compile('frames', workbench.folder);
  const debug = new DebugViews(workbench);
  const open = async (name: string) => {
    await debug.type(name);
    return debug.viewer(name);
  };

  // This session has no tracker, so nothing has told Rawbuf that a readMemory request would end it.
  const { planes } = await debug.start('frames', 'round');
  await expectPixel(
    await open('frame'),
    (x, y) => [valueAt(x, y), valueAt(x >> 1, y >> 1, 1), valueAt(x >> 1, y >> 1, 2)],
    (x, y) => [planes[0] + BigInt(64 * y + x), planes[2] + BigInt(48 * (y >> 1) + (x >> 1))],
  );
  const roi = await open('roi');
  const inRoi = round => (x, y) => [2, 1, 0].map(channel => valueAt(x + 5, y + 10 + round, channel, round));
  await expectPixel(roi, inRoi(0), (x, y) => [debug.report().roi + BigInt(180 * y + 3 * x)]);

  const words = await open('words');
  await words.fill({ format: 'Y16', height: 40, width: 'fmt.fmt.pix.width', stride: 'fmt.fmt.pix.bytesperline' });
  await expectNotice(words, "Press Enter to evaluate 'fmt.fmt.pix.width'.");
  await words.field('stride').press('Enter');
  await expectPixel(words, (x, y) => [100 * valueAt(x, y)]);
  const keep = workbench.page.getByRole('button', { name: 'Keep Buffer for Comparison' });
  await keep.click();
  const comparison = await debug.viewer('words: kept ↔ now');
  await expectPixel(comparison, (x, y) => [100 * valueAt(x, y), 100 * valueAt(x, y)]);

  // The stride changes with the bytes.
  await debug.resume();
  await expectPixel(comparison, (x, y) => [100 * valueAt(x, y), 100 * valueAt(x, y, 0, 1)]);
  await workbench.page.locator('.tab.active', { hasText: 'kept' }).click();
  await keep.click();
  await expectPixel(comparison, (x, y) => [100 * valueAt(x, y, 0, 1), 100 * valueAt(x, y, 0, 1)]);
  await expectPixel(await open('roi'), inRoi(1));
  expect(await roi.field('width').inputValue()).toBe('31');
  await debug.resume();
  await expectNotice(roi, 'The debug session has ended.');
  await workbench.page.locator('.tab', { hasText: 'kept' }).click();
  await expectNotice(comparison, 'B: The debug session has ended.');

  await workbench.runCommand('View: Close All Editor Groups');
  await debug.start('arrays', 'round');
  await expectPixel(await open('learning'), (x, y) => [0, 1, 2].map(channel => valueAt(x, y, channel) / 2));
  await workbench.page
    .locator('.debug-call-stack .monaco-list-row', { hasText: 'main' })
    .filter({ hasText: 'arrays.py' })
    .click();
  await debug.chooseInMenu('variables', 'big_endian');
  await expectPixel(await debug.viewer('big_endian'), (x, y) => [-100 * valueAt(x, y)]);
  const view = await open('roi');
  for (const round of [0, 1]) {
    await expectPixel(
      view,
      (x, y) => [100 * valueAt(x + 5, y + 10 + round, 0, round)],
      (x, y) => [debug.report().roi + BigInt(120 * y + 2 * x)],
    );
    await debug.resume();
  }
  await expectNotice(view, 'The debug session has ended.');
  expect(await workbench.page.locator('.notifications-toasts .codicon-error').count()).toBe(0);
});
