import { posix } from 'node:path';
import * as vscode from 'vscode';
import { seriesOf } from '../layout/series';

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
