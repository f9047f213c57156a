import * as v from 'valibot';
import * as vscode from 'vscode';
import { ACTION_NAMES, KeyArgument } from '../actions';
import { Refusal } from '../errors';
import type { LayoutSpec } from '../layout/spec';
import { LayoutSpecSchema } from '../layout/spec-schema';
import { registerCommand } from './faults';
import { VIEW_TYPE, VIEW_TYPES } from './provider';
import type { Viewers } from './viewers';

/** Menus pass a selection or a context where a script would pass a layout. */
export function layoutArgument(argument: unknown): LayoutSpec | undefined {
  if (typeof argument !== 'object' || argument === null || !('format' in argument || 'width' in argument))
    return undefined;
  const parsed = v.safeParse(LayoutSpecSchema, argument);
  if (!parsed.success) throw new Refusal(`The layout is malformed: ${parsed.issues[0].message}.`);
  return parsed.output;
}

export async function pickFile(title: string, near?: vscode.Uri): Promise<vscode.Uri | undefined> {
  return (await vscode.window.showOpenDialog({ title, defaultUri: near }))?.[0];
}

/** The file in the active tab, unless the viewer already shows it. */
function fileInOtherEditor(): vscode.Uri | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const isOther =
    input instanceof vscode.TabInputText ||
    (input instanceof vscode.TabInputCustom && !VIEW_TYPES.includes(input.viewType));
  return isOther && input.uri.scheme !== 'untitled' ? input.uri : undefined;
}

async function open(viewers: Viewers, file: unknown, argument: unknown): Promise<void> {
  const layout = layoutArgument(argument);
  const uri = file instanceof vscode.Uri ? file : (fileInOtherEditor() ?? (await pickFile('Open as Raw Buffer')));
  if (!uri) return;
  await vscode.commands.executeCommand('vscode.openWith', uri, VIEW_TYPE);
  if (layout) await viewers.showing(uri.toString())?.call('setLayout', { layout });
}

export function registerCommands(viewers: Viewers): vscode.Disposable[] {
  const actions = ACTION_NAMES.map(action =>
    registerCommand(`rawbuf.${action}`, (argument: unknown) => {
      if (v.is(KeyArgument, argument)) return viewers.withKeyFocus?.call('act', { action, argument });
      const viewer = viewers.addressedBy(argument);
      if (!viewer) throw new Refusal('Open a raw buffer first.');
      return viewer.call('act', { action, argument });
    }),
  );
  return [registerCommand('rawbuf.open', (file: unknown, layout: unknown) => open(viewers, file, layout)), ...actions];
}
