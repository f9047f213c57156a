import { closeSync, linkSync, lstatSync, openSync, renameSync, statSync, unlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../errors';
import type { Chunks } from '../export/output';
import { quoted } from '../text';
import { isSameFile } from './same-file';
import { explained, systemCode } from './system-errors';

/** How long a file that is to be replaced may stay open elsewhere. */
const PATIENCE_MS = 1000;
const RETRY_MS = 50;

export interface WriteOptions {
  replace: boolean;
  /** What the user can do about a file that is in the way. */
  advice: string;
  /** From `draftBeside`. The caller names it, so that it can be discarded if the writer is killed. */
  draft: string;
  /** Files that the output must not be, under any name. */
  inputs: string[];
}

function alreadyExists(path: string, advice: string): Refusal {
  return new Refusal(`${quoted(path)} already exists. ${advice}`);
}

/** The draft must exist. */
function checkTarget(path: string, { replace, advice, inputs, draft }: WriteOptions): void {
  if (!lstatSync(path, { throwIfNoEntry: false })) return;
  const target = statSync(path, { throwIfNoEntry: false });
  if (target && inputs.some(input => isSameFile(path, input, draft))) {
    throw new Refusal(`${quoted(path)} is the input file, which is never written to.`);
  }
  if (target && !target.isFile()) throw new Refusal(`Cannot write ${quoted(path)}: it is not a regular file.`);
  if (!replace) throw alreadyExists(path, advice);
}

/** A hard link fails if the name was taken meanwhile, where a rename would replace it. */
function publishNew(path: string, { draft, advice }: WriteOptions): void {
  try {
    linkSync(draft, path);
  } catch (error) {
    if (systemCode(error) === 'EEXIST' || lstatSync(path, { throwIfNoEntry: false })) throw alreadyExists(path, advice);
    // FAT and some network file systems have no hard links.
    renameSync(draft, path);
  }
}

/** Windows does not replace a file that is open, and a virus scanner or another tab may be reading it just now. */
async function publishOver(path: string, draft: string): Promise<void> {
  for (let waited = 0; ; waited += RETRY_MS) {
    try {
      return renameSync(draft, path);
    } catch (error) {
      if (process.platform !== 'win32' || !['EPERM', 'EBUSY'].includes(systemCode(error) ?? '')) throw error;
    }
    if (waited >= PATIENCE_MS) {
      throw new Refusal(`Cannot replace ${quoted(path)}: another program has it open, or it is read-only.`);
    }
    await sleep(RETRY_MS);
  }
}

export function draftBeside(path: string): string {
  return join(dirname(path), `.rawbuf-${Math.random().toString(36).slice(2)}.part`);
}

export function discard(draft: string): void {
  try {
    unlinkSync(draft);
  } catch {
    // It has become the file, or was never made.
  }
}

/** The file appears whole or not at all. */
export async function writeWhole(path: string, chunks: Chunks, options: WriteOptions): Promise<void> {
  const { draft } = options;
  try {
    const descriptor = openSync(draft, 'wx');
    try {
      checkTarget(path, options);
      // Writing in another thread would need a copy of each chunk, which takes as long as the write.
      for await (const chunk of chunks) writeFileSync(descriptor, chunk);
    } finally {
      closeSync(descriptor);
    }
    if (options.replace) await publishOver(path, draft);
    else publishNew(path, options);
  } catch (error) {
    throw explained(error, 'write', path);
  } finally {
    discard(draft);
  }
}
