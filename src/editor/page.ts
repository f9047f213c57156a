import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';

/**
 * The page holds no text from the user or the file: all of that arrives as messages. Its script and styles are inline,
 * because in a remote window each linked file costs several round trips before the first picture.
 */
export function loadPage(webview: vscode.Webview, extensionUri: vscode.Uri, sides: number): void {
  const bundle = (name: string): string => readFileSync(vscode.Uri.joinPath(extensionUri, 'dist', name).fsPath, 'utf8');
  const nonce = randomUUID();
  const policy = `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}' 'wasm-unsafe-eval'`;
  webview.options = { enableScripts: true, localResourceRoots: [] };
  webview.html = `<!doctype html>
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
