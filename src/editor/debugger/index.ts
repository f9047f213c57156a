import * as v from 'valibot';
import * as vscode from 'vscode';
import { Refusal } from '../../errors';
import { registerCommand } from '../faults';
import { withoutLinks } from '../plain-text';
import type { Viewers } from '../viewers';
import { canRead } from './abilities';
import { DebugBuffer } from './debug-buffer';
import type { Debuggee } from './debuggee';
import { Debuggees } from './debuggees';
import { keepBuffer } from './keep';
import { NO_READ_MEMORY } from './memory';
import { type ChosenVariable, type Target, targetOf } from './target';

const text = v.optional(v.string());
/** What the context menus pass. */
const RowSchema = v.object({
  variable: v.object({ name: v.string(), evaluateName: text, value: text, type: text }),
  container: v.optional(
    v.object({
      expensive: v.optional(v.boolean()),
      expression: text,
      evaluateName: text,
      variablesReference: v.optional(v.number()),
    }),
  ),
});

function selectedFrame(): vscode.DebugStackFrame {
  const item = vscode.debug.activeStackItem;
  if (item instanceof vscode.DebugStackFrame) return item;
  throw new Refusal(
    vscode.debug.activeDebugSession
      ? 'Pause the program and select a stack frame first.'
      : 'Start a debug session and pause the program first.',
  );
}

async function choiceOf(argument: unknown): Promise<ChosenVariable | undefined> {
  if (v.is(RowSchema, argument)) return { ...argument.variable, container: argument.container };
  // A viewer takes the focus back as the palette closes, which would dismiss the box.
  const options = {
    title: 'View as Raw Buffer',
    prompt: 'A pointer, an array, a container, a cv::Mat, an AVFrame or a tensor',
    placeHolder: 'buffer->start',
    ignoreFocusOut: true,
  };
  const expression = (typeof argument === 'string' ? argument : await vscode.window.showInputBox(options))?.trim();
  return expression ? { name: expression, evaluateName: expression } : undefined;
}

class MemoryCommand {
  private readonly panels = new Map<vscode.WebviewPanel, { debuggee: Debuggee; name: string }>();

  constructor(
    private readonly viewers: Viewers,
    private readonly debuggees: Debuggees,
  ) {}

  async run(argument: unknown): Promise<void> {
    // Refuses before asking for an expression, and looks again afterwards, as the program may have moved.
    selectedFrame();
    const choice = await choiceOf(argument);
    if (!choice) return;
    const frame = selectedFrame();
    const debuggee = this.debuggees.at(frame);
    const stop = debuggee.status;
    if (typeof stop === 'string') throw new Refusal(stop);
    await stop.confirm();
    await debuggee.identify(stop, frame.frameId);
    if (!canRead(debuggee.abilities)) throw new Refusal(NO_READ_MEMORY);
    this.show(debuggee, await targetOf(stop, choice), frame.session.name);
  }

  private show(debuggee: Debuggee, target: Target, program: string): void {
    const { name } = target;
    for (const [panel, shown] of this.panels) {
      if (shown.debuggee === debuggee && shown.name === name) return panel.reveal();
    }
    // In the source's own group, each stop would cover the picture.
    const column = [...this.panels.keys()].at(-1)?.viewColumn ?? vscode.ViewColumn.Beside;
    const panel = this.viewers.openPanel(name, [new DebugBuffer(debuggee, target, program)], [], column);
    this.panels.set(panel, { debuggee, name });
    panel.onDidDispose(() => this.panels.delete(panel));
  }
}

function warn(error: unknown): void {
  if (!(error instanceof Refusal)) throw error;
  void vscode.window.showWarningMessage(withoutLinks(error.message));
}

export function registerDebugger(viewers: Viewers): vscode.Disposable[] {
  const debuggees = new Debuggees();
  const command = new MemoryCommand(viewers, debuggees);
  return [
    ...debuggees.register(),
    registerCommand('rawbuf.viewMemory', argument => command.run(argument).catch(warn)),
    registerCommand('rawbuf.keepBuffer', () => keepBuffer(viewers).catch(warn)),
  ];
}
