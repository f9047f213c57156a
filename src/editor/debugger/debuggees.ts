import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { Debuggee } from './debuggee';

/**
 * Keeps each session's `Debuggee` up to date. A tracker sees every resume and stop at once, but is given only to
 * sessions that start after it is registered. Activating for every session would cost those who never use this, so an
 * earlier one is followed through the selection in the Call Stack view.
 */
export class Debuggees {
  private readonly byId = new Map<string, Debuggee>();

  register(): vscode.Disposable[] {
    return [
      vscode.debug.registerDebugAdapterTrackerFactory('*', {
        createDebugAdapterTracker: session => this.track(session),
      }),
      vscode.debug.onDidChangeActiveStackItem(item => this.select(item)),
      vscode.debug.onDidTerminateDebugSession(({ id }) => {
        this.byId.get(id)?.ended();
        this.byId.delete(id);
      }),
    ];
  }

  /** The program of the selected frame, to be read afresh. */
  at({ session, threadId, frameId }: vscode.DebugStackFrame): Debuggee {
    const debuggee = this.byId.get(session.id) ?? new Debuggee(session, false);
    this.byId.set(session.id, debuggee);
    debuggee.stopped({ threadId, frameId });
    return debuggee;
  }

  private track(session: vscode.DebugSession): vscode.DebugAdapterTracker {
    const debuggee = new Debuggee(session, true);
    // A restart keeps the id.
    this.byId.get(session.id)?.ended();
    this.byId.set(session.id, debuggee);
    const observe = (message: DebugProtocol.ProtocolMessage): void => debuggee.observe(message);
    return { onWillReceiveMessage: observe, onDidSendMessage: observe };
  }

  private select(item: vscode.DebugThread | vscode.DebugStackFrame | undefined): void {
    for (const [id, debuggee] of this.byId) {
      if (id !== (item?.session ?? vscode.debug.activeDebugSession)?.id) debuggee.unselected();
      else if (item instanceof vscode.DebugStackFrame) this.at(item);
      else debuggee.resumed();
    }
  }
}
