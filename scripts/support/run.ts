import { spawn, type SpawnOptions } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { projectRoot } from './paths';

/** Runs a program to its end, by default on this terminal and in the project's root; rejects if it fails. */
export function run(program: string, args: string[], options: SpawnOptions = {}): Promise<void> {
  // Windows starts batch files, such as npm and code, only through a shell, which takes one quoted line.
  const shell = process.platform === 'win32' && path.extname(program) !== '.exe';
  const settings: SpawnOptions = { cwd: projectRoot, stdio: 'inherit', shell, ...options };
  const child = shell
    ? spawn([program, ...args.map(arg => `"${arg}"`)].join(' '), settings)
    : spawn(program, args, settings);

  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk: Buffer) => (output += String(chunk)));

  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) => {
      if (code === 0) resolve();
      else reject(new Error(`${[program, ...args].join(' ')} failed (${signal ?? code})\n${output}`.trim()));
    });
  });
}

export function findOnPath(program: string): string | undefined {
  const name = process.platform === 'win32' ? `${program}.cmd` : program;
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .map(folder => path.join(folder, name))
    .find(file => fs.existsSync(file));
}

/** Runs a script's body, and turns a failure into a message and an exit code. */
export function runMain(main: () => Promise<void> | void): void {
  Promise.resolve()
    .then(main)
    .catch((error: unknown) => {
      console.error(error instanceof Error ? error.message : error);
      process.exitCode = 1;
    });
}
