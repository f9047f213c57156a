import { setImmediate } from 'node:timers/promises';
import type { ByteSource } from '../decode/byte-source';

const SLICE_MS = 3;

/** Every long job reads as it goes, so its reads are where it lets other requests in and where it is cancelled. */
export function interruptible(source: ByteSource, signal: AbortSignal): ByteSource {
  let sliceStart = performance.now();
  const pause = async (): Promise<void> => {
    if (performance.now() - sliceStart > SLICE_MS) {
      await setImmediate();
      sliceStart = performance.now();
    }
    signal.throwIfAborted();
  };
  return {
    size: source.size,
    pause,
    async read(target, offset): Promise<void> {
      await pause();
      await source.read(target, offset);
    },
  };
}
