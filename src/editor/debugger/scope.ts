import type { Stop } from './stop';
import type { Printed } from './values';

/** Adapters for gdb report a failure as a value with no type. */
const FAILURE = /^<?(?:error\b|-var-create)/i;

export interface Evaluated extends Printed {
  variablesReference?: number;
}

/** One stack frame at one stop. */
export class Scope {
  constructor(
    readonly stop: Stop,
    readonly frameId: number,
  ) {}

  /** Undefined where the expression has no value here. */
  async evaluate(expression: string): Promise<Evaluated | undefined> {
    const { dialect, forbidsCalls } = this.stop.abilities;
    // debugpy cuts every other result short, and gdb makes no call for a hover.
    const context = dialect === 'python' ? 'clipboard' : forbidsCalls ? 'hover' : 'watch';
    const { body } = await this.stop.ask('evaluate', { expression, frameId: this.frameId, context });
    if (!body || body.presentationHint?.attributes?.includes('failedEvaluation')) return undefined;
    const { result, type, memoryReference, variablesReference } = body;
    return !type && FAILURE.test(result) ? undefined : { value: result, type, memoryReference, variablesReference };
  }
}

/** The first frame, and then the others that a name is looked up in, so that stepping into a function loses nothing. */
export async function* scopesOf(stop: Stop, first?: Scope): AsyncGenerator<Scope> {
  if (first) yield first;
  for await (const frameId of stop.frameIds()) if (frameId !== first?.frameId) yield new Scope(stop, frameId);
}
