import path from 'node:path';
import type { FrameLocator, Locator, Page } from 'playwright-core';
import { makeTempFolder, removeFolder } from '../../../scripts/support/temp';
import { launchBrowser, newUntappedPage } from '../../../scripts/workbench/browser';
import { folderUrl } from '../../../scripts/workbench/server';
import { acquireServer } from './server';
import { clearWorkspace, type Files, type Theme, writeFiles, writeSettings } from './workspace';

export interface WorkbenchOptions {
  files?: Files;
  /** Workspace settings. */
  settings?: Record<string, unknown>;
  /** In CSS pixels; 1440x900 by default. */
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
  theme?: Theme;
  /** Opens the folder in Restricted Mode. */
  untrusted?: boolean;
}

const TIMEOUT_MS = 20_000;
const START_TIMEOUT_MS = 60_000;
const PALETTE_TIMEOUT_MS = 4000;
const WEBVIEW_EDITOR = '[id^="webview-editor-element-"]';

/** One window of real VS Code, with the packaged extension, on a temporary folder. Needs no test runner. */
export class Workbench {
  /** Where the files are on disk. */
  folder: string;
  private rounds = 0;

  private constructor(
    readonly page: Page,
    private readonly root: string,
    /** Closes the window and removes all that it made. */
    readonly close: () => Promise<void>,
  ) {
    this.folder = root;
  }

  static async open(options: WorkbenchOptions = {}): Promise<Workbench> {
    const { files = {}, settings = {}, theme = 'dark', untrusted = false } = options;
    const { viewport = { width: 1440, height: 900 }, deviceScaleFactor = 1 } = options;
    const cleanups: (() => unknown)[] = [];
    const close = async () => {
      for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
    };

    try {
      const temp = makeTempFolder();
      cleanups.push(() => removeFolder(temp));
      const folder = path.join(temp, 'captures');
      writeSettings(folder, theme, settings);
      writeFiles(folder, files);

      const server = await acquireServer(untrusted);
      cleanups.push(() => server.stop());
      const browser = await launchBrowser();
      cleanups.push(() => browser.close());

      const page = await newUntappedPage(browser, { viewport, deviceScaleFactor });
      page.setDefaultTimeout(TIMEOUT_MS);
      // Leaving the page says goodbye to the server, which otherwise keeps the extension host for hours.
      cleanups.push(() => page.goto('about:blank').catch(() => undefined));
      await page.goto(folderUrl(server.origin, folder), { timeout: START_TIMEOUT_MS });

      const workbench = new Workbench(page, folder, close);
      await workbench.started();
      if (untrusted) await workbench.declineTrust();
      return workbench;
    } catch (error) {
      await close();
      throw error;
    }
  }

  /** Closes every editor and swaps the files. They get a new folder, so that no layout is remembered for them. */
  async startOver(files: Files = {}): Promise<void> {
    await this.page.mouse.move(0, 0);
    await this.runCommand('View: Close All Editor Groups');
    await this.page.locator('.tabs-container .tab').first().waitFor({ state: 'detached' });

    const name = `round-${++this.rounds}`;
    this.folder = path.join(this.root, name);
    clearWorkspace(this.root);
    writeFiles(this.folder, files);
    await this.runCommand('Refresh Explorer');
    await this.runCommand('Focus on Files Explorer');
    await this.explorerItem(name).click();
    await this.page.evaluate(() => navigator.clipboard.writeText(''));
  }

  /** The row of one of the files in the Explorer. */
  explorerItem(name: string): Locator {
    return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  }

