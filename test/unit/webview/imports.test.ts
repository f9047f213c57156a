import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const STATE = join(import.meta.dirname, '../../../webview/state');

/** A path of imports that leads back to a module already on it. */
function circleIn(imports: Map<string, string[]>) {
  const cleared = new Set<string>();
  const visit = (name: string, path: string[]): string[] | undefined => {
    if (path.includes(name)) return [...path.slice(path.indexOf(name)), name];
    if (cleared.has(name)) return undefined;
    for (const next of imports.get(name) ?? []) {
      const circle = visit(next, [...path, name]);
      if (circle) return circle;
    }
    cleared.add(name);
    return undefined;
  };
  return [...imports.keys()].map(name => visit(name, [])).find(Boolean);
}

test('imports in webview/state run one way, those of types included', () => {
  const imports = new Map(
    readdirSync(STATE).map(file => [
      file.replace(/\.ts$/, ''),
      [...readFileSync(join(STATE, file), 'utf8').matchAll(/(?:from |import ?\(?)'\.\/([\w-]+)'/g)].map(([, to]) => to),
    ]),
  );
  expect(circleIn(imports)).toBeUndefined();
  expect(circleIn(new Map([...imports, ['pane', ['store']]]))).toContain('store');
});
