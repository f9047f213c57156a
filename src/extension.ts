import type * as vscode from 'vscode';
import { version } from '../package.json';
import { registerCommands } from './editor/commands';
import { registerComparison } from './editor/compare';
import { registerDebugger } from './editor/debugger';
import { openFaultLog } from './editor/faults';
import { registerEditor } from './editor/provider';
import { registerSample } from './editor/sample';
import { Viewers } from './editor/viewers';
import { RememberedLayouts } from './host/remembered-layouts';
import { WorkerClient } from './host/worker-client';

export function activate(context: vscode.ExtensionContext): void {
  const worker = new WorkerClient(context.asAbsolutePath('dist/worker.js'));
  // Whatever activates the extension is about to need it.
  worker.prepare();
  const viewers = new Viewers(context.extensionUri, { worker, remembered: new RememberedLayouts(context.globalState) });
  context.subscriptions.push(
    openFaultLog(version),
    { dispose: () => worker.stop() },
    registerEditor(viewers),
    registerSample(context.globalStorageUri, worker),
    ...registerCommands(viewers),
    ...registerComparison(viewers),
    ...registerDebugger(viewers),
  );
}
