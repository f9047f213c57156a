import { readBytes, type ByteSource } from '../../decode/byte-source';
import { PISP_MODE_1 } from '../../formats/pisp';
import { mean, scattered } from '../../numbers';
import { spanCost } from '../information';
import type { Excerpt } from './excerpts';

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

/** Replaces each word's bytes by the square roots of its four samples. Words start at `phase`. */
function levelsOf(bytes: Uint8Array, phase: number): Uint8Array {
  const groups = Math.max(0, Math.floor((bytes.length - phase) / 8));
  const samples = new Uint16Array(8 * groups);
  PISP_MODE_1.decompress?.(bytes, phase, groups, samples);
  const levels = new Uint8Array(bytes.length);
  for (let at = 0; at < samples.length; at++) {
    const word = phase + (at & ~7) + 4 * (at & 1);
    // Padding stays zero.
    if (bytes[word + 2] | bytes[word + 3]) levels[word + ((at & 7) >> 1)] = Math.sqrt(samples[at]);
  }
  return levels;
}

/**
 * PiSP's bytes hardly resemble those of the row above. Where the words look like PiSP's, gives the source and its
 * excerpts with levels in place of the bytes, which do.
 */
export function asComparable(source: ByteSource, excerpts: Excerpt[]): { comparable: ByteSource; excerpts: Excerpt[] } {
  const shares = [0, 1, 2, 3].map(phase => biasedShare(excerpts, phase));
  const [second, first] = shares.toSorted((a, b) => a - b).slice(2);
  const phase = shares.indexOf(first);
  const middles = excerpts.map(({ bytes }) =>
    bytes.subarray(4 * (bytes.length >> 4)).subarray(0, 65_536 / excerpts.length),
  );
  const roughness = (runs: Uint8Array[]): number => mean(runs.map(bytes => spanCost(bytes.subarray(8), bytes)));
  const isPisp =
    first > 0.1 &&
    second < 0.8 * first &&
    roughness(middles.map(bytes => levelsOf(bytes, phase))) < 0.85 * roughness(middles);
  if (!isPisp) return { comparable: source, excerpts };
  const read = async (target: Uint8Array, offset: number): Promise<void> => {
    const start = Math.max(0, offset - (offset % 4) - 4);
    const levels = levelsOf(await readBytes(source, start, target.length + 16), phase);
    target.set(levels.subarray(offset - start, offset - start + target.length));
  };
  return {
    comparable: { size: source.size, read, pause: source.pause?.bind(source) },
    excerpts: excerpts.map(({ start, bytes }) => ({ start, bytes: levelsOf(bytes, phase) })),
  };
}
