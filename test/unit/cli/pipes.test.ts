import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { useCli } from '../../support/cli';
import { needPosix } from '../../support/needs';
import { capture } from '../analysis/infer/support';

const cliWith = useCli();
const GREY = '--format GREY --size 4x2';
const TWO_FRAMES = Uint8Array.from({ length: 16 }, (_, at) => 10 * at);

/** Runs a line of bash in which `rawbuf` is the command line, with a temporary folder of its own. */
function shell(cli, line, env = {}) {
  const TMPDIR = fs.mkdtempSync(path.join(cli.folder, '..', 'tmp-'));
  const script = `rawbuf() { "${process.execPath}" "${cli.script}" "$@"; }; ${line}`;
  const options = { cwd: cli.folder, encoding: 'utf8', env: { PATH: process.env.PATH, TMPDIR, ...env } };
  return { ...spawnSync('bash', ['--norc', '-c', script], options), left: fs.readdirSync(TMPDIR) };
}

test('every subcommand reads standard input', () => {
  const cli = cliWith({ 'a.raw': TWO_FRAMES, 'out.npy': 'older' });
  const [sample] = cli.json(`probe - 1 1 ${GREY} --frame 1`, TWO_FRAMES).samples;
  expect([sample.value, sample.sources[0].offset]).toEqual([130, 13]);
  expect(cli.json(`inspect - ${GREY}`, TWO_FRAMES)).toMatchObject({ frames: 2, channels: { Y: { mean: 35 } } });
  expect(cli.run(`convert - out.npy ${GREY} --force`, TWO_FRAMES).status).toBe(0);
  expect(cli.read('out.npy').readUInt16LE(cli.read('out.npy').length - 2)).toBe(70);
  expect(cli.run(`diff a.raw - ${GREY}`, TWO_FRAMES).status).toBe(0);
  expect(cli.json(`diff - a.raw ${GREY}`, TWO_FRAMES.with(9, 0)).first).toMatchObject({ frame: 1, x: 1, y: 0 });
  expect(cli.run(`diff - - ${GREY} --b-frame 1`, TWO_FRAMES).status).toBe(1);
  const spec = { format: 'GREY', width: 320, height: 240 };
  expect(cli.json('detect -', capture(spec)).candidates[0].layout).toMatchObject(spec);
});

test('a stream with a header needs no options', () => {
  const pgm = Buffer.concat([Buffer.from('P5 4 2 255\n'), TWO_FRAMES.subarray(0, 8)]);
  expect(cliWith().json('probe - 3 1', pgm).samples[0].value).toBe(70);
});

test.each([
  [`inspect - ${GREY}`, '', 'Standard input is empty'],
  ['inspect - --from -', 'Width/Height : 4/2', 'cannot hold both'],
  [`diff - a.raw ${GREY} --b-from -`, 'Width/Height : 4/2', 'cannot hold both'],
])('%s is refused', (line, input, cause) => {
  const result = cliWith({ 'a.raw': TWO_FRAMES }).run(line, input);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

test('named pipes and process substitution are read, and leave nothing behind', () => {
  needPosix();
  const cli = cliWith({ 'a.raw': TWO_FRAMES });
  const done = { status: 0, stderr: '', left: [] };
  expect(shell(cli, `rawbuf diff <(cat a.raw) <(cat a.raw) ${GREY}`)).toMatchObject(done);
  expect(shell(cli, `mkfifo p; cat a.raw > p & rawbuf diff p a.raw ${GREY}`)).toMatchObject(done);
  expect(shell(cli, `cat a.raw | rawbuf diff /dev/stdin a.raw ${GREY}`)).toMatchObject(done);
});

test('an endless stream is refused at the limit, and a missing temporary folder by name', () => {
  needPosix();
  const cli = cliWith({ 'a.raw': TWO_FRAMES });
  expect(shell(cli, `yes | rawbuf inspect - ${GREY}`, { RAWBUF_MAX_STREAM_MB: '2' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('over the limit of 2 MB'),
    left: [],
  });
  expect(shell(cli, `TMPDIR=gone rawbuf inspect - ${GREY} < a.raw`).stderr).toMatch(/gone.*set TMPDIR/);
});

test('a dump that comes through standard input is not written to', () => {
  needPosix();
  const cli = cliWith({ 'a.raw': TWO_FRAMES });
  const { stderr } = shell(cli, `rawbuf convert - a.raw ${GREY} --to-format Y16 --force < a.raw`);
  expect(stderr).toContain('is the input file');
  expect([...cli.read('a.raw')]).toEqual([...TWO_FRAMES]);
});

test.each(['SIGINT', 'SIGKILL'])('%s in mid-stream leaves no file', async signal => {
  needPosix();
  const cli = cliWith();
  const words = [cli.script, ...`convert - out.npy ${GREY}`.split(' ')];
  const child = spawn(process.execPath, words, { cwd: cli.folder, env: { TMPDIR: cli.folder } });
  // More than a pipe holds, so the write ends only once the command is reading.
  await new Promise(resolve => child.stdin.write(Buffer.alloc(2 ** 22), resolve));
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect(cli.list()).toEqual([]);
});
