import { createRequire } from 'node:module';
import path from 'node:path';
import { writeFiles } from './workspace';

const ADAPTER = createRequire(import.meta.url).resolve('cdt-gdb-adapter/dist/debugAdapter.js');

/** Gives a new profile the debug type `gdb`. The extension has no code, so it costs other tests nothing. */
export function addGdbExtension(profile: string): void {
  const manifest = {
    name: 'gdb',
    publisher: 'tests',
    version: '1.0.0',
    engines: { vscode: '^1.100.0' },
    extensionKind: ['workspace'],
    contributes: { debuggers: [{ type: 'gdb', label: 'gdb', runtime: 'node', program: ADAPTER }] },
  };
  writeFiles(path.join(profile, 'extensions/tests.gdb-1.0.0'), { 'package.json': JSON.stringify(manifest) });
}
