import { breathe, type ByteSource } from '../../decode/byte-source';
import { times } from '../../lists';
import { best, clamp, median } from '../../numbers';
import type { Excerpt } from './excerpts';
import { Lags, LONGEST_PERIOD, MIN_LAG } from './lags';
import { rowStartProfile } from './row-start';

/** A distance at which the bytes resemble themselves: one row, or the two rows of a Bayer cell. */
export interface Pitch {
  lag: number;
  /** Bits a byte by which it beats the lags halfway to it. */
  depth: number;
  /** Log-odds against being a few bytes out. */
  sharpness: number;
  /** A longer lag shows that this one is a pattern repeating within the rows. */
  withinRow: boolean;
}

export interface Pitches {
  pitches: Pitch[];
  /** Bytes after which the packing and the colours repeat along a row. */
  period: number;
}

const PERIODS = [2, 3, 4, 5, 6, 7, 8, 64];
const SHORTLIST = 32;
/** In bytes: slanted scenery moves the best lag by up to a few pixels. */
const NEAR = 24;
/** Below this depth a dip is sampling noise. */
const LEAST_DEPTH = 0.04;
/** Log-odds. The lag of diagonal greens stays below this, having an equal on the other diagonal. */
const SURE_SHARPNESS = 5;

type Dip = Pick<Pitch, 'lag' | 'depth'>;

/** For each block of lags, the best. Each block holds a lag that is in step with any packing. */
function blockMinima(survey: Float32Array): number[] {
  return times(Math.ceil(survey.length / LONGEST_PERIOD), block => {
    let least = Math.max(1, block * LONGEST_PERIOD);
    const end = Math.min(survey.length, (block + 1) * LONGEST_PERIOD);
    for (let lag = least; lag < end; lag++) if (survey[lag] < survey[least]) least = lag;
    return Math.min(least, survey.length - 1);
  });
}

async function findDips(source: ByteSource, lags: Lags): Promise<Dip[]> {
  const survey = await lags.survey(source);
  const minima = blockMinima(survey);
  await breathe(source);
  /** The lag in the second half of the way to this one, or just past a short one, at which the bytes agree least. */
  const ridgeOf = (block: number): number =>
    minima.slice(block >> 1, Math.max(block, 4)).reduce((a, b) => (survey[b] > survey[a] ? b : a));
  const rough = minima
    .map((lag, block) => ({ lag, ridge: ridgeOf(block) }))
    .filter(({ lag }) => lag >= MIN_LAG)
    .sort((a, b) => survey[b.ridge] - survey[b.lag] - (survey[a.ridge] - survey[a.lag]))
    .slice(0, SHORTLIST);
  const dips: Dip[] = [];
  for (const { lag, ridge } of rough) {
    await breathe(source);
    const floor = Math.min(
      ...around(Math.max(ridge, MIN_LAG), 32, lags)
        .sort((a, b) => survey[a] - survey[b])
        .slice(0, 4)
        .map(one => lags.cost(one)),
    );
    const nearby = around(lag, NEAR, lags)
      .sort((a, b) => survey[a] - survey[b])
      .slice(0, dips.length < 8 ? 12 : 3);
    const exact = best(nearby, one => -lags.cost(one));
    dips.push({ lag: exact, depth: floor - lags.cost(exact) });
  }
  const deepest = Math.max(0, ...dips.map(dip => dip.depth));
  // Where rows are all alike, so are the multiples of the pitch, and the shortest must win.
  const merit = ({ lag, depth }: Dip): number => -lags.cost(lag) + 0.1 * depth - 0.02 * deepest * Math.log2(lag);
  return dips
    .filter(({ depth }) => depth > Math.max(LEAST_DEPTH, 0.4 * deepest))
    .sort((a, b) => merit(b) - merit(a))
    .filter(({ lag }, index, all) => all.findIndex(other => Math.abs(other.lag - lag) <= NEAR) === index);
}

function around(lag: number, reach: number, lags: Lags): number[] {
  return times(2 * reach + 1, index => lag - reach + index).filter(one => one >= MIN_LAG && one <= lags.max);
}

