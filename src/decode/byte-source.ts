export interface ByteSource {
  readonly size: number;
  /** Fills all of `target` from `offset`, or rejects. The range must lie within `size`. */
  read(target: Uint8Array, offset: number): Promise<void>;
  /** Lets other work in, and rejects if the job has been cancelled. Reads do this too. */
  pause?(): Promise<void>;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read(target, offset): Promise<void> {
      target.set(bytes.subarray(offset, offset + target.length));
      return Promise.resolve();
    },
  };
}

export function partOf(source: ByteSource, start: number, length: number): ByteSource {
  const size = Math.min(length, source.size - start);
  return { size, read: (target, offset) => source.read(target, start + offset), pause: source.pause?.bind(source) };
}

/** Reads within `held`, which is a copy of the source from `start` on, are served from there. */
export function holding(source: ByteSource, start: number, held: Uint8Array): ByteSource {
  return {
    size: source.size,
    pause: source.pause?.bind(source),
    read(target, offset): Promise<void> {
      const [from, to] = [offset - start, offset - start + target.length];
      if (from < 0 || to > held.length) return source.read(target, offset);
      target.set(held.subarray(from, to));
      return source.pause?.() ?? Promise.resolve();
    },
  };
}

/** Up to `length` bytes: fewer where the source ends first. */
export async function readBytes(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - offset)));
  if (bytes.length > 0) await source.read(bytes, offset);
  return bytes;
}

/** For long computations between reads. */
export async function pause(source: ByteSource): Promise<void> {
  await source.pause?.();
}
