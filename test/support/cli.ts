import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { bundleDeferring } from '../../scripts/deferred-bundle';
import { projectRoot } from '../../scripts/support/paths';
import { makeTempFolder, removeFolder } from '../../scripts/support/temp';

/** Bundles the command line for a test file. Each call of the result makes a folder to run it in. */
export function useCli() {
  const root = makeTempFolder();
  const script = path.join(root, 'cli.js');
  const entry = path.join(projectRoot, 'src/cli/main.ts');
  beforeAll(() => bundleDeferring(entry, script, { bundle: true, platform: 'node', mainFields: ['module', 'main'] }));
  afterAll(() => removeFolder(root));

  return (files = {}) => {
    const folder = fs.mkdtempSync(path.join(root, 'run-'));
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), content);
    }
    const run = (line, input?) => {
      const words = Array.isArray(line) ? line : line.split(' ');
      // With no environment: extra certificates, for one, cost Node more than most commands do.
      return spawnSync(process.execPath, [script, ...words], { cwd: folder, encoding: 'utf8', input, env: {} });
    };
    return {
      folder,
      script,
      run,
      json: (line, input?) => JSON.parse(run(`${line} --json`, input).stdout),
      read: name => fs.readFileSync(path.join(folder, name)),
      list: () => fs.readdirSync(folder).sort(),
    };
  };
}
