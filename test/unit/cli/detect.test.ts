import { expect, test } from 'vitest';
import { useCli } from '../../support/cli';
import { capture } from '../analysis/detect/support';

const inFolder = useCli();
const spec = { format: 'pBAA', width: 348, height: 226, stride: 448 };
const bytes = capture(spec, { frames: 2 });

test('prints options that other commands take as they are', () => {
  const cli = inFolder({ 'a.bin': bytes });
  const options = /--format .*/.exec(cli.run('detect a.bin').stdout)?.[0];
  expect(options).toBe('--format pRAA --size 348x226 --stride 448');
  expect(cli.run(`probe a.bin 347 225 ${options}`)).toMatchObject({ status: 0, stderr: '' });
});

test('takes the name and the options as priors', () => {
  const cli = inFolder({ 'a.bin': bytes, 'a.pBAA': bytes });
  for (const line of ['detect a.pBAA', 'detect a.bin --cfa BGGR']) {
    expect(cli.json(line).candidates[0]).toMatchObject({ layout: spec, frames: 2 });
  }
});

test('a file that is no picture is an answer, not a refusal', () => {
  const { status, stdout } = inFolder({ 'a.raw': 'Some words.\n'.repeat(500) }).run('detect a.raw --json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual({ candidates: [], notPicture: 'This is text.', unknowns: [] });
});
