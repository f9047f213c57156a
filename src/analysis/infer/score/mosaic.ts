// A mosaic shows as a contrast between its channels that is the same in two tiles near each other. Texture is not.

import { BAYER_ORDERS } from '../../../formats/cfa';
import { type Mosaic, mosaicAfter, NAMED_MOSAICS, parseMosaic, siteAt } from '../../../formats/mosaic';
import { times } from '../../../lists';
import { mean } from '../../../numbers';
import { type Candidate, positionOf } from '../candidate';
import type { Sample } from '../sample';
import { MOSAICS } from './priors';

/** Every mosaic's period divides one of these. */
const CELLS = [4, 6];
/** Bits of evidence for one mosaic that rule out those of another period. */
const DECISIVE_BITS = 24;
/** Pairs of tiles at each probe. */
const PAIRS = 2;
/** In tiles. */
const MOST_APART = 3;
/** Contrast under this share of the level is a sensor's own unevenness. */
const FAINT = 0.002;

/** Weights for the sites of a cell, with a sum of 0 and a length of 1. */
type Contrast = number[];

interface Signature {
  cell: number;
  /** For each way in which its channels differ, the contrasts that must all show. */
  ways: Contrast[][];
}

function normalised(weights: number[]): Contrast | undefined {
  const length = Math.hypot(...weights);
  return length < 1e-6 ? undefined : weights.map(weight => weight / length);
}

/** The commonest filter against the rest, then the next against those left, and so on. */
function signatureOf(mosaic: Mosaic): Signature | undefined {
  const cell = CELLS.find(size => size % mosaic.width === 0 && size % mosaic.height === 0);
  if (!cell) return undefined;
  const letters = times(cell * cell, at => mosaic.channels[siteAt(mosaic, at % cell, Math.floor(at / cell))][0]);
  const countOf = (some: string[]): number => letters.filter(letter => some.includes(letter)).length;
  const filters = [...new Set(letters)].sort((a, b) => countOf([b]) - countOf([a]));
  const ways = filters.slice(0, -1).map((filter, index) => {
    const rest = filters.slice(index + 1);
    const weights = letters.map(letter =>
      letter === filter ? 1 / countOf([filter]) : rest.includes(letter) ? -1 / countOf(rest) : 0,
    );
    const along = (sites: (at: number) => number[]): number[] =>
      weights.map((_, at) => sites(at).reduce((sum, site) => sum + weights[site], 0));
    // Uneven columns alone, or rows alone, are a grey sensor's fixed pattern.
    const columns = along(at => times(cell, y => y * cell + (at % cell)));
    const rows = along(at => times(cell, x => at - (at % cell) + x));
    return [weights, columns, rows].map(normalised).filter(contrast => contrast !== undefined);
  });
  return { cell, ways };
}

/** The same pattern with red and blue exchanged. */
export function exchanged(pattern: string): string {
  return pattern.replace(/[RB]/g, letter => (letter === 'R' ? 'B' : 'R'));
}

let patterns: string[] | undefined;

/** Bayer, and each larger mosaic of red, green and blue, with red and blue one way round. */
export function knownPatterns(): string[] {
  if (patterns) return patterns;
  const large = NAMED_MOSAICS.flatMap(({ pattern }) => (pattern.includes('/') ? (parseMosaic(pattern) ?? []) : []));
  const cropped = large
    .filter(({ width }) => width === 4)
    .flatMap(mosaic => times(16, at => mosaicAfter(mosaic, at & 3, at >> 2)));
  const all = [...new Set([...BAYER_ORDERS, ...[...large, ...cropped].map(({ pattern }) => pattern)])];
  return (patterns = all.filter((pattern, index) => !all.slice(0, index).includes(exchanged(pattern))));
}

const SIGNATURES = new Map<string, Signature | undefined>();
const codes = new Float64Array(512);

/** The level of each site in two tiles that lie diagonally apart. */
type Pair = [Float64Array, Float64Array];

/** Adds row `y` of a tile, from these codes on. Under a triangular window, a slope gives every site the same level. */
function addRow(sites: Float64Array, cell: number, y: number, from: number): void {
  const down = (cell - Math.abs(y - cell)) / (cell * cell);
  for (let x = 1; x < 2 * cell; x++)
    sites[(y % cell) * cell + (x % cell)] += down * (cell - Math.abs(x - cell)) * codes[from + x];
}

async function pairsOf(sample: Sample, candidate: Candidate, cell: number): Promise<Pair[]> {
  const { kind, width, height, stride } = candidate.choice;
  const { bytes, columns, lanes } = kind.planes[0].exact;
  const size = 2 * cell;
  const count = Math.min(PAIRS, Math.floor(width / size) - MOST_APART);
  if (count < 1 || height < 2 * size) return [];
  await sample.loadAround(2 * size * stride);
  const pairs: Pair[] = [];
  for (const [index, probe] of sample.probes.entries()) {
    if (index % 32 === 31) await sample.pause();
    const position = positionOf(candidate, probe.start);
    if (!position) continue;
    // Stripes would match at one distance, but not at all of them.
    const apart = 1 + (index % MOST_APART);
    const inCells = (at: number, last: number): number => cell * Math.floor(Math.min(at, last) / cell);
    const left = inCells(((probe.start - position.rowStart) / bytes) * columns, width - (count + apart) * size);
    const top = inCells(Math.max(0, position.row - size), height - 2 * size);
    const group = Math.floor(left / columns);
    const start = position.rowStart + (top - position.row) * stride + group * bytes;
    if (start + 2 * size * stride > sample.bytes.length) continue;
    const groups = Math.ceil((left + (count + apart) * size) / columns) - group;
    const tiles = times(2 * count, () => new Float64Array(cell * cell));
    for (let y = 0; y < 2 * size; y++) {
      sample.reader.readLane(lanes[0], start + y * stride, bytes, groups, codes);
      const below = Math.floor(y / size);
      for (let tile = 0; tile < count; tile++)
        addRow(tiles[2 * tile + below], cell, y % size, left - group * columns + (tile + below * apart) * size);
    }
    pairs.push(...times(count, (tile): Pair => [tiles[2 * tile], tiles[2 * tile + 1]]));
  }
  return pairs;
}

