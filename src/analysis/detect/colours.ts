import { breathe, type ByteSource } from '../../decode/byte-source';
import type { Cfa } from '../../formats/cfa';
import { chanceOf, clamp, mean } from '../../numbers';
import { isWord, type Container } from './containers';
import type { Bands } from './strips';
import { difference, laneDifferences, type Roughness } from './texture';

/** What the samples of a row stand for. */
export interface Colours {
  /** For YUV and RGB; without it the samples are Bayer or grey. */
  fourcc?: string;
  /** Each names both itself and its twin with red and blue exchanged. */
  cfa?: 'RGGB' | 'GRBG' | 'mono';
  samplesPerPixel: number;
  /** That this is the kind of picture. */
  chance: number;
  /** That the greens lie on this diagonal. */
  diagonalChance?: number;
  reason: string;
}

/** The strength, in one block, of the patterns that alternate by column, by row and by both. */
type Carriers = [columns: number, rows: number, both: number];

const BLOCK = 8;
/** A roughness above which noise outweighs the scene. */
const MOSTLY_NOISE = 0.7;
/** Unrelated pixels of an evenly lit field differ by less than this share of their level. */
const FLAT_FIELD = 0.15;

function carriersAt([top, middle, bottom]: Uint16Array[], start: number): Carriers {
  const carriers: Carriers = [0, 0, 0];
  // Second differences, so that a slope in the scene adds nothing.
  for (let x = start + 1; x <= start + BLOCK; x++) {
    const sign = x & 1 ? -1 : 1;
    const outer = top[x] + bottom[x];
    const outerSides = top[x - 1] + bottom[x - 1] + top[x + 1] + bottom[x + 1];
    const sides = middle[x - 1] + middle[x + 1];
    carriers[0] += sign * (2 * (outer + 2 * middle[x]) - outerSides - 2 * sides);
    carriers[1] += 2 * (outer - 2 * middle[x]) + outerSides - 2 * sides;
    carriers[2] += sign * (2 * (outer - 2 * middle[x]) - outerSides + 2 * sides);
  }
  return carriers;
}

/** From -1 to 1: how far the terms agree in sign, with large ones counting for more but not for everything. */
function agreement(terms: number[]): number {
  const roots = terms.map(term => Math.sign(term) * Math.sqrt(Math.abs(term)));
  return mean(roots) / (mean(roots.map(Math.abs)) + 1e-9);
}

interface Mosaic {
  /** For each carrier, how well it keeps its sign from block to block. Colour does so; detail and noise do not. */
  persistence: number[];
  strength: number[];
  /** Positive where the odd diagonal's two samples match, as greens do in RGGB. */
  diagonal: number;
  /** Positive where the odd diagonal is the brighter. */
  brighter: number;
}

async function mosaicOf(source: ByteSource, bands: Bands): Promise<Mosaic> {
  const columns = bands[0][0].length;
  const step = 2 * BLOCK * Math.ceil((bands.length * columns) / (2 * BLOCK * 2000));
  const pairs: Carriers[][] = [];
  for (const rows of bands) {
    for (let x = 0; x + 2 * BLOCK + 4 <= columns; x += step)
      pairs.push([carriersAt(rows, x), carriersAt(rows, x + BLOCK + 2)]);
    await breathe(source);
  }
  return {
    persistence: [0, 1, 2].map(carrier => agreement(pairs.map(([a, b]) => a[carrier] * b[carrier]))),
    strength: [0, 1, 2].map(carrier => mean(pairs.map(([a, b]) => Math.abs(a[carrier] + b[carrier])))),
    diagonal: agreement(pairs.map(([a, b]) => (a[0] + b[0]) * (a[1] + b[1]))),
    brighter: -agreement(pairs.map(([a]) => a[2])),
  };
}

function bayerOrGrey({ persistence, diagonal, brighter }: Mosaic): Colours {
  const evidence = Math.max(persistence[2], Math.abs(diagonal) - 0.1);
  const odds = clamp(30 * (evidence - 0.22), -4.5, 8);
  if (odds < 0) {
    return {
      cfa: 'mono',
      samplesPerPixel: 1,
      chance: chanceOf(-odds),
      reason: 'No 2x2 pattern in the samples: grey, not a mosaic.',
    };
  }
  const lean = 20 * diagonal + 2 * brighter;
  const where = lean > 0 ? '(1, 0) and (0, 1)' : '(0, 0) and (1, 1)';
  return {
    cfa: lean > 0 ? 'RGGB' : 'GRBG',
    samplesPerPixel: 1,
    chance: chanceOf(odds),
    diagonalChance: chanceOf(Math.abs(lean)),
    reason: `A 2x2 mosaic whose samples at ${where} track each other: those are the greens.`,
  };
}

