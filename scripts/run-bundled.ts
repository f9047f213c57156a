import path from 'node:path';
import { build } from 'esbuild';
import { outputFolder, projectRoot } from './support/paths';
import { run, runMain } from './support/run';

// Runs test/NAME/main.ts as a bundle, as the product is one: under tsx, calls between modules are several times slower.
runMain(async () => {
  const [name, ...args] = process.argv.slice(2);
  // Two folders down, where paths.ts expects to be.
  const outfile = path.join(outputFolder, name, 'main.mjs');
  const entryPoints = [path.join(projectRoot, 'test', name, 'main.ts')];
  await build({ entryPoints, outfile, bundle: true, platform: 'node', format: 'esm', packages: 'external' });
  await run(process.execPath, [outfile, ...args]);
});
