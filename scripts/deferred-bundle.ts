// Node scans a whole script before it runs it, which is a tenth of a quick run. So what a program reaches only through
// `import()` is kept in its file as text, and compiled when it is first asked for.

import fs from 'node:fs';
import path from 'node:path';
import { build, type BuildOptions, type Metafile, transform } from 'esbuild';

const LOADER = `const loaded = {};
function load(name) {
  const chunk = chunks[name];
  if (!chunk) return require(name);
  if (loaded[name]) return loaded[name];
  const module = { exports: {} };
  const options = { filename: __filename + name.slice(1) };
  const run = typeof chunk === 'string' ? require('node:vm').compileFunction(chunk, ['module', 'require'], options) : chunk;
  run(module, load);
  return (loaded[name] = module.exports);
}`;

const nameOf = (file: string): string => `./${path.basename(file)}`;

/** esbuild would give each export a getter, which V8 must compile. These are copies, so a module must not export a `let`. */
function withPlainExports(chunk: string): string {
  return chunk.replace(/\bexport ?\{([^}]*)\};\n$/, (_, list: string) => {
    const properties = list.split(',').map(item => item.trim().split(' as ').reverse().join(':'));
    return `module.exports={${properties.join()}};`;
  });
}

/** The chunks that running this one loads. */
function neededBy(file: string, metafile: Metafile, needed = new Set<string>()): Set<string> {
  needed.add(nameOf(file));
  for (const { path: other, kind, external } of metafile.outputs[file].imports)
    if (kind === 'import-statement' && !external) neededBy(other, metafile, needed);
  return needed;
}

/** Writes one self-contained script for Node. */
export async function bundleDeferring(entry: string, outfile: string, options: BuildOptions): Promise<Metafile> {
  const entryPoints = { main: entry };
  const split = { format: 'esm', splitting: true, metafile: true, write: false, outdir: '.' } as const;
  const { outputFiles, metafile } = await build({ ...options, ...split, entryPoints });
  const needed = neededBy('main.js', metafile);
  const shebang = /^#!.*\n/.exec(fs.readFileSync(entry, 'utf8'))?.[0] ?? '';
  const chunks = await Promise.all(
    outputFiles.map(async ({ path: file, text }) => {
      const { code } = await transform(withPlainExports(text.replace(shebang, '')), {
        format: 'cjs',
        minify: true,
        supported: { 'dynamic-import': false },
      });
      // The brackets tell V8 to compile a function at once, rather than scan it twice.
      const value = needed.has(nameOf(file))
        ? `(function(module,require){${code}})`
        : JSON.stringify(`"use strict";${code}`);
      return `${JSON.stringify(nameOf(file))}:${value}`;
    }),
  );
  const script = `${shebang}"use strict";\nconst chunks = {${chunks.join(',\n')}};\n${LOADER}\nload('./main.js');\n`;
  fs.mkdirSync(path.dirname(outfile), { recursive: true });
  fs.writeFileSync(outfile, script, { mode: shebang ? 0o755 : 0o644 });
  return metafile;
}
