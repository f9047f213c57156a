import type { Frame } from '../../decode/frame';
import { holdsWords, wholeWords } from './amend';
import { readPatches, shareOf } from './patches';
import { findMisplacement } from './word-shift';
import { percent } from './wording';

/** The share of sampled words that have bits above the sample. */
async function shareOverflowing(frame: Frame): Promise<number> {
  const { depth = 16, shift = 0 } = frame.layout.spec;
  if (!holdsWords(frame.layout) || depth + shift === 16) return 0;
  return shareOf(await readPatches(wholeWords(frame)), word => word >> (depth + shift));
}

/** Whether most words have more bits than the sample, and those look like picture, not like flags. */
export async function overflows(frame: Frame): Promise<boolean> {
  const { depth = 16, shift = 0 } = frame.layout.spec;
  if ((await shareOverflowing(frame)) <= 0.5) return false;
  return findMisplacement(await readPatches(wholeWords(frame)), { depth, shift }) !== undefined;
}

/** For jobs that take the samples without looking at them. */
export async function droppedBitsWarning(frame: Frame): Promise<string | undefined> {
  const { depth = 16, shift = 0 } = frame.layout.spec;
  const share = await shareOverflowing(frame);
  if (share === 0) return undefined;
  return `${percent(share)} of sampled words have bits set above bit ${depth + shift - 1}, which are left out. "rawbuf inspect" may say why.`;
}
