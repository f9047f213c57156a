import { chanceOf } from '../../numbers';
import { grouped } from '../../text';
import { repeatsTopBits, type Placement } from '../word-bits';
import type { Bands } from './strips';
import { samplingStep } from './texture';

export interface WordReading extends Placement {
  reason: string;
  /** Another reading that the samples allow too, where they are too dim to tell. */
  rival?: Placement;
  /** Against the rival. */
  chance: number;
  dim: boolean;
}

/** Depth, shift and the log-odds of meeting them. */
const PLACEMENTS = [
  [10, 0, 0],
  [12, 0, 0],
  [14, 0, -0.7],
  [16, 0, -0.5],
  [10, 6, 0],
  [12, 4, 0],
  [14, 2, -0.7],
  [10, 4, -1],
  [12, 2, -0.7],
  [10, 5, -1],
  [12, 3, -1],
];
/** That the best placement is right although another fits too. */
const USUAL_CHANCE = 0.95;
/** Some sensors put other data in the outermost columns. */
const MARGIN = 16;

function sortedWords(bands: Bands): Uint16Array {
  const step = samplingStep(bands, 10_000);
  const words: number[] = [];
  bands.forEach((rows, band) => {
    const margin = rows[0].length > 4 * MARGIN ? MARGIN : 0;
    for (const row of rows.slice(2))
      for (let x = margin + (band % step); x < row.length - margin; x += step) words.push(row[x]);
  });
  return Uint16Array.from(words).sort();
}

export function placementOf(bands: Bands, expected: Partial<Placement>): WordReading {
  const words = sortedWords(bands);
  const holds = (test: (word: number) => boolean): boolean => {
    let failures = 0;
    for (let at = 0; at < words.length; at += 7) if (!test(words[at])) failures++;
    return failures <= words.length / 7000;
  };
  const [low, highest] = [words[words.length >> 9], words[words.length - 1]];
  const isZeroBelow = (shift: number): boolean => holds(word => word % (1 << shift) === 0);
  const [first, second] = PLACEMENTS.filter(([depth, shift]) => highest < 2 ** (depth + shift))
    .filter(
      ([depth, shift]) => shift === 0 || isZeroBelow(shift) || holds(word => repeatsTopBits(word, { depth, shift })),
    )
    .map(([depth, shift, prior]) => {
      const scale = 2 ** (depth + shift);
      const unusedBits = Math.max(0, Math.floor(Math.log2(scale / (highest + 1))));
      const clips = highest >= scale - (4 << shift) && words[words.length - 4] === highest;
      // Black is seldom above a sixteenth of full scale, and most scenes have something near black.
      const floor = low / scale > 0.2 ? -1.2 : low / scale > 0.045 && low / scale < 0.085 ? 0.6 : 0;
      const told = depth === expected.depth ? (shift === (expected.shift ?? shift) ? 12 : 5) : 0;
      return { depth, shift, score: prior + 2 * shift - 0.7 * unusedBits + 5 * Number(clips) + floor + told };
    })
    .sort((a, b) => b.score - a.score) as [Placement & { score: number }, (Placement & { score: number })?];
  const { depth, shift } = first;
  const rival =
    second && second.score > first.score - 2.5 && second.depth + second.shift !== depth + shift ? second : undefined;
  // Only the black level speaks for more bits than the words use, and a flat field shows none.
  const isNarrower = rival !== undefined && rival.depth + rival.shift < depth + shift;
  const lowBits =
    shift === 0 ? '' : `, and the low ${shift} bits ${isZeroBelow(shift) ? 'are zero' : 'repeat the top ones'}`;
  const placed = shift === 0 ? `${depth} bits` : `${depth} bits shifted by ${shift}`;
  return {
    depth,
    shift,
    reason: `Sampled words run from ${grouped(words[0])} to ${grouped(highest)}${lowBits}: ${placed}.`,
    rival: rival && { depth: rival.depth, shift: rival.shift },
    chance: !rival ? 1 : isNarrower ? Math.min(USUAL_CHANCE, chanceOf(first.score - rival.score)) : USUAL_CHANCE,
    dim: highest < 2 ** (depth + shift - 1),
  };
}
