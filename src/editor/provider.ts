import * as vscode from 'vscode';
import { BufferDocument } from './document';
import { loadPage } from './page';
import { Viewer, type Services } from './viewer';

export const VIEW_TYPE = 'rawbuf.viewer';

export class BufferEditorProvider implements vscode.CustomReadonlyEditorProvider<BufferDocument> {
  private readonly viewers = new Set<Viewer>();

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly services: Services,
  ) {}

  register(): vscode.Disposable {
    return vscode.window.registerCustomEditorProvider(VIEW_TYPE, this, {
      supportsMultipleEditorsPerDocument: true,
      webviewOptions: { retainContextWhenHidden: true },
    });
  }

  get activeViewer(): Viewer | undefined {
    return [...this.viewers].findLast(viewer => viewer.panel.active);
  }

  async open(uri: vscode.Uri): Promise<Viewer | undefined> {
    await vscode.commands.executeCommand('vscode.openWith', uri, VIEW_TYPE);
    const ofFile = [...this.viewers].filter(viewer => viewer.document.uri.toString() === uri.toString());
    return ofFile.findLast(viewer => viewer.panel.active) ?? ofFile.at(-1);
  }

  openCustomDocument(uri: vscode.Uri): BufferDocument {
    return new BufferDocument(uri);
  }

  resolveCustomEditor(document: BufferDocument, panel: vscode.WebviewPanel): void {
    const viewer = new Viewer(document, panel, this.services);
    this.viewers.add(viewer);
    panel.onDidDispose(() => {
      this.viewers.delete(viewer);
      if (this.viewers.size === 0) this.services.worker.stop();
    });
    loadPage(panel.webview, this.extensionUri);
    // It starts up while the page loads.
    this.services.worker.start();
  }
}
