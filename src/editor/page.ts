import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';

/**
 * VS Code begins to load a tab's frame when it hears that the editor is resolved, and that reply would queue behind the
 * page. Sent this much later, the page travels while the frame loads.
 */
const AFTER_REPLY_MS = 2;

/**
 * The page holds no text from the user or the file: all of that arrives as messages. Its script and styles are inline,
 * because in a remote window each linked file costs several round trips before the first picture.
 */
function pageText(extensionUri: vscode.Uri, sides: number): string {
  const bundle = (name: string): string => readFileSync(vscode.Uri.joinPath(extensionUri, 'dist', name).fsPath, 'utf8');
  const nonce = randomUUID();
  const policy = `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}' 'wasm-unsafe-eval'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Raw Buffer Viewer</title>
    <style nonce="${nonce}">${bundle('webview.css')}</style>
  </head>
  <body data-sides="${sides}">
    <script nonce="${nonce}">${bundle('webview.js')}</script>
  </body>
</html>`;
}

/** Resolves once the page is on its way, and never if the tab is closed first. A message sent earlier would be lost. */
export function loadPage(panel: vscode.WebviewPanel, extensionUri: vscode.Uri, sides: number): Promise<void> {
  const text = pageText(extensionUri, sides);
  panel.webview.options = { enableScripts: true, localResourceRoots: [] };
  return new Promise(resolve => {
    const timer = setTimeout(() => {
      panel.webview.html = text;
      resolve();
    }, AFTER_REPLY_MS);
    panel.onDidDispose(() => clearTimeout(timer));
  });
}
