import { expect } from 'vitest';
import { test } from './support/test';
import { Viewer } from './support/viewer';

test('a clean test pattern is no alarm, and a broken one is', async ({ openWorkbench }) => {
  const layout = { format: 'GREY', width: 256, height: 160 };
  const clean = new Uint8Array(256 * 160).map((_, at) => 16 + 28 * ((at % 256) >> 5));
  const broken = clean.map((value, at) => (at === 30 * 256 + 100 ? value ^ 4 : value));
  const workbench = await openWorkbench({ files: { 'clean.bin': clean, 'broken.bin': broken } });

  const quiet = await Viewer.open(workbench, 'clean.bin', layout);
  await expect.poll(() => quiet.notice()).toContain('8 vertical bars), with no errors');
  expect(await quiet.view.locator('rawbuf-notice-line [data-finding]').count()).toBe(0);

  const alarmed = await Viewer.open(workbench, 'broken.bin', layout);
  await alarmed.view.locator('.warning[data-finding=pattern-errors]').getByRole('button', { name: 'Show' }).click();
  expect(await alarmed.notice()).toContain('breaks it, at (100, 30)');
});
