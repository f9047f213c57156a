import { randomBytes } from 'node:crypto';
import { lstatSync, statSync } from 'node:fs';
import { link, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Refusal } from '../errors';
import type { Chunks } from '../export/output';
import { quoted } from '../text';
import { explained, systemCode } from './system-errors';

export interface WriteOptions {
  replace: boolean;
  /** Files that the output must not be, under any name. */
  inputs: string[];
}

function alreadyExists(path: string): Refusal {
  return new Refusal(`${quoted(path)} already exists. Use --force to replace it.`);
}

function checkTarget(path: string, { replace, inputs }: WriteOptions): void {
  if (!lstatSync(path, { throwIfNoEntry: false })) return;
  const target = statSync(path, { throwIfNoEntry: false, bigint: true });
  for (const input of inputs) {
    const source = statSync(input, { bigint: true });
    if (source.dev === target?.dev && source.ino === target.ino) {
      throw new Refusal(`${quoted(path)} is the input file, which is never written to.`);
    }
  }
  if (target && !target.isFile()) throw new Refusal(`Cannot write ${quoted(path)}: it is not a regular file.`);
  if (!replace) throw alreadyExists(path);
}

/** A hard link fails if the name was taken meanwhile, where a rename would replace it. */
async function publishNew(draft: string, path: string): Promise<void> {
  try {
    await link(draft, path);
  } catch (error) {
    if (systemCode(error) === 'EEXIST' || lstatSync(path, { throwIfNoEntry: false })) throw alreadyExists(path);
    // FAT and some network file systems have no hard links.
    await rename(draft, path);
  }
}

/** The file appears whole or not at all. */
export async function writeWhole(path: string, chunks: Chunks, options: WriteOptions): Promise<void> {
  const draft = join(dirname(path), `.rawbuf-${randomBytes(6).toString('hex')}.part`);
  try {
    checkTarget(path, options);
    await writeFile(draft, chunks, { flag: 'wx' });
    await (options.replace ? rename : publishNew)(draft, path);
  } catch (error) {
    throw explained(error, 'write', path);
  } finally {
    await rm(draft, { force: true }).catch(() => undefined);
  }
}
