// The frames that were taken just before and after one.

import { type Frame, openSibling } from '../../decode/frame';

/** A driver fills its buffers in turn, so what is left in one may be this many frames old. */
export const MOST_BUFFERS = 8;

/** Runs a job on the frame that is so many later, or earlier if negative. Gives undefined if there is no such frame. */
export type Neighbours = <T>(distance: number, job: (other: Frame) => Promise<T>) => Promise<T | undefined>;

/** Interleaved pictures are of one moment, so the neighbours of one are its like in other stored frames. */
export function neighboursInFile(frame: Frame): Neighbours {
  return async (distance, job) => {
    const index = frame.index + distance * (frame.layout.spec.interleave ?? 1);
    return index >= 0 && index < frame.sequence.whole ? job(await openSibling(frame, index)) : undefined;
  };
}
