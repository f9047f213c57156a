import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/** The page holds no text from the user or the file: all of that arrives as messages. */
export function loadPage(webview: vscode.Webview, extensionUri: vscode.Uri, sides: number): void {
  const dist = vscode.Uri.joinPath(extensionUri, 'dist');
  const url = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const nonce = randomUUID();
  webview.options = { enableScripts: true, localResourceRoots: [dist] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}' 'wasm-unsafe-eval'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Raw Buffer Viewer</title>
    <link rel="stylesheet" href="${url('webview.css')}">
  </head>
  <body data-sides="${sides}">
    <script nonce="${nonce}" src="${url('webview.js')}"></script>
  </body>
</html>`;
}
