import path from 'node:path';
import { build } from 'esbuild';
import { outputFolder, projectRoot } from './paths';
import { run } from './run';

/** Builds the extension and the suite of test/host, and returns the path of the suite's bundle. */
export async function buildHostSuite(): Promise<string> {
  // It stays inside the extension's folder, so that VS Code gives it the extension's own API object.
  const outfile = path.join(outputFolder, 'host-suite.cjs');
  await run('npm', ['run', '--silent', 'build']);
  await build({
    entryPoints: [path.join(projectRoot, 'test/host/index.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    external: ['vscode'],
  });
  return outfile;
}
