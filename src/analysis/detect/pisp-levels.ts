import { PISP_MODE_1 } from '../../formats/pisp';
import type { Excerpt } from './excerpts';
import { scattered } from './measures';

const PROBES = 600;

/** The share of words at this file offset modulo 4 whose three difference fields are all near their bias of 64. */
function biasedShare(excerpts: Excerpt[], phase: number): number {
  let [biased, counted] = [0, 0];
  for (let index = 0; index < PROBES; index++) {
    const { bytes } = excerpts[index % excerpts.length];
    const at = 4 * Math.floor(scattered(index) * (bytes.length / 4 - 2)) + phase;
    const word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    if (word === 0 || (word & 3) === 3) continue;
    counted++;
    if ([11, 18, 25].every(low => Math.abs(((word >>> low) & 127) - 64) < 24)) biased++;
  }
  return biased / Math.max(PROBES / 4, counted);
}

/**
 * PiSP's bytes hardly resemble those of the row above. Where the words look like PiSP's, gives the excerpts with each
 * word's bytes replaced by the top bits of its four samples, which do.
 */
export function pispLevels(excerpts: Excerpt[]): Excerpt[] | undefined {
  const shares = [0, 1, 2, 3].map(phase => biasedShare(excerpts, phase));
  const [second, first] = shares.toSorted().slice(2);
  if (first < 0.2 || second > 0.4 * first) return undefined;
  const phase = shares.indexOf(first);
  return excerpts.map(({ start, bytes }) => {
    const groups = Math.floor((bytes.length - phase) / 8);
    const samples = new Uint16Array(8 * groups);
    PISP_MODE_1.decompress?.(bytes, phase, groups, samples);
    const levels = new Uint8Array(bytes.length);
    for (let at = 0; at < samples.length; at++)
      levels[phase + (at & ~7) + 4 * (at & 1) + ((at & 7) >> 1)] = Math.sqrt(samples[at]);
    return { start, bytes: levels };
  });
}
