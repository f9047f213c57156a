import type { DebugProtocol } from '@vscode/debugprotocol';

/** What is known of a session's adapter. */
export interface Abilities {
  /** How its expressions are written. `native` is C or C++. */
  dialect: 'native' | 'codelldb' | 'python';
  /** Whether it has the `readMemory` request. Known only where its messages are seen. */
  readsMemory?: boolean;
  /** For lldb-dap: what marks a console command. */
  commandPrefix?: string;
  /** gdb's own adapter reports a function call as a new stop, at which the call would be made again without end. */
  forbidsCalls?: boolean;
}

export type Dialect = Abilities['dialect'];

/** From the type of a launch configuration. */
export function dialectOf(type: string): Dialect {
  if (/python|debugpy/i.test(type)) return 'python';
  return type === 'lldb' ? 'codelldb' : 'native';
}

/** Debug types differ from extension to extension, but an adapter's scopes do not. */
export function abilitiesFrom(
  scopes: DebugProtocol.Scope[],
  configuration: Record<string, unknown> = {},
): Partial<Abilities> {
  if (scopes.map(({ name }) => name).join() === 'Locals,Globals,Registers') {
    const prefix = configuration.commandEscapePrefix;
    return { dialect: 'native', commandPrefix: typeof prefix === 'string' ? prefix : '`' };
  }
  const registers = scopes.find(({ presentationHint }) => presentationHint === 'registers');
  return { forbidsCalls: registers?.line !== undefined && registers.namedVariables !== undefined };
}

export function canRead({ dialect, readsMemory, commandPrefix }: Abilities): boolean {
  return readsMemory !== false || dialect === 'python' || commandPrefix !== undefined;
}