  /** Clicks a file in the Explorer and returns the content of the webview that opens it. */
  async openFile(name: string): Promise<FrameLocator> {
    const group = this.page.locator('.editor-group-container.active');
    const tab = group.locator(`.tab.active[data-resource-name="${name}"]`);
    const textEditor = group.locator('.monaco-editor, .monaco-editor-pane-placeholder').filter({ visible: true });
    const deadline = Date.now() + START_TIMEOUT_MS;

    // For a moment after start-up, custom editors are not registered and the text editor takes the file.
    while (Date.now() < deadline) {
      await this.explorerItem(name).click();
      await tab.waitFor();
      await textEditor
        .or(group.locator(`.editor-instance:visible:has(${WEBVIEW_EDITOR})`))
        .first()
        .waitFor();
      if ((await textEditor.count()) === 0) return this.webviewIn(group);
      await tab.click({ button: 'middle' });
      await tab.waitFor({ state: 'detached' });
    }
    throw new Error(`${name} keeps opening in the text editor.`);
  }

  /** The content of the webview that is showing in an editor group, counted from 0 at the left. */
  webview(group = 0): Promise<FrameLocator> {
    return this.webviewIn(this.page.locator('.editor-group-container').nth(group));
  }

  /** Runs the palette's first command whose label, such as `View: Split Editor`, contains `title`. */
  async runCommand(title: string): Promise<void> {
    const palette = this.page.locator('.quick-input-widget');
    const row = palette.locator('.monaco-list-row .label-name', { hasText: title }).first();
    const deadline = Date.now() + TIMEOUT_MS;

    // After a dialog, a webview takes the focus back a moment late, and that closes the palette.
    for (;;) {
      try {
        // Keys go nowhere when the focus is in a webview that is loading or has just closed.
        await this.page.evaluate(() => window.focus());
        await this.page.keyboard.press('F1');
        await palette.locator('.quick-input-box input').fill(`>${title}`, { timeout: PALETTE_TIMEOUT_MS });
        await row.waitFor({ timeout: PALETTE_TIMEOUT_MS });
        break;
      } catch (error) {
        if (Date.now() > deadline) throw error;
        // An open palette keeps the commands that it first listed.
        await this.page.keyboard.press('Escape');
      }
    }
    await row.click();
  }

  /** Reloads the window as a user would. Frame locators from before are stale: ask `webview()` again. */
  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent('load'), this.runCommand('Developer: Reload Window')]);
    await this.started();
  }

  /** A menu ignores a release that comes too soon after it opened. */
  chooseFromMenu(name: string): Promise<void> {
    return this.page.getByRole('menuitem', { name }).click({ delay: 200 });
  }

  pick(label: string): Promise<void> {
    return this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().click();
  }

  /** For a window that has no other settings of its own. */
  setTheme(theme: Theme): void {
    writeSettings(this.root, theme, {});
  }

  readClipboard(): Promise<string> {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The palette lists an extension's commands only once VS Code has set this mark. */
  private async started(): Promise<void> {
    await this.page.waitForFunction(() => performance.getEntriesByName('code/didLoadExtensions').length > 0, null, {
      polling: 50,
      timeout: START_TIMEOUT_MS,
    });
  }

  private async declineTrust(): Promise<void> {
    const decline = this.page.getByRole('button', { name: /No, I don't trust/ });
    await this.page.addLocatorHandler(decline, () => decline.click());
    await this.page.locator('[id="status.workspaceTrust"]').click({ trial: true });
  }

  /** A webview is an overlay outside its editor's DOM; the editor's aria-flowto leads to it. */
  private async webviewIn(group: Locator): Promise<FrameLocator> {
    const found = await this.page.waitForFunction(
      ({ element, editor }) => {
        const id = element?.querySelector(editor)?.getAttribute('aria-flowto');
        const frame = id && document.getElementById(id)?.querySelector('iframe.webview.ready');
        return frame && frame.checkVisibility({ visibilityProperty: true }) && frame.getAttribute('name');
      },
      { element: await group.elementHandle(), editor: WEBVIEW_EDITOR },
    );
    return this.page.frameLocator(`iframe[name="${await found.jsonValue()}"]`).frameLocator('iframe#active-frame');
  }
}
