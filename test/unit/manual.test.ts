import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SYMPTOMS } from '../manual/symptoms';
import { faultsOf } from './analysis/findings/support';

const pages = ['README.md', ...fs.readdirSync('docs').flatMap(name => (name.endsWith('.md') ? `docs/${name}` : []))];

test.each(Object.entries(SYMPTOMS))("the guide's picture '%s' gets the finding beside it", async (name, symptom) => {
  const row = fs
    .readFileSync('docs/guide.md', 'utf8')
    .split('\n')
    .find(line => line.includes(`images/${name}.png`));
  expect(row).toContain(`\`${symptom.finding}\``);
  expect((await faultsOf(symptom.bytes, symptom.spec))[0].id).toBe(symptom.finding);
});

function anchorsOf(file: string): string[] {
  const headings = fs.readFileSync(file, 'utf8').match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map(heading =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('every link and picture in the manual leads somewhere', () => {
  const broken = pages.flatMap(page =>
    [...fs.readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(
      ([link, name, anchor]) => {
        const file = name ? path.join(path.dirname(page), name) : page;
        return fs.existsSync(file) && (!anchor || anchorsOf(file).includes(anchor)) ? [] : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});
