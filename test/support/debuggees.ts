import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { projectRoot } from '../../scripts/support/paths';
import { debuggingPython } from '../../scripts/support/system-packages';

const FOLDER = path.join(projectRoot, 'test/support/debuggees');

/** The programs to debug, by file name. */
export const SOURCES = Object.fromEntries(
  ['capture.c', 'frames.cpp', 'arrays.py', 'torch_stand_in.py'].map(name => [
    name,
    fs.readFileSync(path.join(FOLDER, name), 'utf8'),
  ]),
);

/** The command that starts each adapter, by the debug type that its own extension gives it. */
export const ADAPTERS = {
  gdb: () => ['node', createRequire(import.meta.url).resolve('cdt-gdb-adapter/dist/debugAdapter.js')],
  'lldb-dap': () => ['lldb-dap-19'],
  debugpy: () => [debuggingPython() ?? 'python3', '-m', 'debugpy.adapter'],
};

export function stopLine(name: string) {
  return SOURCES[name].split('\n').findIndex(line => line.includes('STOP')) + 1;
}

export function compile(name: 'capture' | 'frames', cwd: string) {
  const [compiler, ...args] =
    name === 'capture'
      ? ['gcc', 'capture.c']
      : ['g++', '-std=c++20', '-I/usr/include/opencv4', 'frames.cpp', '-lopencv_core', '-lavutil'];
  execFileSync(compiler, ['-g', '-O0', '-w', '-o', name, ...args], { cwd });
}

/** The addresses that the program has written down before this stop. */
export function reportIn(folder: string) {
  return JSON.parse(fs.readFileSync(path.join(folder, 'addresses.json'), 'utf8'), (_, value) =>
    typeof value === 'string' ? BigInt(value) : value,
  );
}

/** What frames.cpp and arrays.py put in a sample, before any scale. */
export const valueAt = (x: number, y: number, channel = 0, round = 0) => x + 2 * y + 40 * channel + round;
