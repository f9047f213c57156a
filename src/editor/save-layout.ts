import * as vscode from 'vscode';
import { Refusal } from '../errors';
import type { RuleEdit } from '../host/folder-jobs';
import type { WorkerClient } from '../host/worker-client';
import type { DisplayChoices } from '../render/choices';
import { RULES_FILE } from '../rules/file';
import { scopesFor } from '../rules/scopes';
import type { LayoutSpec } from '../layout/spec';
import { quoted } from '../text';
import { attempt, readRules, shown } from './folder-rules';
import { folderOf, inFolder, nameOf } from './folders';
import { withoutIcons, withoutLinks } from './plain-text';

const OPEN = `Open ${RULES_FILE}`;
/** The viewer takes the focus back just after the Command Palette closes, which would dismiss the question. */
const PROMPT = { title: 'Save Layout for Folder', ignoreFocusOut: true };

interface Asked {
  layout: LayoutSpec;
  glob?: string;
  /** What the viewer shows now, where that is not what the file's rule says. */
  display?: DisplayChoices;
}

async function askForGlob(worker: WorkerClient, file: vscode.Uri): Promise<string | undefined> {
  const items = scopesFor(nameOf(file), await worker.call('series', await inFolder(file))).map(({ label, glob }) => ({
    label: withoutIcons(label),
    description: withoutIcons(glob),
    glob,
  }));
  const options = { ...PROMPT, placeHolder: 'Which files have this layout?' };
  return (await vscode.window.showQuickPick(items, options))?.glob;
}

async function askForDisplay(display: DisplayChoices): Promise<{ display?: DisplayChoices } | undefined> {
  const choices = Object.entries(display).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  const items = [
    { label: 'The layout alone', detail: 'Any display choices that the rule has stay as they are.' },
    { label: 'The layout and the display', detail: withoutIcons(choices.join(', ')) || 'All automatic.', display },
  ];
  const options = { ...PROMPT, placeHolder: 'Should these files open as this one is shown now?' };
  return vscode.window.showQuickPick<(typeof items)[number]>(items, options);
}

/**
 * Undefined only for a file that does not exist. Any other failure throws, so that an unread file is never overwritten.
 */
async function statUnlessAbsent(uri: vscode.Uri): Promise<vscode.FileStat | undefined> {
  try {
    return await vscode.workspace.fs.stat(uri);
  } catch (error) {
    if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
    throw error;
  }
}

async function editFile(worker: WorkerClient, uri: vscode.Uri, edit: RuleEdit): Promise<void> {
  const stat = await attempt('read', uri, statUnlessAbsent(uri));
  const bytes = stat ? await readRules(uri, stat) : new Uint8Array();
  const isLink = Boolean(stat && stat.type & vscode.FileType.SymbolicLink);
  const output = await worker.call('addRuleToBytes', { ...edit, bytes, isLink });
  await attempt('write', uri, vscode.workspace.fs.writeFile(uri, output));
}

async function editDocument(worker: WorkerClient, document: vscode.TextDocument, edit: RuleEdit): Promise<void> {
  const text = document.getText();
  const edited = await worker.call('addRuleToText', { ...edit, text });
  if (document.getText() !== text) return editDocument(worker, document, edit);
  const change = new vscode.WorkspaceEdit();
  change.replace(document.uri, new vscode.Range(document.positionAt(0), document.positionAt(text.length)), edited);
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

async function save(worker: WorkerClient, file: vscode.Uri, asked: Asked): Promise<void> {
  if (!file.path.startsWith('/') || vscode.workspace.fs.isWritableFileSystem(file.scheme) === false) {
    throw new Refusal(`Cannot save a layout beside ${quoted(shown(file))}: it is in no folder that can be written.`);
  }
  const glob = asked.glob ?? (await askForGlob(worker, file));
  if (glob === undefined) return;
  const chosen = asked.display ? await askForDisplay(asked.display) : {};
  if (!chosen) return;
  const { display } = chosen;

  const rules = vscode.Uri.joinPath(folderOf(file), RULES_FILE);
  const edit = { file: shown(rules), name: nameOf(file), rule: { glob, layout: asked.layout, display } };
  // An editor with no edits may lag behind the disk, and reloads by itself.
  const unsaved = vscode.workspace.textDocuments.find(
    ({ uri, isDirty }) => isDirty && uri.toString() === rules.toString(),
  );
  await (unsaved ? editDocument(worker, unsaved, edit) : editFile(worker, rules, edit));
  // Not awaited: a notification settles only when it is dismissed.
  const saved = display ? 'the layout and the display' : 'the layout';
  void confirm(`Saved ${saved} for ${quoted(glob)} in ${RULES_FILE}${unsaved ? ', with your edits' : ''}.`, rules);
}

/** Writes a rule to the `.rawbuf.json` beside `file`. Without a glob, asks which files it is for. */
export async function saveLayoutForFolder(worker: WorkerClient, file: vscode.Uri, asked: Asked): Promise<void> {
  try {
    await save(worker, file, asked);
  } catch (error) {
    // A command's failure is shown as a notification too.
    throw error instanceof Refusal ? new Refusal(withoutLinks(error.message), error.field) : error;
  }
}
