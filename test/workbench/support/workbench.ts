import path from 'node:path';
import type { FrameLocator, Locator, Page } from 'playwright-core';
import { makeTempFolder, removeFolder } from '../../../scripts/support/temp';
import { launchBrowser } from '../../../scripts/workbench/browser';
import { folderUrl } from '../../../scripts/workbench/server';
import { acquireServer } from './server';
import { type Files, type Theme, writeWorkspace } from './workspace';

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

/** One window of real VS Code, with the packaged extension, on a temporary folder. Needs no test runner. */
export class Workbench {
  private constructor(
    readonly page: Page,
    /** The workspace's path on disk. */
    readonly folder: string,
    /** Closes the window and removes all that it made. */
    readonly close: () => Promise<void>,
  ) {}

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
      writeWorkspace(folder, files, theme, settings);

      const server = await acquireServer(untrusted);
      cleanups.push(() => server.stop());
      const browser = await launchBrowser();
      cleanups.push(() => browser.close());

      const permissions = ['clipboard-read', 'clipboard-write'];
      const page = await browser.newPage({ viewport, deviceScaleFactor, permissions });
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

  /** The row of a top-level file in the Explorer. */
  explorerItem(name: string): Locator {
    return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  }

  /** Clicks a file in the Explorer and returns the content of the webview that opens it. */
  async openFile(name: string): Promise<FrameLocator> {
    await this.explorerItem(name).click();
    await this.page.locator(`.editor-group-container.active .tab.active[data-resource-name="${name}"]`).waitFor();
    return this.webviewIn(this.page.locator('.editor-group-container.active'));
  }

  /** The content of the webview that is showing in an editor group, counted from 0 at the left. */
  webview(group = 0): Promise<FrameLocator> {
    return this.webviewIn(this.page.locator('.editor-group-container').nth(group));
  }

  /** Runs the palette's first command whose label, such as `View: Split Editor`, contains `title`. */
  async runCommand(title: string): Promise<void> {
    const palette = this.page.locator('.quick-input-widget');
    await this.page.keyboard.press('F1');
    await palette.locator('.quick-input-box input').fill(`>${title}`);
    await palette.locator('.monaco-list-row .label-name', { hasText: title }).first().click();
  }

  /** Reloads the window as a user would. Frame locators from before are stale: ask `webview()` again. */
  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent('load'), this.runCommand('Developer: Reload Window')]);
    await this.started();
  }

  readClipboard(): Promise<string> {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Until VS Code has registered its extensions, a file opens in the text editor. It sets this mark when it has. */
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
      element => {
        const id = element?.querySelector('[id^="webview-editor-element-"]')?.getAttribute('aria-flowto');
        const frame = id && document.getElementById(id)?.querySelector('iframe.webview.ready');
        return frame && frame.checkVisibility({ visibilityProperty: true }) && frame.getAttribute('name');
      },
      await group.elementHandle(),
    );
    return this.page.frameLocator(`iframe[name="${await found.jsonValue()}"]`).frameLocator('iframe#active-frame');
  }
}
