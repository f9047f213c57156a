import type { StampedSource } from '../host/stamp';
import { resolveLayout } from '../layout/resolve';
import type { LayoutSpec } from '../layout/spec';
import type { BufferState } from '../protocol';

/** What a viewer shows: a file, or a debugged program's memory. */
export interface RawBuffer {
  readonly name: string;
  /** Identifies it among remembered layouts. */
  readonly key: string;
  /** Never rejects. It is polled several times a second, and the picture reloads when the stamp changes. */
  state(): Promise<BufferState>;
  /** A path for the worker to read, or the bytes. `needed` is what the layout takes, for a buffer of no known size. */
  bytes(needed: number): Promise<string | StampedSource>;
}

export function bytesFor(buffer: RawBuffer, layout?: LayoutSpec): Promise<string | StampedSource> {
  const spec = layout && resolveLayout(layout).spec;
  return buffer.bytes(spec ? spec.offset + spec.frameSize : 0);
}
