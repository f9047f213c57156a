import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { vi } from 'vitest';
import { Viewer } from '../support/viewer';
import type { Workbench } from '../support/workbench';

const SOURCE = fs.readFileSync(path.join(import.meta.dirname, 'capture.c'), 'utf8');
const STOP_LINE = SOURCE.split('\n').findIndex(line => line.includes('/* STOP */')) + 1;

const LAUNCH = {
  name: 'capture',
  type: 'gdb',
  request: 'launch',
  program: '${workspaceFolder}/capture',
  cwd: '${workspaceFolder}',
  initCommands: [`break capture.c:${STOP_LINE}`],
};

export const WINDOW = {
  files: { 'capture.c': SOURCE, '.vscode/launch.json': JSON.stringify({ configurations: [LAUNCH] }) },
  settings: { 'debug.internalConsoleOptions': 'neverOpen', 'debug.openDebug': 'openOnDebugBreak' },
  viewport: { width: 1800, height: 1000 },
};

/** capture.c under gdb, used through the views of Run and Debug. */
export class DebugViews {
  constructor(private readonly workbench: Workbench) {
    execFileSync('gcc', ['-g', '-O0', '-o', 'capture', 'capture.c'], { cwd: workbench.folder });
  }

  /** Runs to the first stop, and returns the addresses that the program has reported. */
  async start() {
    await this.workbench.runCommand('Debug: Start Debugging');
    const locals = this.workbench.page.locator('.debug-variables .monaco-list-row', { hasText: 'Local' });
    await locals.waitFor({ timeout: 60_000 });
    // VS Code opens the scope by itself only at times, and a click may cross with that.
    await vi.waitFor(
      async () => {
        if ((await locals.getAttribute('aria-expanded')) !== 'true') await locals.click();
        await this.row('variables', 'frame').waitFor({ timeout: 3000 });
      },
      { timeout: 30_000 },
    );
    const report = fs.readFileSync(path.join(this.workbench.folder, 'addresses.json'), 'utf8');
    const [thumbnail, ...pool]: bigint[] = JSON.parse(report).map(BigInt);
    return { thumbnail, pool };
  }

  resume() {
    return this.workbench.page.locator('.debug-toolbar .action-label[aria-label^="Continue"]').click();
  }

  /** The adapter ignores the first press of Stop. */
  letProgramExit() {
    fs.writeFileSync(path.join(this.workbench.folder, 'finish'), '');
  }

  row(view: 'variables' | 'watch', name: string) {
    const { page } = this.workbench;
    const exact = new RegExp(`^${name.replace(/\W/g, '\\$&')}(:| =)?\\s*$`);
    return page.locator(`.debug-${view} .monaco-list-row .name`).filter({ hasText: exact });
  }

  async addWatch(expression: string) {
    const { page } = this.workbench;
    await page.locator('.debug-watch').dblclick();
    await page.locator('.debug-watch input').fill(expression);
    await page.keyboard.press('Enter');
  }

  async chooseInMenu(view: 'variables' | 'watch', name: string) {
    await this.row(view, name).click({ button: 'right' });
    await this.workbench.chooseFromMenu('View as Raw Buffer');
  }

  async type(expression: string) {
    const input = this.workbench.page.getByPlaceholder('frame->data');
    await this.workbench.runCommand('Rawbuf: View as Raw Buffer');
    await input.fill(expression);
    await input.press('Enter');
  }

  /** The viewer of that title, once it is in front beside the source. */
  async viewer(title: string) {
    const group = this.workbench.page.locator('.editor-group-container').nth(1);
    await group.locator('.tab.active').getByText(title, { exact: true }).waitFor();
    return new Viewer(this.workbench, await this.workbench.webview(1));
  }
}
