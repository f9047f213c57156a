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

test("the keybindings are the actions' keys, and no key does two things", () => {
  const keys = Object.entries(ACTIONS).flatMap(([name, { keys = [] }]) =>
    keys.map(key => [key.toLowerCase(), `rawbuf.${name}`]),
  );
  expect(contributes.keybindings.map(({ key, command }) => [key, command])).toEqual(keys);
  expect(new Map(keys).size).toBe(keys.length);
});

test('every key is bound in our tabs only, and only while the editor area has the focus', () => {
  const anyTab = '(activeCustomEditorId =~ /^rawbuf[.]/ || activeWebviewPanelId =~ /^rawbuf[.]/)';
  // VS Code 1.100 has no editorAreaFocus. The other key is defined, as true or false, in the editor area only.
  const focus = '(editorAreaFocus || editorPartMultipleEditorGroups =~ /true|false/) && !inputFocus';
  for (const { command, when, args } of contributes.keybindings) {
    const { comparing } = ACTIONS[command.replace('rawbuf.', '')];
    const tab = comparing ? 'activeWebviewPanelId == rawbuf.comparison' : anyTab;
    expect([when, args.fromKey]).toEqual([`${tab} && ${focus}`, true]);
  }
});

test('the manual names every command', () => {
  const manual = fs
    .readdirSync('docs')
    .filter(name => name.endsWith('.md'))
    .map(name => fs.readFileSync(`docs/${name}`, 'utf8'))
    .join();
  const names = contributes.commands.map(({ command }) => command.replace('rawbuf.', ''));
  expect(names.filter(name => !manual.includes(`${name}\``))).toEqual([]);
});
