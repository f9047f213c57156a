import { posix } from 'node:path';
import * as vscode from 'vscode';
import { seriesOf } from '../layout/series';
import type { BufferState } from '../protocol';

export function nameOf(uri: vscode.Uri): string {
  return posix.basename(uri.path);
}

export function folderOf(uri: vscode.Uri): vscode.Uri {
  return uri.with({ path: posix.dirname(uri.path) });
}

/** The numbered files that this one belongs to. A folder that cannot be listed has no series. */
export async function listSeries(uri: vscode.Uri): Promise<string[]> {
  const entries = await vscode.workspace.fs.readDirectory(folderOf(uri)).then(undefined, () => []);
  const files = entries.filter(([, type]) => type & vscode.FileType.File).map(([name]) => name);
  return seriesOf(nameOf(uri), files);
}

/** Its stamp changes when a file is added to the folder or removed from it. */
export async function folderState(uri: vscode.Uri): Promise<BufferState> {
  return {
    stamp: await vscode.workspace.fs.stat(folderOf(uri)).then(
      ({ mtime }) => String(mtime),
      () => '',
    ),
  };
}
