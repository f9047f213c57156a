import fs from 'node:fs';
import { expect } from 'vitest';
import { seriousViolations } from './support/axe';
import { test } from './support/test';
import { Viewer } from './support/viewer';

const GREY = { format: 'GREY', width: 64, height: 64 };
const frame = new Uint8Array(64 * 64).fill(7);

test('the sample opens, and axe finds nothing serious in any theme', async ({ openWorkbench }) => {
  const workbench = await openWorkbench({ files: { 'a.raw': frame } });
  await workbench.runCommand('Rawbuf: Open Sample');
  await workbench.page.locator('.tab.active', { hasText: 'chart_1920x1080_pRCC.raw' }).waitFor();
  const viewer = new Viewer(workbench, await workbench.webview());
  await viewer.goTo(900, 500);
  await viewer.view.locator('.more summary').click();
  await viewer.view.locator('.summary').waitFor();
  await viewer.press('d');
  await viewer.view.locator('.guess').first().waitFor();
  await viewer.settled();
  for (const [theme, kind] of [
    ['light', 'vscode-light'],
    ['high-contrast', 'vscode-high-contrast'],
    ['dark', 'vscode-dark'],
  ]) {
    workbench.setTheme(theme);
    await viewer.view.locator(`body.${kind}`).waitFor();
    expect([theme, await seriousViolations(viewer)]).toEqual([theme, []]);
  }
  await workbench.runCommand('Rawbuf: Compare Layouts');
  await workbench.page.locator('.tab.active', { hasText: 'Compare' }).waitFor();
  const comparison = new Viewer(workbench, await workbench.webview());
  await comparison.goTo(900, 500);
  await comparison.press('w');
  expect(await seriousViolations(comparison)).toEqual([]);
});

test('a name made of HTML and Markdown stays text, and a malformed request is refused', async ({ openWorkbench }) => {
  const name = index => `<img src=x onerror=alert(1)>[x](command:workbench.action.quit)-00000${index}.raw`;
  // An unknown request is announced as a bug, and in the shared window that notice would be left for the next test.
  const workbench = await openWorkbench({ files: { [name(1)]: frame, [name(2)]: frame }, settings: {} });
  const viewer = await Viewer.open(workbench, name(1), GREY);
  await viewer.goTo(1, 1);
  await viewer.press('PageDown');
  await expect.poll(async () => (await viewer.tooltip()).text).toContain(name(2));
  expect([await viewer.view.locator('.member').innerText(), await viewer.view.locator('img, a').count()]).toEqual([
    name(2),
    0,
  ]);

  const answers = await viewer.view.locator('rawbuf-app').evaluate(({ store: { host, pane } }) => {
    const { target } = pane.current.value;
    const calls = [
      ['tile', 7],
      ['probe', { target, x: -1, y: 0 }],
      ['probe', { target: { ...target, member: '../a.raw' }, x: 0, y: 0 }],
      ['toString', null],
    ];
    return Promise.all(calls.map(call => host.call(...call).then(String, error => error.message)));
  });
  expect(answers).toEqual(
    [/^Malformed tile/, /^Malformed probe/, /in the series/, /Unknown request/].map(pattern =>
      expect.stringMatching(pattern),
    ),
  );
  fs.writeFileSync(
    `${workbench.folder}/${name(2)}`,
    frame.map(() => 9),
  );
  await expect.poll(async () => (await viewer.tooltip()).values).toEqual([9]);
});
