// Compiling is most of a quick run. So a program's file holds its chunks as text, and each is compiled when it is first
// asked for, from V8's code cache if there is one.

import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build, type BuildOptions, type Metafile, transform } from 'esbuild';

/** A run with this variable set adds what it has compiled to the code cache, which is the file `SCRIPT.cache`. */
export const RECORD_VARIABLE = 'RAWBUF_RECORD_CODE';

/**
 * The cache is a line of JSON, then the code of each chunk. V8 checks little more than its own version and the length
 * of the source, so the key names the exact script and build of Node.
 */
const LOADER = `const fs = require('node:fs');
const { Script } = require('node:vm');
const cacheFile = __filename + '.cache';
const cacheKey = () => [hash, process.version, fs.statSync(process.execPath).size].join();
function readCache() {
  try {
    const bytes = fs.readFileSync(cacheFile);
    let at = bytes.indexOf(10) + 1;
    const { key, lengths } = JSON.parse(bytes.toString('utf8', 0, at));
    const entries = lengths.map(([name, length]) => [name, bytes.subarray(at, (at += length))]);
    return new Map(key === cacheKey() && at === bytes.length ? entries : []);
  } catch {
    return new Map();
  }
}
function writeCache() {
  for (const [name, { script }] of loaded) cache.set(name, script.createCachedData());
  const lengths = [...cache].map(([name, code]) => [name, code.length]);
  const header = JSON.stringify({ key: cacheKey(), lengths }) + '\\n';
  fs.writeFileSync(cacheFile, Buffer.concat([Buffer.from(header), ...cache.values()]));
}
const cache = readCache();
const loaded = new Map();
if (process.env.${RECORD_VARIABLE}) process.on('exit', writeCache);
function load(name) {
  if (!chunks[name]) return require(name);
  if (!loaded.has(name)) {
    const script = new Script(chunks[name], { filename: __filename + name.slice(1), cachedData: cache.get(name) });
    const module = { exports: {} };
    script.runInThisContext()(module, load);
    loaded.set(name, { script, module });
  }
  return loaded.get(name).module.exports;
}`;

/** esbuild would give each export a getter, which V8 must compile. These are copies, so none may be a `let`. */
function withPlainExports(chunk: string): string {
  return chunk.replace(/\bexport ?\{([^}]*)\};\n$/, (_, list: string) => {
    const properties = list.split(',').map(item => item.trim().split(' as ').reverse().join(':'));
    return `module.exports={${properties.join()}};`;
  });
}

/** Writes one self-contained script for Node. */
export async function bundleDeferring(entry: string, outfile: string, options: BuildOptions): Promise<Metafile> {
  const entryPoints = { main: entry };
  const split = { format: 'esm', splitting: true, metafile: true, write: false, outdir: '.' } as const;
  const { outputFiles, metafile } = await build({ ...options, ...split, entryPoints });
  const shebang = /^#!.*\n/.exec(fs.readFileSync(entry, 'utf8'))?.[0] ?? '';
  const chunks = await Promise.all(
    outputFiles.map(async ({ path: file, text }) => {
      const { code } = await transform(withPlainExports(text.replace(shebang, '')), {
        format: 'cjs',
        minify: true,
        supported: { 'dynamic-import': false },
      });
      // The brackets tell V8 to compile a function at once, rather than scan it twice.
      const source = `(function(module,require){"use strict";${code}})`;
      return `"./${path.basename(file)}":${JSON.stringify(source)}`;
    }),
  );
  const body = chunks.join(',\n');
  const hash = createHash('sha256').update(body).digest('hex');
  const script = `${shebang}"use strict";\nconst chunks = {${body}};\nconst hash = '${hash}';\n${LOADER}\nload('./main.js');\n`;
  fs.mkdirSync(path.dirname(outfile), { recursive: true });
  fs.writeFileSync(outfile, script, { mode: shebang ? 0o755 : 0o644 });
  return metafile;
}
