import { readBytes } from '../../decode/byte-source';
import { wholeRows, type Frame } from '../../decode/frame';
import type { Finding } from '../finding';
import { MOST_BUFFERS, type Neighbours, neighboursInFile } from './neighbours';
import { heldRows, isDrawn } from './patches';

const BAND_BYTES = 1 << 18;

function differ(a: DataView, b: DataView, from: number, to: number): boolean {
  let at = from;
  for (; at + 4 <= to; at += 4) if (a.getInt32(at, true) !== b.getInt32(at, true)) return true;
  for (; at < to; at++) if (a.getUint8(at) !== b.getUint8(at)) return true;
  return false;
}

/** Whether two frames of one layout are whole, and equal in every byte that holds samples. Row padding may differ. */
async function sameSamples(a: Frame, b: Frame): Promise<boolean> {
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

/** How many frames back the latest equal one lies, if it is at most `most`. */
export async function repeatDistance(
  frame: Frame,
  neighbours: Neighbours,
  most = MOST_BUFFERS,
): Promise<number | undefined> {
  for (let back = 1; back <= most; back++) if (await neighbours(-back, other => sameSamples(frame, other))) return back;
  return undefined;
}

function repeatFinding(subject: string, others: string, noiseless: boolean, back = 1): Finding {
  const meaning = noiseless ? 'A test pattern does that too.' : 'Two exposures would differ by their noise.';
  const ring =
    back > 1 && !noiseless ? ` One of ${back} buffers may have been handed over without being filled again.` : '';
  return {
    id: 'repeated-frame',
    severity: noiseless ? 'info' : 'warning',
    message: `${subject} equals ${others} in every pixel. ${meaning}${ring}`,
  };
}

/** For a frame that equals that of the file `back` before it in a series. */
export async function findRepeatedFile(frame: Frame, back: number): Promise<Finding> {
  const other = back > 1 ? `the one ${back} before it` : 'the one before it';
  return repeatFinding('This file', other, await isDrawn(frame, heldRows(frame)), back);
}

/** `noiseless` pictures are test patterns, which are meant to repeat. */
export async function findRepeat(frame: Frame, noiseless: boolean): Promise<Finding | undefined> {
  const { layout, index } = frame;
  if (wholeRows(frame) < layout.height) return undefined;
  const neighbours = neighboursInFile(frame);
  const back = await repeatDistance(frame, neighbours, noiseless ? 1 : MOST_BUFFERS);
  const distances = [...(back ? [-back] : []), ...((await neighbours(1, next => sameSamples(frame, next))) ? [1] : [])];
  if (distances.length === 0) return undefined;
  const equal = distances.map(distance => index + distance * (layout.spec.interleave ?? 1));
  return repeatFinding(`Frame ${index}`, `frame${equal.length > 1 ? 's' : ''} ${equal.join(' and ')}`, noiseless, back);
}
