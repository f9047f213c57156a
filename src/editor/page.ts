import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import type { HeadStart } from '../protocol';

/** With no angle bracket, so that a file's name cannot end the element that holds it. */
function inertJson(headStart: HeadStart): string {
  const withBase64 = (_key: string, value: unknown): unknown =>
    value instanceof Uint8Array ? { base64: Buffer.from(value).toString('base64') } : value;
  return JSON.stringify(headStart, withBase64).replaceAll('<', '\\u003c');
}

/** Script and styles are inline, because in a remote window each linked file costs several round trips. */
export function pageHtml(extensionUri: vscode.Uri, sides: number, headStart?: HeadStart): string {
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
    <script id="head-start" type="application/json">${headStart ? inertJson(headStart) : ''}</script>
    <script nonce="${nonce}">${bundle('webview.js')}</script>
  </body>
</html>`;
}
