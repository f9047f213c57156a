import { type BigIntStats, readSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Addresses } from '../layout/addresses';
import type { ByteSource } from '../decode/byte-source';

/** Bytes at one moment. The stamp changes whenever they may have. */
export interface StampedSource extends ByteSource {
  readonly stamp: string;
  /** For a program's memory. */
  readonly addresses?: Addresses;
}

// FAT keeps times to 2 s and sshfs to 1 s, so a rewrite within one tick leaves them as they were. Two more things then
// go into a stamp. A sample of the bytes shows a new capture at once, even if the writer's clock is wrong. And the
// stamp changes when the tick is over, so that a change which the sample missed is read too.

/** FAT's 2 s, and 1 s for the difference between two machines' clocks. */
const TICK_MS = 3000;
const PIECES = 8;
const PIECE_BYTES = 4096;

/** For what has only a time of modification, such as a folder or a file of a virtual file system. */
export function stampOfTime(modifiedMs: number): string {
  const isWithinTick = modifiedMs % 1000 === 0 && Math.abs(Date.now() - modifiedMs) < TICK_MS;
  return isWithinTick ? `${modifiedMs} unsettled` : String(modifiedMs);
}

/** A file unpacked from an archive has whole seconds too, but a finer ctime. FAT's ctime is at best 10 ms. */
function hasCoarseTimes({ mtimeNs, ctimeNs }: BigIntStats): boolean {
  return mtimeNs % 1_000_000_000n === 0n && ctimeNs % 10_000_000n === 0n;
}

/** Room for the sample, spread evenly from the file's first byte to its last. */
function piecesOf(stats: BigIntStats): { offset: number; bytes: Uint8Array }[] {
  const size = Number(stats.size);
  const count = Math.min(PIECES, Math.ceil(size / PIECE_BYTES));
  return Array.from({ length: count }, (_, index) => ({
    offset: index && Math.floor((index * (size - PIECE_BYTES)) / (count - 1)),
    bytes: new Uint8Array(Math.min(size, PIECE_BYTES)),
  }));
}

function fineStamp({ ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
}

function coarseStamp(stats: BigIntStats, pieces: { bytes: Uint8Array }[]): string {
  // FNV-1a. Loading node:crypto would slow every run of the command line.
  let hash = 0x811c9dc5;
  for (const { bytes } of pieces) for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
  return `${fineStamp(stats)} ${hash} ${stampOfTime(Number(stats.mtimeMs))}`;
}

export function stampOfOpenFile(descriptor: number, stats: BigIntStats): string {
  if (!hasCoarseTimes(stats)) return fineStamp(stats);
  const pieces = piecesOf(stats);
  for (const { bytes, offset } of pieces) readSync(descriptor, bytes, 0, bytes.length, offset);
  return coarseStamp(stats, pieces);
}

/** The same stamp for a regular file, without blocking the thread. */
export async function stampOfFile(path: string, stats: BigIntStats): Promise<string> {
  if (!hasCoarseTimes(stats)) return fineStamp(stats);
  const pieces = piecesOf(stats);
  const file = await open(path);
  try {
    for (const { bytes, offset } of pieces) await file.read(bytes, 0, bytes.length, offset);
  } finally {
    await file.close();
  }
  return coarseStamp(stats, pieces);
}
