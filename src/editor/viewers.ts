import * as vscode from 'vscode';
import type { Start } from '../protocol';
import { headStartFor } from './head-start';
import { pageHtml } from './page';
import type { RawBuffer } from './raw-buffer';
import type { Services } from './services';
import { Viewer } from './viewer';

/** The view types of tabs that are not custom editors. Only a comparison comes back after a reload. */
export const COMPARISON_TYPE = 'rawbuf.comparison';
const MEMORY_TYPE = 'rawbuf.memory';

/** Every open tab of ours. The worker runs only while there is one. */
export class Viewers {
  private readonly open = new Set<Viewer>();

  constructor(
    private readonly extensionUri: vscode.Uri,
    readonly services: Services,
  ) {}

  get active(): Viewer | undefined {
    return [...this.open].findLast(viewer => viewer.panel.active);
  }

  /** The active one that shows this buffer alone, or else the newest. */
  showing(key: string): Viewer | undefined {
    const found = [...this.open].filter(({ buffers }) => buffers.length === 1 && buffers[0].key === key);
    return found.findLast(viewer => viewer.panel.active) ?? found.at(-1);
  }

  openPanel(
    title: string,
    buffers: RawBuffer[],
    starts?: Start[],
    column = vscode.ViewColumn.Active,
  ): vscode.WebviewPanel {
    const type = buffers.length > 1 ? COMPARISON_TYPE : MEMORY_TYPE;
    const panel = vscode.window.createWebviewPanel(type, title, column, {
      retainContextWhenHidden: true,
    });
    this.attach(panel, buffers, starts);
    return panel;
  }

  attach(panel: vscode.WebviewPanel, buffers: RawBuffer[], starts?: Start[]): void {
    const viewer = new Viewer(panel, buffers, this.services, starts);
    this.open.add(viewer);
    panel.onDidDispose(() => {
      this.open.delete(viewer);
      if (this.open.size === 0) this.services.worker.release();
    });
    this.services.worker.hold();
    void this.load(viewer);
  }

  private async load(viewer: Viewer): Promise<void> {
    const { panel, buffers } = viewer;
    panel.webview.options = { enableScripts: true, localResourceRoots: [] };
    const headStart = buffers.length === 1 ? await headStartFor(buffers[0], this.services) : undefined;
    if (this.open.has(viewer)) panel.webview.html = pageHtml(this.extensionUri, buffers.length, headStart);
  }
}
