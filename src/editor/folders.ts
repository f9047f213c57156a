import { stat } from 'node:fs/promises';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { InFolder } from '../host/folder-jobs';
import { stampOfTime } from '../host/stamp';
import type { BufferState } from '../protocol';

// Each call of vscode.workspace.fs makes a round trip to the window, which may be far away. The disk is used directly.

export function nameOf(uri: vscode.Uri): string {
  return posix.basename(uri.path);
}

/** Without the query, which in schemes such as `git` names the buffer whatever the path is. */
export function folderOf(uri: vscode.Uri): vscode.Uri {
  return uri.with({ path: posix.dirname(uri.path), query: '', fragment: '' });
}

export function parentOf(folder: vscode.Uri): vscode.Uri | undefined {
  // Above a Windows drive, `/` would mean the root of the current one.
  const isRoot = posix.dirname(folder.path) === folder.path || /^\/[a-z]:$/i.test(folder.path);
  return isRoot ? undefined : folderOf(folder);
}

/** A file among its siblings, as the worker takes it. A folder that cannot be listed counts as empty. */
export async function inFolder(uri: vscode.Uri): Promise<InFolder> {
  const name = nameOf(uri);
  if (uri.scheme === 'file') return { name, folder: folderOf(uri).fsPath };
  const entries = await vscode.workspace.fs.readDirectory(folderOf(uri)).then(undefined, () => []);
  return { name, folder: entries.filter(([, type]) => type & vscode.FileType.File).map(([sibling]) => sibling) };
}

/** Its stamp changes when a file is added to the folder or removed from it. */
export async function folderState(uri: vscode.Uri): Promise<BufferState> {
  const folder = folderOf(uri);
  const modified =
    uri.scheme === 'file'
      ? stat(folder.fsPath).then(({ mtimeMs }) => mtimeMs)
      : vscode.workspace.fs.stat(folder).then(({ mtime }) => mtime);
  return { stamp: await modified.then(stampOfTime, () => '') };
}
