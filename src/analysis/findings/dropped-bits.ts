import type { Frame } from '../../decode/frame';
import { holdsWords, wholeWords } from './amend';
import { readPatches } from './patches';
import { percent } from './wording';

/** For jobs that take the samples without looking at them: says so if sampled words have bits above the sample. */
export async function droppedBitsWarning(frame: Frame): Promise<string | undefined> {
  const { depth = 16, shift = 0 } = frame.layout.spec;
  if (!holdsWords(frame.layout) || depth + shift === 16) return undefined;
  const rows = (await readPatches(wholeWords(frame))).flat();
  const total = rows.reduce((sum, row) => sum + row.length, 0);
  const over = rows.reduce((sum, row) => sum + row.filter(word => word >> (depth + shift)).length, 0);
  if (over === 0) return undefined;
  return `${percent(over / total)} of sampled words have bits set above bit ${depth + shift - 1}, which are left out. "rawbuf inspect" may say why.`;
}
