import { readBytes, type ByteSource } from '../decode/byte-source';
import type { Chunks, Output } from './output';

const CHUNK_BYTES = 1 << 20;

/** The source as it is, whatever its layout. */
export function bytesOutput(source: ByteSource): Output {
  return {
    warnings: [],
    async *chunks(progress): Chunks {
      for (let offset = 0; offset < source.size; offset += CHUNK_BYTES) {
        progress?.(offset / source.size);
        yield await readBytes(source, offset, CHUNK_BYTES);
      }
    },
  };
}
