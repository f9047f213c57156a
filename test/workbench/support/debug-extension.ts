import path from 'node:path';
import { findOnPath } from '../../../scripts/support/programs';
import { ADAPTERS } from '../../support/debuggees';
import { writeFiles } from './workspace';

/** Gives a new profile a debug type for each adapter. The extension has no code, so it costs other tests nothing. */
export function addDebugExtension(profile: string): void {
  const debuggers = Object.entries(ADAPTERS).map(([type, command]) => {
    const [program, ...args] = command();
    const start =
      program === 'node' ? { runtime: 'node', program: args[0] } : { program: findOnPath(program) ?? program, args };
    return { type, label: type, ...start };
  });
  const manifest = {
    name: 'debuggers',
    publisher: 'tests',
    version: '1.0.0',
    engines: { vscode: '^1.100.0' },
    extensionKind: ['workspace'],
    contributes: { debuggers },
  };
  writeFiles(path.join(profile, 'extensions/tests.debuggers-1.0.0'), { 'package.json': JSON.stringify(manifest) });
}
