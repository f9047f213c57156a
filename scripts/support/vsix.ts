import fs from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { name, version } from '../../package.json';
import { projectRoot } from './paths';
import { run } from './run';

const MAX_BYTES = 1_500_000;

export const releaseVsix: string = path.join(projectRoot, `${name}-${version}.vsix`);

/** Builds the extension and packs it into `packagePath`, which it returns. */
export async function packageExtension(packagePath: string = releaseVsix): Promise<string> {
  await run('npm', ['run', '--silent', 'build']);
  await createVSIX({
    cwd: projectRoot,
    packagePath,
    // Every dependency is in the bundles.
    dependencies: false,
    // There is no public repository for the README's links to point at.
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
  const { size } = fs.statSync(packagePath);
  if (size >= MAX_BYTES) throw new Error(`${packagePath} is ${size} bytes; it must stay under ${MAX_BYTES}.`);
  return packagePath;
}
