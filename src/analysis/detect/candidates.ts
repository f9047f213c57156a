import type { ByteSource } from '../../decode/byte-source';
import { openFrame } from '../../decode/frame';
import { orRefusal, Refusal } from '../../errors';
import type { Layout } from '../../layout/layout';
import { resolveLayout } from '../../layout/resolve';
import type { Expectation } from './expectation';
import type { Guess } from './guesses';
import { settledByPriors, twinOf } from './twins';
import type { Candidate, Detection } from './types';

const MAX_CANDIDATES = 6;
/** Runners-up below this chance are not worth a look. */
const LEAST_CHANCE = 0.003;
const MOST_CHANCE = 0.99;

/** Equal for layouts that show the same first frame. */
function lookOf({ spec, raw }: Layout): string {
  const kind = raw ? [raw.packing, raw.depth + (spec.shift ?? 0), raw.cfa] : [spec.format];
  return [...kind, spec.width, spec.height, spec.stride, spec.offset].join();
}

function unknownsOf(layout: Layout, settled: boolean): string[] {
  if (layout.format.model === 'yuv') {
    return [
      ...(settled
        ? []
        : ['The bytes do not tell U from V: if red and blue look exchanged, take the guess that swaps them.']),
      'The bytes do not tell the YUV matrix or range.',
    ];
  }
  return settled || layout.raw?.cfa === 'mono'
    ? []
    : ['The bytes do not tell red from blue: if they look exchanged, take the guess that swaps them.'];
}

/** Ranks the guesses, lets the priors settle what they leave open, and adds the best one's twin. */
export async function candidatesOf(source: ByteSource, guesses: Guess[], expectation: Expectation): Promise<Detection> {
  const found = new Map<string, Candidate>();
  const unknowns: string[] = [];
  const add = async (layout: Layout, chance: number, reasons: string[]): Promise<void> => {
    if (found.has(lookOf(layout)) || found.size >= MAX_CANDIDATES) return;
    const { sequence } = await openFrame(source, layout);
    const confidence = Math.round(1000 * Math.min(MOST_CHANCE, chance)) / 1000;
    found.set(lookOf(layout), { layout: layout.spec, confidence, reasons, frames: sequence.count });
  };
  for (const { spec, chance, reasons } of guesses.toSorted((a, b) => b.chance - a.chance)) {
    const plain = orRefusal(() => resolveLayout(spec));
    if (plain instanceof Refusal || plain.spec.offset >= source.size || (found.size > 0 && chance < LEAST_CHANCE))
      continue;
    const settled = settledByPriors(plain, expectation);
    const layout = settled ? resolveLayout(settled) : plain;
    const isBest = found.size === 0;
    await add(layout, chance, reasons);
    if (!isBest) continue;
    unknowns.push(...unknownsOf(layout, settled !== undefined));
    const twin = twinOf(layout);
    const pair = layout.format.model === 'yuv' ? 'U and V' : 'red and blue';
    const reason = `The best guess with ${pair} exchanged, which the bytes cannot rule out.`;
    if (twin) await add(resolveLayout(twin), chance, [reason]);
  }
  return { candidates: [...found.values()], unknowns };
}
