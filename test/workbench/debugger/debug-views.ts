import fs from 'node:fs';
import path from 'node:path';
import { reportIn, SOURCES, stopLine } from '../../support/debuggees';
import { Viewer } from '../support/viewer';
import type { Workbench } from '../support/workbench';

const launch = (name: string, type: string, program: string, more = {}) => ({
  name,
  type,
  request: 'launch',
  program: `\${workspaceFolder}/${program}`,
  cwd: '${workspaceFolder}',
  ...more,
});

const configurations = [
  launch('capture', 'gdb', 'capture', { initCommands: [`break capture.c:${stopLine('capture.c')}`] }),
  launch('frames', 'lldb-dap', 'frames', { preRunCommands: [`b frames.cpp:${stopLine('frames.cpp')}`] }),
  launch('arrays', 'debugpy', 'arrays.py', { console: 'internalConsole', env: { STOPS_ITSELF: '1' } }),
];

export const WINDOW = {
  files: { ...SOURCES, '.vscode/launch.json': JSON.stringify({ configurations }) },
  settings: { 'debug.internalConsoleOptions': 'neverOpen', 'debug.openDebug': 'openOnDebugBreak' },
  viewport: { width: 1800, height: 1000 },
};

/** A program in a debugger, used through the views of Run and Debug. */
export class DebugViews {
  constructor(private readonly workbench: Workbench) {}

  /** Returns the addresses that the program has reported at its first stop. */
  async start(configuration: string, variable: string) {
    await this.runToStop(configuration, variable);
    return this.report();
  }

  /** Runs to the first stop, where `variable` is a local. */
  async runToStop(configuration: string, variable: string) {
    const { page } = this.workbench;
    await this.workbench.runCommand('Debug: Select and Start Debugging');
    await this.workbench.pick(configuration);
    const locals = page.locator('.debug-variables .monaco-list-row', { hasText: 'Local' }).first();
    await locals.waitFor({ timeout: 60_000 });
    // VS Code opens the scope by itself only at times, and a click may cross with that.
    const row = this.row('variables', variable);
    for (let tries = 10; !(await row.isVisible()); tries--) {
      if ((await locals.getAttribute('aria-expanded')) !== 'true') await locals.click();
      await row.waitFor({ timeout: 3000 }).catch(error => {
        if (tries === 0) throw error;
      });
    }
  }

  report() {
    return reportIn(this.workbench.folder);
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
    const input = this.workbench.page.getByPlaceholder('buffer->start');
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