/** By how many bits a contrast's sum over two tiles exceeds its difference. It is 0 for texture and noise. */
function persistence(pairs: Pair[], contrast: Contrast): number {
  const live = pairs.length;
  let sum = 0;
  for (let index = 0; index < live; index++) {
    const first = pairs[index][0];
    const second = pairs[index][1];
    let a = 0;
    let b = 0;
    for (let site = 0; site < contrast.length; site++) {
      a += contrast[site] * first[site];
      b += contrast[site] * second[site];
    }
    const floor = 0.25 + FAINT * Math.abs(first[0] + second[0]);
    sum += Math.log2((Math.abs(a + b) + floor) / (Math.abs(a - b) + floor));
  }
  // Twice the standard error is taken off.
  return Math.max(0, sum / (live + 1) - 3 / Math.sqrt(live + 1));
}

/** Sensors see more green than red or blue, which tells the diagonals apart where those two are alike. */
function brighterFirst(pairs: Pair[], [contrast]: Contrast[]): number {
  const signs = pairs.map(([sites]) => Math.sign(contrast.reduce((sum, weight, at) => sum + weight * sites[at], 0)));
  return signs.reduce((a, b) => a + b, 0) / (pairs.length + 1);
}

function evidenceIn(pairs: Pair[], ways: Contrast[][]): number {
  const weakest = (way: Contrast[]): number =>
    way.reduce((least, contrast) => least && Math.min(least, persistence(pairs, contrast)), Infinity);
  const shown = ways.map(way => 14 * Math.log2(1 + 4 * weakest(way)));
  const green = ways.length > 0 && shown[0] > 0 ? 4 * brighterFirst(pairs, ways[0]) : 0;
  return shown.reduce((sum, bits) => sum + bits - MOSAICS.perContrast, green);
}

/** Equal for candidates whose cells lie alike. */
function tilesKeyOf({ size }: Sample, { choice, frameSize }: Candidate, cell: number): string {
  const { kind, stride, offset, width } = choice;
  const frames = frameSize % (cell * stride) === 0 || frameSize >= size / 2 ? '' : frameSize;
  return `tiles ${kind.planes[0].exact.id} ${stride} ${cell} ${offset % (cell * stride)} ${Math.round(8 * Math.log2(width))} ${frames}`;
}

/** The evidence in bits that a candidate's samples have each of these patterns. */
export async function mosaicEvidence(sample: Sample, candidate: Candidate, tried: string[]): Promise<number[]> {
  const evidence: number[] = [];
  let decidedCell: number | undefined;
  for (const pattern of tried) {
    if (!SIGNATURES.has(pattern)) {
      const mosaic = parseMosaic(pattern);
      SIGNATURES.set(pattern, mosaic && signatureOf(mosaic));
    }
    const { cell = 0, ways = [] } = SIGNATURES.get(pattern) ?? {};
    const key = tilesKeyOf(sample, candidate, cell);
    const measure = async (): Promise<number> => {
      await sample.pause();
      return evidenceIn(await sample.remembered(key, () => pairsOf(sample, candidate, cell)), ways);
    };
    const isOpen = cell > 0 && cell === (decidedCell ?? cell);
    const bits = isOpen ? await sample.remembered(`${key} ${pattern}`, measure) : evidenceIn([], ways);
    if (bits > DECISIVE_BITS) decidedCell = cell;
    evidence.push(bits);
  }
  return evidence;
}

/**
 * How far the four sites of a 2x2 cell lie from their mean, as a share of it. Only what two tiles have in common counts,
 * so texture and noise average out. Undefined if the frame is too small to tell.
 */
export async function cellContrast(sample: Sample, candidate: Candidate): Promise<number | undefined> {
  const [cell] = CELLS;
  const pairs = await sample.remembered(tilesKeyOf(sample, candidate, cell), () => pairsOf(sample, candidate, cell));
  if (pairs.length === 0) return undefined;
  const sharesOf = (sites: Float64Array): number[] => {
    const levels = [0, 0, 0, 0];
    sites.forEach((level, at) => (levels[2 * (Math.floor(at / cell) % 2) + (at % 2)] += level));
    const usual = mean(levels);
    return levels.map(level => (usual > 0 ? level / usual - 1 : 0));
  };
  const common = pairs.map(pair => {
    const [first, second] = pair.map(sharesOf);
    return mean(first.map((share, site) => share * second[site]));
  });
  return Math.sqrt(Math.max(0, mean(common)));
}
