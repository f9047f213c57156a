import { build, type BuildOptions } from 'esbuild';

const common: BuildOptions = { bundle: true, minify: true, outdir: 'dist', logLevel: 'warning' };
const node: BuildOptions = {
  ...common,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  // Its main entry is UMD, whose requires a bundler cannot follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
};

const bundles: BuildOptions[] = [
  { ...node, entryPoints: { extension: 'src/extension.ts', worker: 'src/host/worker.ts', cli: 'src/cli/main.ts' } },
  { ...common, entryPoints: { webview: 'webview/main.ts' }, target: 'chrome120', loader: { '.svg': 'text' } },
];

Promise.all(bundles.map(build)).catch(() => {
  // esbuild has already printed the errors.
  process.exitCode = 1;
});
