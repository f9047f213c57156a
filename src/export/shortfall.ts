import { lackingBytes, wholeRows, type Frame } from '../decode/frame';
import { Refusal } from '../errors';
import { describeShortfall } from '../layout/fit';

export function shortfallOf(frame: Frame, rows = wholeRows(frame)): string {
  return `The frame is ${describeShortfall(frame.layout, lackingBytes(frame), rows)}.`;
}

/** For files that have no way to say "missing": they get the whole rows only, and never a made-up value. */
export function rowsToWrite(frame: Frame, height = wholeRows(frame)): { height: number; warnings: string[] } {
  if (height === 0) throw new Refusal('The file does not hold one whole row of this layout.');
  const short = height < frame.layout.height;
  return { height, warnings: short ? [shortfallOf(frame, height), 'Only the whole rows were written.'] : [] };
}
