import { chanceOf, clamp } from '../../numbers';
import { readingOf, type Guess, type Reading } from './guesses';
import type { Pitch } from './pitch';
import { framedRowsAt, rowsOfPitch, type Evidence, type Rows } from './rows';
import { unpackStrips } from './strips';

/** A stride below this chance is decoded only if the likelier one gives a frame of an odd shape. */
const WORTH_DECODING = 0.02;
const ODD_SHAPE = -2;
const LEAST_SIDE = 16;
/** Bits a byte: a reading that leaves more has explained next to nothing. */
const MOST_NOISE = 7.4;
/** A best guess below this chance is none. */
const LEAST_CHANCE = 0.02;
/** Below this chance of being a picture at all, a reading is dropped. */
const LEAST_PICTURE_CHANCE = 0.2;

/** Log-odds that these are rows of a picture: smooth both ways, about equally, and of a likely shape. */
function pictureOdds(
  { roughness: { across, down, outline }, noise, shapeScore, guesses: [{ spec }] }: Reading,
  pitch: Pitch,
  entropy: number,
): number {
  if (Math.min(spec.width, spec.height) < LEAST_SIDE) return -Infinity;
  const noisy = Math.abs(Math.log(across / down)) < 0.15 ? clamp(14 * (outline - 0.15), -4, 3) : -4;
  const smooth = Math.max(noisy, clamp(14 * (0.85 - Math.max(across, down)), -4, 6));
  // Sound is smooth along the file only. Rows that are all alike are a test pattern, so that way round is allowed.
  const lopsided = 3 * Math.max(0, Math.log2((down + 0.02) / (across + 0.02)) - 1.3);
  // Neighbouring pixels help to predict each other. In code and tables they are worse than no help.
  const unexplained = 20 * Math.max(0, noise - MOST_NOISE) + 6 * Math.max(0, noise - entropy - 0.4);
  return (
    smooth -
    lopsided -
    unexplained +
    clamp(3 * (pitch.depth - 0.4), -1.5, 2) +
    clamp(shapeScore + 2, -5, 0) +
    clamp(shapeScore, 0, 2)
  );
}

/** Where the packings come out nearly level, as for a test pattern, the best guess under each of the next two. */
async function otherPackings(
  evidence: Evidence,
  rows: Rows,
  { packingChance }: Reading,
  oneFrame: boolean,
): Promise<Guess[]> {
  const guesses: Guess[] = [];
  for (const rank of packingChance < 0.95 ? [1, 2] : []) {
    const entrants = [rows.entrants[rank], rows.entrants[0]];
    const bands = await unpackStrips(evidence.source, rows.strips, entrants[0].container);
    const other = await readingOf(evidence, { ...rows, entrants, bands }, oneFrame);
    const [guess] = other.guesses;
    guesses.push({
      ...guess,
      chance: ((guess.chance / other.packingChance) * Math.min(packingChance, 1 - packingChance)) / (rank + 1),
    });
  }
  return guesses;
}

/** Decodes the strides that the pitches suggest, and shares the chance out among their guesses. */
export async function weighStrides(
  evidence: Evidence,
  pitches: Pitch[],
  oneFrame: boolean,
): Promise<{ guesses: Guess[]; dim: boolean }> {
  const readings: { rows: Rows; reading: Reading; weight: number; sure: number }[] = [];
  const tried = new Set<number>();
  for (const pitch of pitches) {
    let oddShape = true;
    for (const { stride, chance, rows: known } of await rowsOfPitch(evidence, pitch.lag)) {
      if (tried.has(stride) || (chance < WORTH_DECODING && !oddShape)) continue;
      tried.add(stride);
      const rows = known ?? (await framedRowsAt(evidence, stride));
      if (!rows || rows.entrants[0].cost > Math.min(MOST_NOISE + 0.4, evidence.entropy + 2)) continue;
      const reading = await readingOf(evidence, rows, oneFrame);
      oddShape = reading.shapeScore < ODD_SHAPE;
      const isPicture = chanceOf(pictureOdds(reading, pitch, evidence.entropy));
      if (isPicture < LEAST_PICTURE_CHANCE) continue;

      const fills =
        (evidence.source.size - (reading.guesses[0].spec.offset ?? 0)) % stride === 0 || rows.framing !== undefined;
      const score =
        Math.min(2, reading.shapeScore) +
        2 * Number(fills) -
        3 * Number(pitch.withinRow) +
        3 * Number(evidence.expectation.strides.includes(stride));
      const sure =
        isPicture *
        chanceOf(pitch.sharpness) *
        chanceOf(25 * (pitch.depth - 0.12)) *
        (fills ? 1 : 0.8) *
        Math.max(chanceOf(reading.shapeScore + 5), fills ? 0.5 * isPicture : 0);
      readings.push({ rows, reading, weight: chance * isPicture * pitch.depth ** 2 * Math.exp(score), sure });
    }
  }
  readings.sort((a, b) => b.weight - a.weight);
  for (const { rows, reading } of readings.slice(0, 1))
    reading.guesses.push(...(await otherPackings(evidence, rows, reading, oneFrame)));
  const total = readings.reduce((sum, { weight }) => sum + weight, 0);
  const guesses = readings.flatMap(({ reading, weight, sure }) =>
    reading.guesses.map(guess => ({ ...guess, chance: (guess.chance * sure * weight) / total })),
  );
  return {
    guesses: guesses.some(({ chance }) => chance >= LEAST_CHANCE) ? guesses : [],
    dim: readings.at(0)?.reading.dim ?? false,
  };
}
