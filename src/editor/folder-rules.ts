import * as vscode from 'vscode';
import { messageOf, Refusal } from '../errors';
import type { WorkerClient } from '../host/worker-client';
import type { Hint } from '../hints/hint';
import { checkRulesSize, RULES_FILE } from '../rules/file';
import { findHint, type Folder } from '../rules/walk';
import { quoted } from '../text';
import { folderOf, nameOf, parentOf } from './folders';

export function shown(uri: vscode.Uri): string {
  return uri.scheme === 'file' ? uri.fsPath : uri.toString(true);
}

/** Whatever a file system's provider throws is about that file system, so it is a refusal. */
export async function attempt<T>(verb: 'read' | 'write', uri: vscode.Uri, work: Thenable<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    const refusal = new Refusal(`Cannot ${verb} ${quoted(shown(uri))}: ${messageOf(error)}`);
    refusal.cause = error;
    throw refusal;
  }
}

export async function readRules(uri: vscode.Uri, { type, size }: vscode.FileStat): Promise<Uint8Array> {
  // Reading a pipe would never end.
  if (!(type & vscode.FileType.File)) {
    const kind = type & vscode.FileType.Directory ? 'a folder' : 'not a regular file';
    throw new Refusal(`Cannot read ${quoted(shown(uri))}: it is ${kind}.`);
  }
  checkRulesSize(size, shown(uri));
  // Nor would reading some of the kernel's files, which claim to be empty.
  if (size === 0 && uri.scheme === 'file') return new Uint8Array();
  const bytes = await attempt('read', uri, vscode.workspace.fs.readFile(uri));
  checkRulesSize(bytes.length, shown(uri));
  return bytes;
}

function folderAt(uri: vscode.Uri): Folder {
  const rules = vscode.Uri.joinPath(uri, RULES_FILE);
  return {
    name: nameOf(uri),
    rulesPath: shown(rules),
    // File systems fail in many ways for a path outside them, so any failure of `stat` counts as no file.
    readRules: async () =>
      vscode.workspace.fs.stat(rules).then(
        stat => readRules(rules, stat),
        () => undefined,
      ),
    parent: () => {
      const parent = parentOf(uri);
      return parent && folderAt(parent);
    },
  };
}

/** What the `.rawbuf.json` files at and above a buffer say of it. Refuses a broken one. */
export async function folderHint(worker: WorkerClient, uri: vscode.Uri): Promise<Hint | undefined> {
  if (uri.scheme === 'file') return worker.call('folderHint', { path: uri.fsPath });
  // A URI such as `memory:frame` is in no folder.
  if (!uri.path.startsWith('/')) return undefined;
  return findHint(folderAt(folderOf(uri)), nameOf(uri), question => worker.call('matchingRule', question));
}
