// One score for every layout, in bits. The lower, the likelier.

import { best } from '../../../numbers';
import { type Candidate, framesIn, isSamePlaces, rowsKeyOf } from '../candidate';
import type { Expectation } from '../expectation';
import type { Sample } from '../sample';
import { alignmentBits } from './alignment';
import { balanceBits } from './balance';
import { cohesionBits } from './cohesion';
import { sideBits } from './edges';
import { endBits } from './ends';
import { highlightBits } from './highlights';
import { talliesOf, levelBits } from './levels';
import { exchanged, knownPatterns, mosaicEvidence } from './mosaic';
import { geometryBits, kindBits, mosaicBits } from './prior-bits';
import { FIXED_PATTERN, HEAD_START } from './priors';
import { repeatBits } from './repeats';
import { bestPeriod, repeatsExactly, residualBits } from './residuals';

export interface Terms {
  prior: number;
  /** The bits for `noise`, by `noiseBits`. */
  residuals: number;
  levels: number;
  balance: number;
  cohesion: number;
  sides: number;
  ends: number;
  repeats: number;
  alignment: number;
  mosaic: number;
}

export interface Scored {
  candidate: Candidate;
  /** The bits a byte that the layout leaves unexplained. */
  noise: number;
  /** Whether it shows a drawn pattern, which has no noise. */
  isDrawn: boolean;
  terms: Terms;
  total: number;
}

/** Where the sides score less than this, the stride is right. */
export const CLEAR_EDGES = -12;

/** A mosaic that shows speaks for a Bayer layout over others, up to this many bits. */
const MOST_FOR_MOSAIC = 10;

/**
 * The sample counts as 90 independent bytes, so that it does not drown the priors. Noise far below 1.5 bits a byte tells
 * little: a drawn pattern is that smooth in many layouts.
 */
export function noiseBits(noise: number): number {
  return 90 * Math.hypot(noise, 1.5);
}

/** Under this many bits of noise a byte, a picture is drawn rather than exposed. */
export const NOISELESS = 0.8;

function scored({ candidate, noise, isDrawn }: Omit<Scored, 'terms' | 'total'>, terms: Terms): Scored {
  const { prior, residuals, levels, balance, cohesion, sides, ends, repeats, alignment, mosaic } = terms;
  return {
    candidate,
    noise,
    isDrawn,
    terms,
    total: prior + residuals + levels + balance + cohesion + sides + ends + repeats + alignment + mosaic,
  };
}

export function priorBits(candidate: Candidate, size: number, expected: Expectation, isDrawn = false): number {
  const isStated = expected.candidate !== undefined && isSamePlaces(candidate, expected.candidate);
  const { whole: frames, left } = framesIn(candidate, size);
  // A drawn pattern is smooth in many layouts, so the stated one stands if it is among them.
  const whole = isStated ? HEAD_START.whole + (isDrawn && frames > 0 && left === 0 ? HEAD_START.pattern : 0) : 0;
  return kindBits(candidate.choice.kind, expected) + geometryBits(candidate, size, expected) - whole;
}

/** The score without the terms that take longest to measure: repeats, alignment and mosaic. */
export async function roughScore(sample: Sample, candidate: Candidate, expected: Expectation): Promise<Scored> {
  await sample.loadAround(4 * candidate.choice.stride);
  const noise = residualBits(sample, candidate);
  const isDrawn = noise < NOISELESS || repeatsExactly(sample, candidate.choice.stride);
  return scored(
    { candidate, noise, isDrawn },
    {
      prior: priorBits(candidate, sample.size, expected, isDrawn),
      residuals: noiseBits(noise),
      levels: levelBits(candidate.choice.kind, talliesOf(sample, candidate)),
      balance: isDrawn ? 0 : balanceBits(sample, candidate),
      cohesion: await cohesionBits(sample, candidate, isDrawn),
      sides: await sample.remembered(`sides ${rowsKeyOf(candidate, sample.size)}`, () => sideBits(sample, candidate)),
      ends: await endBits(sample, candidate),
      repeats: 0,
      alignment: 0,
      mosaic: 0,
    },
  );
}

/** What a layout pays where the samples suit a longer period than its own. */
function patternBits(sample: Sample, { choice: { kind, stride } }: Candidate, cfa = 'mono'): number {
  // Colours of under 8 bits are usually dithered.
  if (kind.planes.length > 1 || kind.components[0].depth < 8) return 0;
  const costs = bestPeriod(sample, kind.planes[0].grid, stride).bitsByPeriod.map(noiseBits);
  const own = costs.slice(0, cfa === 'mono' ? 1 : cfa.includes('/') ? 3 : 2);
  return Math.min(FIXED_PATTERN, Math.min(...own) - Math.min(...costs));
}

/** A Bayer or grey layout is scored as grey, as the expected mosaic, and as the two that show best. */
export async function fullScores(sample: Sample, rough: Scored, expected: Expectation): Promise<Scored[]> {
  const { candidate, terms } = rough;
  const [repeats, alignment] = [await repeatBits(sample, candidate), await alignmentBits(sample, candidate)];
  if (candidate.choice.kind.model !== 'raw')
    return [scored(rough, { ...terms, repeats, alignment, mosaic: patternBits(sample, candidate) })];
  const levels = terms.levels + (await highlightBits(sample, candidate));
  const { cfa: stated = 'mono' } = expected;
  const isStated = (cfa: string): boolean =>
    expected.cfa !== undefined && (cfa === stated || exchanged(cfa) === stated);
  const patterns = [...(stated === 'mono' ? [] : [stated]), ...knownPatterns().filter(cfa => !isStated(cfa))];
  const shown = await mosaicEvidence(sample, candidate, patterns);
  const options = [...patterns.map((cfa, index) => ({ cfa, bits: -shown[index] })), { cfa: 'mono', bits: 0 }].sort(
    (a, b) => a.bits - b.bits,
  );
  const bayer = options.find(({ cfa }) => cfa !== 'mono' && !cfa.includes('/'))?.cfa;
  const excess = Math.max(0, -best(options, ({ bits }) => -bits).bits - MOST_FOR_MOSAIC);
  return options
    .filter(({ cfa }, index) => index < 2 || cfa === bayer || cfa === 'mono' || isStated(cfa))
    .map(({ cfa, bits }) => {
      const one = { ...candidate, choice: { ...candidate.choice, cfa } };
      const prior = terms.prior + (isStated(cfa) ? -HEAD_START.cfa : mosaicBits(one.choice, rough.isDrawn));
      return scored(
        { ...rough, candidate: one },
        { ...terms, prior, levels, repeats, mosaic: bits + excess + patternBits(sample, candidate, cfa) },
      );
    });
}