/** For each of four lanes, the mean distance from `level`. */
function distancesFrom(bands: Bands, level: (lane: number) => number): number[] {
  return [0, 1, 2, 3].map(lane => {
    const from = level(lane);
    let [sum, count] = [0, 0];
    for (const rows of bands)
      for (let x = lane; x < rows[0].length; x += 20, count++) sum += Math.abs(rows[count & 1][x] - from);
    return sum / count;
  });
}

function fourByteRgb(bands: Bands): Colours | undefined {
  for (const fill of [255, 0]) {
    const distances = distancesFrom(bands, () => fill);
    const lane = [3, 0].find(one => distances[one] < 0.01 && distances[one ^ 2] > 0.5);
    if (lane === undefined) continue;
    const reason = `Byte ${lane} of every four is ${fill}: 32-bit RGB.`;
    return { fourcc: lane === 3 ? 'XR24' : 'BX24', samplesPerPixel: 4, chance: 0.99, reason };
  }
  return undefined;
}

function threeSampleRgb(bands: Bands, words: boolean): Colours | undefined {
  const next = laneDifferences(bands, 1, 0, 3);
  const [two, three, four] = [2, 3, 4].map(across => difference(bands, across, 0));
  // Where the scene has little colour, the sign is that two steps of every three stay within a pixel.
  const uneven = !words && Math.max(...next) > 1.3 * Math.min(...next) && three < 1.5 * two;
  const repeats = three < (words ? 0.85 : 0.95) * Math.min(two, four);
  if (!uneven && !repeats) return undefined;
  const reason = `Samples repeat in threes (they differ by ${three.toFixed(1)} three apart, ${two.toFixed(1)} two apart): RGB.`;
  return { fourcc: words ? 'RGB6' : 'RGB3', samplesPerPixel: 3, chance: repeats ? 0.98 : 0.75, reason };
}

function packedYuv(bands: Bands, { persistence, strength }: Mosaic, words: boolean): Colours | undefined {
  if (persistence[0] < 0.6 || strength[0] < 3 * Math.max(strength[1], strength[2])) return undefined;
  const middle = words ? 0x8000 : 128;
  const distances = distancesFrom(bands, () => middle);
  const steps = laneDifferences(bands, 4, 0, 2);
  const [even, odd] = [0, 1].map(lane => (distances[lane] + distances[lane + 2]) / 2);
  const odds = Math.log((even + 1) / (odd + 1)) + 2 * Math.log((steps[0] + 0.1) / (steps[1] + 0.1));
  if ((odds > 0 ? odd : even) > 0.75 * middle || (words && odds < 0)) return undefined;
  const reason = `${odds > 0 ? 'Odd' : 'Even'} samples stay near ${middle} and change slowly, on every row: 4:2:2 chroma.`;
  const fourcc = words ? 'Y210' : odds > 0 ? 'YUYV' : 'UYVY';
  return { fourcc, samplesPerPixel: 2, chance: Math.min(0.99, chanceOf(3 * Math.abs(odds))), reason };
}

/** Lets an expected order decide where the samples are mostly noise, or leave the diagonal in doubt. */
export function inDoubt(colours: Colours, { across, contrast, level }: Roughness, expected?: Cfa): Colours {
  const told =
    expected && ({ RGGB: 'RGGB', BGGR: 'RGGB', GRBG: 'GRBG', GBRG: 'GRBG', mono: 'mono' } as const)[expected];
  if (colours.cfa === 'mono' && across > MOSTLY_NOISE) {
    const reason = 'No 2x2 pattern shows, but in so little light a mosaic would look grey too.';
    return { ...colours, cfa: told ?? 'mono', chance: told ? 0.85 : 0.5, reason };
  }
  // A flat field has one colour only, and if that is grey to the sensor, no mosaic shows.
  if (colours.cfa === 'mono' && !told && contrast < FLAT_FIELD * level)
    return { ...colours, chance: Math.min(0.75, colours.chance) };
  const isClose = colours.chance * (colours.diagonalChance ?? 1) < 0.9;
  if (!colours.cfa || !told || told === colours.cfa || !isClose) return colours;
  return {
    cfa: told,
    samplesPerPixel: 1,
    chance: 0.7,
    reason: 'The 2x2 pattern is too faint to overrule the order given.',
  };
}

export async function coloursOf(source: ByteSource, bands: Bands, container: Container): Promise<Colours> {
  if (container.fourcc) {
    return {
      fourcc: container.fourcc,
      samplesPerPixel: 3,
      chance: 0.98,
      reason: 'Each word holds three smooth fields of 5, 6 and 5 bits.',
    };
  }
  const mosaic = await mosaicOf(source, bands);
  await breathe(source);
  const words = isWord(container) && container.packing === 'le16';
  const interleaved =
    container.packing === 'u8' || words
      ? ((words ? undefined : fourByteRgb(bands)) ?? threeSampleRgb(bands, words) ?? packedYuv(bands, mosaic, words))
      : undefined;
  return interleaved ?? bayerOrGrey(mosaic);
}
