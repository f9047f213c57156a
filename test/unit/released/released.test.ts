import { describe, expect, test } from 'vitest';
import manifest from '../../../package.json';
import { lookUpFormat } from '../../../src/formats/lookup';
import { once } from '../../../src/once';
import { CORRECTED_NAMES, CORRECTED_RUNS } from '../../released/corrections';
import { commandLineFiles } from '../../released/inputs';
import { meaningOf, outcomeOf, samplesOf } from '../../released/outcome';
import { recording, RELEASES } from '../../released/recordings';
import { useCli } from '../../support/cli';

// A released answer may change only if test/released/corrections.ts names it.

const makeCli = useCli();

describe.each(RELEASES)('release %s', release => {
  const cli = makeCli(commandLineFiles());

  test('the manifest keeps its ids, editors, commands and settings', () => {
    const { id, programs, activationEvents, editors, commands, settings } = recording(release, 'manifest');
    const { contributes } = manifest;
    const including = items => expect.arrayContaining(items);
    expect(`${manifest.publisher}.${manifest.name}`).toBe(id);
    expect(Object.keys(manifest.bin)).toEqual(including(programs));
    expect(manifest.activationEvents).toEqual(including(activationEvents));
    expect(contributes.commands.map(({ command }) => command)).toEqual(including(commands));
    expect(Object.keys(contributes.configuration?.properties ?? {})).toEqual(including(settings));
    for (const { viewType, selector } of editors) {
      expect(contributes.customEditors).toContainEqual(
        expect.objectContaining({ viewType, selector: including(selector) }),
      );
    }
  });

  test('every format name means what it did', () => {
    const changed = Object.entries(recording(release, 'names'))
      .flatMap(([was, names]) => names.map(name => ({ name, was, is: meaningOf(lookUpFormat(name)) })))
      .filter(({ name, was, is }) => is !== was && !Object.hasOwn(CORRECTED_NAMES, name));
    expect(changed).toEqual([]);
  });

  const listed = once(() => cli.json('formats'));
  test.each(Object.entries(recording(release, 'formats')))('%s is listed, and read, as it was', (fourcc, recorded) => {
    const format = listed().find(format => format.fourcc === fourcc);
    expect({ ...format, samples: recorded.samples && samplesOf(cli, fourcc) }).toMatchObject(recorded);
  });

  test.each(Object.entries(recording(release, 'command-line')))('rawbuf %s', (line, { fields = [], ...recorded }) => {
    const outcome = outcomeOf(cli, line);
    expect(fields.filter(field => !outcome.fields?.includes(field))).toEqual([]);
    if (line in CORRECTED_RUNS) expect(outcome).toHaveProperty('fields');
    else expect(outcome).toMatchObject(recorded);
  });
});

test('every correction is of something released', () => {
  const released = RELEASES.flatMap(release => [
    ...Object.values(recording(release, 'names')).flat(),
    ...Object.keys(recording(release, 'command-line')),
  ]);
  expect(Object.keys({ ...CORRECTED_NAMES, ...CORRECTED_RUNS }).filter(key => !released.includes(key))).toEqual([]);
});
