import fs from 'node:fs';
import { expect, test } from 'vitest';
import { contributes } from '../../package.json';
import { ACTIONS } from '../../src/actions';

test('every action is a palette command', () => {
  const titles = Object.fromEntries(contributes.commands.map(({ command, title }) => [command, title]));
  expect(titles).toMatchObject(
    Object.fromEntries(Object.entries(ACTIONS).map(([name, { title }]) => [`rawbuf.${name}`, title])),
  );
});

test('no key does two things, and none is bound outside the viewer', () => {
  const keys = Object.values(ACTIONS).flatMap(action => action.keys ?? []);
  expect([...new Set(keys)]).toEqual(keys);
  expect(contributes).not.toHaveProperty('keybindings');
});

test('the manual names every command', () => {
  const manual = fs
    .readdirSync('docs')
    .map(name => fs.readFileSync(`docs/${name}`, 'utf8'))
    .join();
  const names = contributes.commands.map(({ command }) => command.replace('rawbuf.', ''));
  expect(names.filter(name => !manual.includes(`${name}\``))).toEqual([]);
});
