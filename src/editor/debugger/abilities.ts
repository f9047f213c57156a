/** What is known of a session's adapter. */
export interface Abilities {
  /** How its expressions are written. `native` is C or C++. */
  dialect: 'native' | 'codelldb' | 'python';
  /** Whether it has the `readMemory` request. Known only where its messages are seen. */
  readsMemory?: boolean;
  /** For lldb-dap: what marks a console command. */
  commandPrefix?: string;
}

export type Dialect = Abilities['dialect'];

/** From the type of a launch configuration. */
export function dialectOf(type: string): Dialect {
  if (/python|debugpy/i.test(type)) return 'python';
  return type === 'lldb' ? 'codelldb' : 'native';
}

export function canRead({ dialect, readsMemory, commandPrefix }: Abilities): boolean {
  return readsMemory !== false || dialect === 'python' || commandPrefix !== undefined;
}
