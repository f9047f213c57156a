import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bundleDeferring, RECORD_VARIABLE } from '../../../scripts/deferred-bundle';
import { makeTempFolder, removeFolder } from '../../../scripts/support/temp';

/** A program that prints "one" from a deferred chunk, with its code cache. */
async function recordedProgram() {
  const folder = makeTempFolder();
  onTestFinished(() => removeFolder(folder));
  const [entry, script] = ['main.mjs', 'out.js'].map(name => path.join(folder, name));
  fs.writeFileSync(entry, "import('./word.mjs').then(({ word }) => console.log(word()));");
  const build = (word: string) => {
    fs.writeFileSync(path.join(folder, 'word.mjs'), `export const word = () => '${word}';`);
    return bundleDeferring(entry, script, { bundle: true, platform: 'node', chunkNames: '[name]' });
  };
  const run = (env = {}) => execFileSync(process.execPath, [script], { env }).toString().trim();
  await build('one');
  run({ [RECORD_VARIABLE]: '1' });
  // Behind the bundler's back, so that what is printed tells whether the cache or the text was run.
  const editText = () => fs.writeFileSync(script, fs.readFileSync(script, 'utf8').replace('"one\\"', '"two\\"'));
  return { cache: `${script}.cache`, build, run, editText };
}

test('a program runs from its code cache', async () => {
  const { run, editText } = await recordedProgram();
  editText();
  expect(run()).toBe('one');
});

test('the cache of an earlier build is not used, though the source is as long', async () => {
  const { run, build } = await recordedProgram();
  await build('two');
  expect(run()).toBe('two');
});

test.each([
  ['missing', cache => fs.rmSync(cache)],
  ['empty', cache => fs.truncateSync(cache)],
  ['cut short', cache => fs.truncateSync(cache, fs.statSync(cache).size - 1)],
  [
    "another Node's",
    cache => fs.writeFileSync(cache, fs.readFileSync(cache, 'latin1').replace(process.version, 'v1.0.0'), 'latin1'),
  ],
])('a program is compiled if its cache is %s', async (_, damage) => {
  const { cache, run, editText } = await recordedProgram();
  editText();
  damage(cache);
  expect(run()).toBe('two');
});
