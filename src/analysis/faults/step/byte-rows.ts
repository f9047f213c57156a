// A frame that is out of step need not hold whole samples where the layout has them, so it is searched as bytes.

import type { Frame } from '../../../decode/frame';
import { modulo } from '../../../numbers';

/** About the bits that it takes to code a byte, by its difference from a prediction. A low byte wraps round. */
export const BITS = Float32Array.from({ length: 256 }, (_, step) => Math.log2(1 + Math.min(step, 256 - step)));

/** The mean bits for `length` bytes from `at`, each predicted by its like from `from`. */
export function bitsBetween(bytes: Uint8Array, at: number, from: number, length: number): number {
  let sum = 0;
  for (let byte = 0; byte < length; byte++) sum += BITS[(bytes[at + byte] - bytes[from + byte]) & 255];
  return sum / length;
}

const POOL_BYTES = 1 << 16;
let pool = { buffer: new ArrayBuffer(0), used: 0 };

/** A frame is probed in hundreds of short pieces, and a buffer for each would cost more than the probes. */
function pooledBytes(length: number): Uint8Array {
  if (length > POOL_BYTES / 8) return new Uint8Array(length);
  if (pool.used + length > pool.buffer.byteLength) pool = { buffer: new ArrayBuffer(POOL_BYTES), used: 0 };
  pool.used += length;
  return new Uint8Array(pool.buffer, pool.used - length, length);
}

/** A plane's bytes, padding included, in the order in which they were written. Positions count from its first. */
export class ByteRows {
  readonly stride: number;
  readonly rowBytes: number;
  /** The whole rows that the source holds. */
  readonly count: number;
  /** Bytes that hold whole samples, or whole pixels of several. */
  readonly groupBytes: number;
  /** Bytes from one to the next that holds the same bits of the same colour. */
  readonly across: number;
  /** Rows from one to the next of the same colours. */
  readonly down: number;
  /** The bytes of `down` rows. */
  readonly period: number;
  /** Bytes from the plane's start to the frame's end, or to the plane's own where planes are not back to back. */
  readonly reach: number;

  constructor(
    readonly frame: Frame,
    readonly plane: number,
  ) {
    const { planes, components, mosaic } = frame.layout;
    const { start, end } = frame.extents[plane];
    const { stride, rowBytes, rows } = planes[plane];
    const own = components.filter(component => component.plane === plane);
    const { bytes, samples } = own[0].packings[0];
    let groups = 1;
    while ((groups * samples.length) % (mosaic?.width ?? 1) !== 0) groups++;
    this.stride = stride;
    this.rowBytes = rowBytes;
    this.count = Math.max(0, Math.min(rows, Math.floor((end - start) / stride)));
    this.groupBytes = bytes;
    this.across = Math.max(groups * bytes, ...own.map(({ packings }) => packings[0].bytes));
    this.down = Math.max(mosaic?.height ?? 1, ...own.map(one => (one.packings.length * one.pitch) / stride));
    this.period = this.down * stride;
    const last = planes.length - 1;
    const frameEnd = frame.extents[last].start + planes[last].rows * planes[last].stride;
    this.reach = frameEnd <= end && !frame.sequence.headers ? frameEnd - start : this.count * stride;
  }

  /** Whether a shift by so many bytes cuts the samples, or the pixels of several, in other places. */
  splitsSamples(bytes: number): boolean {
    return modulo(bytes, this.stride) % this.groupBytes !== 0;
  }

  /** The bytes between two columns, or two shifts, the shorter way round. */
  apart(a: number, b: number, round = this.stride): number {
    return Math.min(modulo(a - b, round), modulo(b - a, round));
  }

  /** Bytes before the start come from the end of `reach`, and the other way round, as in a ring buffer. */
  readInto(target: Uint8Array, position: number): Promise<void> {
    const { source, extents } = this.frame;
    const from = modulo(position, this.reach);
    const offset = extents[this.plane].start + from;
    const room = this.reach - from;
    if (target.length > room)
      return source.read(target.subarray(0, room), offset).then(() => this.readInto(target.subarray(room), 0));
    return source.read(target, offset);
  }

  async read(position: number, length: number): Promise<Uint8Array> {
    const bytes = pooledBytes(length);
    await this.readInto(bytes, position);
    return bytes;
  }
}
