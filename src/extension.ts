import type * as vscode from 'vscode';
import { registerCommands } from './editor/commands';
import { BufferEditorProvider } from './editor/provider';
import { RememberedLayouts } from './host/remembered-layouts';
import { WorkerClient } from './host/worker-client';

export function activate(context: vscode.ExtensionContext): void {
  const worker = new WorkerClient(context.asAbsolutePath('dist/worker.js'));
  const remembered = new RememberedLayouts(context.globalState);
  const provider = new BufferEditorProvider(context.extensionUri, { worker, remembered });
  context.subscriptions.push(provider.register(), ...registerCommands(provider), {
    dispose: () => {
      worker.stop();
    },
  });
}
