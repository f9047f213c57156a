import { posix } from 'node:path';
import * as vscode from 'vscode';
import { messageOf, Refusal } from '../errors';
import type { Hint } from '../layout/hints/hint';
import { decodeText } from '../layout/hints/text/decode';
import { withRule } from '../layout/rules/edit';
import { encoderOf } from '../layout/rules/encoding';
import { checkRulesSize, RULES_FILE } from '../layout/rules/file';
import { scopesFor } from '../layout/rules/scopes';
import { findHint, type Folder } from '../layout/rules/walk';
import type { LayoutSpec } from '../layout/spec';
import { quoted } from '../text';
import { withoutLinks } from './notifications';

const OPEN = `Open ${RULES_FILE}`;

/** Without the query, which in schemes such as `git` names the buffer whatever the path is. */
function parentOf(uri: vscode.Uri): vscode.Uri {
  return uri.with({ path: posix.dirname(uri.path), query: '', fragment: '' });
}

function shown(uri: vscode.Uri): string {
  return uri.scheme === 'file' ? uri.fsPath : uri.toString(true);
}

async function attempt<T>(verb: 'read' | 'write', uri: vscode.Uri, work: Thenable<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw new Refusal(`Cannot ${verb} ${quoted(shown(uri))}: ${messageOf(error)}`);
  }
}

async function readRules(uri: vscode.Uri, { type, size }: vscode.FileStat): Promise<Uint8Array> {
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
    name: posix.basename(uri.path),
    rulesPath: shown(rules),
    // File systems fail in many ways for a path that is not theirs, so any failure to find the file means there is none.
    readRules: async () =>
      vscode.workspace.fs.stat(rules).then(
        stat => readRules(rules, stat),
        () => undefined,
      ),
    parent: () => {
      // Above a Windows drive, `/` would mean the root of the current one.
      const isRoot = posix.dirname(uri.path) === uri.path || /^\/[a-z]:$/i.test(uri.path);
      return isRoot ? undefined : folderAt(parentOf(uri));
    },
  };
}

/** What the `.rawbuf.json` files at and above a buffer say of it. Refuses a broken one. */
export async function folderHint(uri: vscode.Uri): Promise<Hint | undefined> {
  // A URI such as `memory:frame` is in no folder.
  if (!uri.path.startsWith('/')) return undefined;
  return findHint(folderAt(parentOf(uri)), posix.basename(uri.path));
}

async function askForGlob(folder: vscode.Uri, name: string): Promise<string | undefined> {
  const entries = await vscode.workspace.fs.readDirectory(folder).then(undefined, () => []);
  const siblings = entries.filter(([, type]) => type & vscode.FileType.File).map(([sibling]) => sibling);
  // A quick pick draws `$(name)` as an icon.
  const withoutIcons = (text: string): string => text.replaceAll('$(', '$\u200B(');
  const items = scopesFor(name, siblings).map(({ label, glob }) => ({
    label: withoutIcons(label),
    description: withoutIcons(glob),
    glob,
  }));
  const options = { title: 'Save Layout for Folder', placeHolder: 'Which files have this layout?' };
  return (await vscode.window.showQuickPick(items, options))?.glob;
}

/** Only a file that is known to be absent may be written unread. */
async function statUnlessAbsent(uri: vscode.Uri): Promise<vscode.FileStat | undefined> {
  try {
    return await vscode.workspace.fs.stat(uri);
  } catch (error) {
    if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
    throw error;
  }
}

async function editFile(uri: vscode.Uri, edit: (text: string) => string): Promise<void> {
  const stat = await attempt('read', uri, statUnlessAbsent(uri));
  const bytes = stat ? await readRules(uri, stat) : new Uint8Array();
  const text = decodeText(bytes);
  // Nothing shows that a blank file is ours, and a link can lead anywhere.
  if (stat && stat.type & vscode.FileType.SymbolicLink && text.trim() === '') {
    throw new Refusal(`Cannot write ${quoted(shown(uri))}: it is a link to an empty file.`);
  }
  const edited = edit(text);
  const output = encoderOf(bytes, text, shown(uri))(edited);
  checkRulesSize(output.length, shown(uri));
  await attempt('write', uri, vscode.workspace.fs.writeFile(uri, output));
}

async function editDocument(document: vscode.TextDocument, edit: (text: string) => string): Promise<void> {
  const text = document.getText();
  const change = new vscode.WorkspaceEdit();
  change.replace(document.uri, new vscode.Range(document.positionAt(0), document.positionAt(text.length)), edit(text));
  if (!(await vscode.workspace.applyEdit(change))) {
    throw new Refusal(`Cannot edit ${quoted(shown(document.uri))}: its editor refused the change.`);
  }
  // `save` also gives false where auto-save came first.
  if (!(await document.save()) && document.isDirty) {
    throw new Refusal(`The rule is in the editor of ${quoted(shown(document.uri))}, but the file could not be saved.`);
  }
}

async function confirm(message: string, rules: vscode.Uri): Promise<void> {
  const choice = await vscode.window.showInformationMessage(withoutLinks(message), OPEN);
  if (choice === OPEN) await vscode.commands.executeCommand('vscode.open', rules);
}

async function save(file: vscode.Uri, layout: LayoutSpec, givenGlob?: string): Promise<void> {
  if (!file.path.startsWith('/') || vscode.workspace.fs.isWritableFileSystem(file.scheme) === false) {
    throw new Refusal(`Cannot save a layout beside ${quoted(shown(file))}: it is in no folder that can be written.`);
  }
  const folder = parentOf(file);
  const name = posix.basename(file.path);
  const glob = givenGlob ?? (await askForGlob(folder, name));
  if (glob === undefined) return;

  const rules = vscode.Uri.joinPath(folder, RULES_FILE);
  const edit = (text: string): string => withRule(text, shown(rules), name, { glob, layout });
  // An editor with no edits may lag behind the disk, and reloads by itself.
  const unsaved = vscode.workspace.textDocuments.find(
    ({ uri, isDirty }) => isDirty && uri.toString() === rules.toString(),
  );
  await (unsaved ? editDocument(unsaved, edit) : editFile(rules, edit));
  // Not awaited: a notification settles only when it is dismissed.
  void confirm(`Saved the layout for ${quoted(glob)} in ${RULES_FILE}${unsaved ? ', with your edits' : ''}.`, rules);
}

/** Writes a rule to the `.rawbuf.json` beside `file`. Without a glob, asks which files it is for. */
export async function saveLayoutForFolder(file: vscode.Uri, layout: LayoutSpec, glob?: string): Promise<void> {
  try {
    await save(file, layout, glob);
  } catch (error) {
    // A command's failure is shown as a notification too.
    throw error instanceof Refusal ? new Refusal(withoutLinks(error.message), error.field) : error;
  }
}
