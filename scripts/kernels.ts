import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { projectRoot } from './support/paths';
import { makeTempFolder, removeFolder } from './support/temp';

const COMPILER = 'node_modules/assemblyscript/bin/asc.js';
// Warning 112 is about passing vectors to JavaScript, which no kernel does.
const OPTIONS = '--enable simd --runtime stub --importMemory --noAssert -O3 --converge --disableWarning 112'.split(' ');

function base64Of(entry: string): string {
  const folder = makeTempFolder();
  const wasm = path.join(folder, 'kernels.wasm');
  try {
    execFileSync(process.execPath, [COMPILER, `src/simd/assembly/${entry}`, ...OPTIONS, '--outFile', wasm], {
      cwd: projectRoot,
    });
    const lines = fs.readFileSync(wasm, 'base64').match(/.{1,112}/g) ?? [];
    return `\`\n${lines.join('\n')}\n\``;
  } finally {
    removeFolder(folder);
  }
}

/** The text of src/simd/module.ts. It is committed so that tests, scripts and the bundles all import it as it is. */
export function kernelsModule(): string {
  return `// Compiled from assembly/ by "npm run generate".
export const KERNELS_BASE64 = ${base64Of('index.ts')};
export const INFER_BASE64 = ${base64Of('infer/index.ts')};
`;
}
