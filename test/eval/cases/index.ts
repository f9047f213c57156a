// The sets of cases. Each is made once and kept on disk: delete its folder to have it made again.

import fs from 'node:fs';
import path from 'node:path';
import { outputFolder } from '../../../scripts/support/paths';
import type { Case, CaseWithBytes, Part } from './case';
import { hardDumpCases, madeCases } from './generated';
import { writeField, writeIndependent } from './independent';
import { mistypedCases } from './mistyped';
import { realCases } from './real';

export * from './case';

/** Writes a set's files into a folder. */
type Writer = (part: Part, folder: string) => Case[] | Promise<Case[]>;

function writing(make: (part: Part) => Iterable<CaseWithBytes> | AsyncIterable<CaseWithBytes>): Writer {
  return async (part, folder) => {
    const cases: Case[] = [];
    for await (const { bytes, ...entry } of make(part)) {
      fs.writeFileSync(path.join(folder, entry.file), bytes);
      cases.push(entry);
    }
    return cases;
  };
}

const WRITERS = {
  real: writing(realCases),
  derived: (part, folder) => writeIndependent('derived', part, folder),
  patterns: (part, folder) => writeIndependent('patterns', part, folder),
  field: writeField,
  mistyped: writing(mistypedCases),
  made: writing(madeCases),
  hard: writing(hardDumpCases),
} satisfies Record<string, Writer>;

export type SetName = keyof typeof WRITERS;
export const SETS = Object.keys(WRITERS) as SetName[];

function folderOf(part: Part, set: SetName): string {
  return path.resolve(process.env.RAWBUF_CASES || path.join(outputFolder, 'cases'), part, set);
}

/** The list is written last, so that a set cut short is made again. */
async function ensureSet(part: Part, set: SetName): Promise<Case[]> {
  const folder = folderOf(part, set);
  const list = path.join(folder, 'cases.json');
  if (!fs.existsSync(list)) {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(list, JSON.stringify(await WRITERS[set](part, folder), null, 1));
  }
  return JSON.parse(fs.readFileSync(list, 'utf8'));
}

export async function* casesOf(part: Part, set: SetName): AsyncGenerator<CaseWithBytes> {
  for (const entry of await ensureSet(part, set))
    yield { ...entry, bytes: new Uint8Array(fs.readFileSync(path.join(folderOf(part, set), entry.file))) };
}
