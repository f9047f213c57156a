import * as v from 'valibot';
import * as vscode from 'vscode';
import { MenuArgument } from '../actions';
import type { Start } from '../protocol';
import { loadPage } from './page';
import type { RawBuffer } from './raw-buffer';
import type { Services } from './services';
import { Viewer } from './viewer';

/** The view types of tabs that are not custom editors. Only a comparison comes back after a reload. */
export const COMPARISON_TYPE = 'rawbuf.comparison';
const MEMORY_TYPE = 'rawbuf.memory';

/** Every open Rawbuf tab. The worker is kept alive while there is one. */
export class Viewers {
  private readonly open = new Set<Viewer>();

  constructor(
    private readonly extensionUri: vscode.Uri,
    readonly services: Services,
  ) {}

  get active(): Viewer | undefined {
    return [...this.open].findLast(viewer => viewer.panel.active);
  }

  /** The one that a command is for. A right click opens its menu before its editor group has become the active one. */
  addressedBy(argument: unknown): Viewer | undefined {
    if (!v.is(MenuArgument, argument)) return this.active;
    const viewer = [...this.open].sort((a, b) => a.menuOpenedAt - b.menuOpenedAt).at(-1);
    if (viewer && !viewer.panel.active) viewer.panel.reveal();
    return viewer;
  }

  /** The one that keys are typed into. After a click in another editor group, `active` lags behind it. */
  get withKeyFocus(): Viewer | undefined {
    const holders = [...this.open].filter(viewer => viewer.keyFocusSince > 0 && viewer.panel.visible);
    return holders.sort((a, b) => a.keyFocusSince - b.keyFocusSince).at(-1);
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
    const pageSent = loadPage(panel, this.extensionUri, buffers.length);
    this.services.worker.hold();
    const viewer = new Viewer(panel, buffers, this.services, pageSent, starts);
    this.open.add(viewer);
    panel.onDidDispose(() => {
      this.open.delete(viewer);
      if (this.open.size === 0) this.services.worker.release();
    });
  }
}
