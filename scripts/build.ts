import fs from 'node:fs';
import { build, type BuildOptions } from 'esbuild';
import { licenceNotices } from './notices';
import { runMain } from './support/run';

const debug = process.argv.includes('--debug');
const common: BuildOptions = { bundle: true, minify: !debug, sourcemap: debug, outdir: 'dist', logLevel: 'warning' };
const node: BuildOptions = {
  ...common,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  // The main entry of jsonc-parser is UMD, whose requires a bundler cannot follow.
  mainFields: ['module', 'main'],
  alias: { 'node:child_process': './scripts/support/no-child-process.ts' },
};

const bundles: BuildOptions[] = [
  { ...node, entryPoints: { extension: 'src/extension.ts', worker: 'src/host/worker.ts', cli: 'src/cli/main.ts' } },
  { ...common, entryPoints: { webview: 'webview/main.ts' }, target: 'chrome120', loader: { '.svg': 'text' } },
];

runMain(async () => {
  const results = await Promise.all(bundles.map(options => build({ ...options, metafile: true })));
  fs.writeFileSync('dist/NOTICES.txt', licenceNotices(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))));
});
