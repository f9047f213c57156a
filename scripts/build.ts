import fs from 'node:fs';
import { build, type BuildOptions, type Metafile } from 'esbuild';
import { recordCodeCache } from './code-cache';
import { bundleDeferring } from './deferred-bundle';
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

const webview: BuildOptions = { ...common, target: 'chrome120', loader: { '.svg': 'text' } };

async function bundle(name: string, entry: string, options: BuildOptions): Promise<Metafile> {
  return (await build({ ...options, entryPoints: { [name]: entry }, metafile: true })).metafile;
}

/** A debug build stays plain, for its source map. */
function program(name: string, entry: string): Promise<Metafile> {
  return debug ? bundle(name, entry, node) : bundleDeferring(entry, `dist/${name}.js`, node);
}

/**
 * One character outside ASCII doubles the size of each copy that VS Code makes of the page. esbuild escapes those in
 * strings, but not in Lit's templates.
 */
function escapeToAscii(file: string): void {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/[\x80-\uffff]/g, escaped));
}

runMain(async () => {
  const results = await Promise.all([
    bundle('extension', 'src/extension.ts', node),
    bundle('webview', 'webview/main.ts', webview),
    program('worker', 'src/host/worker.ts'),
    program('cli', 'src/cli/main.ts'),
  ]);
  if (!debug) {
    escapeToAscii('dist/webview.js');
    await recordCodeCache('dist/cli.js');
  }
  const bundled = results.flatMap(({ inputs }) => Object.keys(inputs));
  // The colour tables are made from this package.
  fs.writeFileSync('dist/NOTICES.txt', licenceNotices([...bundled, 'node_modules/d3-scale-chromatic']));
});
