import { closeSync, constants, fstatSync, openSync, readSync, statSync, type StatsBase } from 'node:fs';
import { Refusal, Stale } from '../errors';
import { quoted } from '../text';
import { stampOfOpenFile, type StampedSource } from './stamp';
import { explained } from './system-errors';

export interface OpenFile extends StampedSource {
  path: string;
  modifiedMs: number;
  /** Since it was opened. */
  hasChanged(): boolean;
}

export function refuseUnlessRegular(stats: StatsBase<unknown>, path: string): void {
  if (stats.isFile()) return;
  const kind = stats.isDirectory() ? 'a folder' : 'a device or pipe; capture it to a file first';
  throw new Refusal(`Cannot read ${quoted(path)}: it is ${kind}.`);
}

function open(path: string): number {
  try {
    // Checked before opening, since opening a device can start it and opening a pipe can block.
    refuseUnlessRegular(statSync(path), path);
    return openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  } catch (error) {
    throw explained(error, 'read', path);
  }
}

function readAll(descriptor: number, target: Uint8Array, offset: number, path: string): void {
  try {
    for (let done = 0; done < target.length;) {
      const count = readSync(descriptor, target, done, target.length - done, offset + done);
      if (count === 0) throw new Stale(`${quoted(path)} shrank while it was being read.`);
      done += count;
    }
  } catch (error) {
    throw explained(error, 'read', path);
  }
}

function measure(descriptor: number, path: string): Pick<OpenFile, 'size' | 'stamp' | 'modifiedMs'> {
  try {
    const stats = fstatSync(descriptor, { bigint: true });
    return { size: Number(stats.size), stamp: stampOfOpenFile(descriptor, stats), modifiedMs: Number(stats.mtimeMs) };
  } catch (error) {
    throw explained(error, 'read', path);
  }
}

/**
 * Runs a job on a file that is open already. Reads block the thread, which is several times cheaper for the many short
 * rows of a tile: call it in the worker or the command line only.
 */
export function withDescriptor<T>(descriptor: number, path: string, job: (file: OpenFile) => Promise<T>): Promise<T> {
  const opened = measure(descriptor, path);
  return job({
    path,
    ...opened,
    hasChanged: () => measure(descriptor, path).stamp !== opened.stamp,
    read: (target, offset) =>
      new Promise(resolve => {
        readAll(descriptor, target, offset, path);
        resolve();
      }),
  });
}

/** Holds the file open, read-only, for the length of one job. */
export async function withFile<T>(path: string, job: (file: OpenFile) => Promise<T>): Promise<T> {
  const descriptor = open(path);
  try {
    return await withDescriptor(descriptor, path, job);
  } finally {
    closeSync(descriptor);
  }
}
