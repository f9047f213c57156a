import type { BigIntStats } from 'node:fs';
import type { ByteSource } from '../decode/byte-source';

/** Bytes at one moment. The stamp changes whenever they may have. */
export interface StampedSource extends ByteSource {
  readonly stamp: string;
  /** For memory: the address of byte 0, as `0x…`. */
  readonly address?: string;
}

export function stampOf({ ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
}