/** Where rows hardly change, any multiple of the pitch may have come out best. */
function shortest({ lag, depth }: Dip, lags: Lags): Dip {
  const matches = (other: number, slack: number): boolean => lags.cost(other) < lags.cost(lag) + slack * depth;
  for (let parts = Math.floor(lag / (2 * MIN_LAG)); parts > 1; parts--) {
    const part = lag / parts;
    // In a flat mosaic a short lag matches too, as it seldom reaches the next row. Half the way shows that it is no row.
    if (lag % parts === 0 && matches(part, 0.12) && matches(part * (parts >> 1), 0.5)) return { lag: part, depth };
  }
  return { lag, depth };
}

/** Rows grow less alike with distance. A tiled or ruled scene breaks that order for the lag of its tiles. */
function isWithinRow({ lag, depth }: Dip, dips: Dip[], lags: Lags): boolean {
  return dips.some(other => {
    const multiples = Math.ceil((other.lag - 2 * NEAR) / lag) - 1;
    return (
      multiples >= 1 && other.depth > 0.6 * depth && lags.cost(other.lag) < lags.cost(multiples * lag) - 0.25 * depth
    );
  });
}

/**
 * Settles the last few bytes. Slanted scenery misleads the lag, but the rows' ends line up only at the true one, and
 * files tend to hold whole rows of a round length.
 */
async function sharpen(
  source: ByteSource,
  excerpts: Excerpt[],
  lags: Lags,
  dip: Dip,
  period: number,
  expected: number[],
): Promise<Omit<Pitch, 'withinRow'> & { score: number }> {
  const nearby = around(dip.lag, NEAR, lags);
  await lags.measure(source, nearby);
  const rivals = nearby
    .filter(lag => lags.cost(lag) < lags.cost(dip.lag) + 0.35 * dip.depth)
    .map(lag => {
      const whole = (2 * source.size) % lag === 0;
      const roundness = Math.min(6, Math.log2(lag & -lag));
      const named = expected.some(stride => stride === lag || 2 * stride === lag);
      const loss = (lags.cost(lag) - lags.cost(dip.lag)) / (dip.depth + 0.3);
      return { lag, score: -50 * loss + 4 * Number(whole) + 0.4 * roundness + 3 * Number(named) };
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, 6);
  for (const rival of rivals.filter(({ score }) => score > rivals[0].score - 12)) {
    const profile = await rowStartProfile(source, excerpts, rival.lag, period);
    const spread = median(profile.filter((_, at) => at % 11 === 0).map(Math.abs));
    rival.score += 1.2 * clamp(profile.reduce((a, b) => Math.max(a, b)) / (spread + 0.02) - 5, 0, 12);
  }
  const [first, second] = rivals.sort((a, b) => b.score - a.score);
  return { ...first, depth: dip.depth, sharpness: rivals.length > 1 ? first.score - second.score + 1 : 10 };
}

/** The few lags worth decoding, likeliest first. `expected` are the strides that the priors suggest. */
export async function findPitches(source: ByteSource, excerpts: Excerpt[], expected: number[]): Promise<Pitches> {
  const lags = new Lags(excerpts, source.size);
  await lags.measure(source, PERIODS);
  const period = best(PERIODS, one => -lags.cost(one) - 0.002 * one);
  const dips = await findDips(source, lags);
  const acrossRows = dips.filter(dip => !isWithinRow(dip, dips, lags));
  const named = dips.filter(({ lag }) =>
    expected.some(stride => Math.abs(lag / (lag > 1.5 * stride ? 2 : 1) - stride) <= NEAR),
  );
  const pitches: Pitch[] = [];
  for (const dip of new Set([...dips.slice(0, 1), ...acrossRows.slice(0, 1), ...named.slice(0, 1)])) {
    const near = await sharpen(source, excerpts, lags, shortest(dip, lags), period, expected);
    // In a mosaic the greens match one row down and one pixel aside, so that lag may be no row's length.
    const twice = dips.find(({ lag }) => Math.abs(lag - 2 * near.lag) <= NEAR);
    // A dip at exactly twice that lag is not enough: until sharpened, it may be a pixel or two out itself.
    const isSettled = twice?.lag === 2 * near.lag && near.sharpness > SURE_SHARPNESS;
    const isRival = twice && !isSettled && lags.cost(twice.lag) < lags.cost(near.lag) + 0.25 * dip.depth;
    const far = isRival ? await sharpen(source, excerpts, lags, twice, period, expected) : near;
    const { lag, depth, sharpness } = far.lag !== 2 * near.lag && far.score > near.score ? far : near;
    pitches.push({ lag, depth, sharpness, withinRow: !acrossRows.includes(dip) });
  }
  return { pitches, period };
}
