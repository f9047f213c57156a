import * as v from 'valibot';
import * as vscode from 'vscode';
import { ACTION_NAMES } from '../actions';
import { Refusal } from '../errors';
import { LayoutSpecSchema } from '../layout/spec';
import { VIEW_TYPE, type BufferEditorProvider } from './provider';

/** The file in the active tab, unless the viewer already shows it; otherwise one that the user picks. */
async function chooseFile(): Promise<vscode.Uri | undefined> {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const isOtherEditor =
    input instanceof vscode.TabInputText || (input instanceof vscode.TabInputCustom && input.viewType !== VIEW_TYPE);
  if (isOtherEditor && input.uri.scheme !== 'untitled') return input.uri;
  return (await vscode.window.showOpenDialog({ title: 'Open as Raw Buffer' }))?.[0];
}

async function open(provider: BufferEditorProvider, file: unknown, layout: unknown): Promise<void> {
  // The Explorer passes its selection as the second argument.
  const wanted = layout === undefined || Array.isArray(layout) ? undefined : v.safeParse(LayoutSpecSchema, layout);
  if (wanted?.issues) throw new Refusal(`The layout is malformed: ${wanted.issues[0].message}.`);
  const uri = file instanceof vscode.Uri ? file : await chooseFile();
  if (!uri) return;
  const viewer = await provider.open(uri);
  if (wanted) await viewer?.call('setLayout', { layout: wanted.output });
}

export function registerCommands(provider: BufferEditorProvider): vscode.Disposable[] {
  const actions = ACTION_NAMES.map(action =>
    vscode.commands.registerCommand(`rawbuf.${action}`, (argument: unknown) => {
      const viewer = provider.activeViewer;
      if (!viewer) throw new Refusal('Open a raw buffer first.');
      return viewer.call('act', { action, argument });
    }),
  );
  return [
    vscode.commands.registerCommand('rawbuf.open', (file: unknown, layout: unknown) => open(provider, file, layout)),
    ...actions,
  ];
}
