import { readBytes } from '../../decode/byte-source';
import { openFrame, wholeRows, type Frame } from '../../decode/frame';
import type { Finding } from '../finding';
import { heldRows, isDrawn } from './patches';

const BAND_BYTES = 1 << 18;

function differ(a: DataView, b: DataView, from: number, to: number): boolean {
  let at = from;
  for (; at + 4 <= to; at += 4) if (a.getInt32(at, true) !== b.getInt32(at, true)) return true;
  for (; at < to; at++) if (a.getUint8(at) !== b.getUint8(at)) return true;
  return false;
}

/** Compares every byte that holds samples, in two whole frames of one layout. Row padding may differ. */
export async function sameSamples(a: Frame, b: Frame): Promise<boolean> {
  if ([a, b].some(frame => wholeRows(frame) < frame.layout.height)) return false;
  for (const [plane, { pitch, rowBytes, rows }] of a.layout.planes.entries()) {
    // Two exposures nearly always differ in their first rows, so the bands start small.
    for (let row = 0, bandRows; row < rows; row += bandRows) {
      bandRows = Math.min(row + 1, Math.ceil(BAND_BYTES / pitch), rows - row);
      const length = (bandRows - 1) * pitch + rowBytes;
      const read = async ({ source, extents }: Frame): Promise<DataView> =>
        new DataView((await readBytes(source, extents[plane].start + row * pitch, length)).buffer);
      const [ours, theirs] = [await read(a), await read(b)];
      for (let start = 0; start < length; start += pitch)
        if (differ(ours, theirs, start, start + rowBytes)) return false;
    }
  }
  return true;
}

function repeatFinding(subject: string, others: string, noiseless: boolean): Finding {
  const meaning = noiseless ? 'A test pattern does that too.' : 'Two exposures would differ by their noise.';
  return {
    id: 'repeated-frame',
    severity: noiseless ? 'info' : 'warning',
    message: `${subject} equals ${others} in every pixel. ${meaning}`,
  };
}

/** For a frame that equals that of the file before it in a series. */
export async function findRepeatedFile(frame: Frame): Promise<Finding> {
  return repeatFinding('This file', 'the one before it', await isDrawn(frame, heldRows(frame)));
}

/** `noiseless` pictures are test patterns, which are meant to repeat. */
export async function findRepeat(frame: Frame, noiseless: boolean): Promise<Finding | undefined> {
  const { source, layout, index, sequence } = frame;
  if (wholeRows(frame) < layout.height) return undefined;
  const equal: number[] = [];
  // Interleaved pictures are of one moment, so each is compared with its like in the next stored frame.
  const step = layout.spec.interleave ?? 1;
  for (const other of [index - step, index + step].filter(other => other >= 0 && other < sequence.whole)) {
    if (await sameSamples(frame, await openFrame(source, layout, other))) equal.push(other);
  }
  if (equal.length === 0) return undefined;
  return repeatFinding(`Frame ${index}`, `frame${equal.length > 1 ? 's' : ''} ${equal.join(' and ')}`, noiseless);
}
