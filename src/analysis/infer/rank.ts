// The search: proposers offer candidates, and the one score ranks them.

import { firstOfEach } from '../../lists';
import { best } from '../../numbers';
import { type Candidate, keyOf } from './candidate';
import type { Expectation } from './expectation';
import { allKinds, type Kind } from './kinds';
import { type Columns, proposeColumns } from './propose/columns';
import { proposeFrames } from './propose/frames';
import { proposeByLength } from './propose/lengths';
import { proposeNeighbours, proposeSiblings } from './propose/neighbours';
import { proposeOtherRows } from './propose/other-rows';
import { proposeByReturn } from './propose/returns';
import { type Family, PLAIN_PRIOR, proposeFamilies, proposeRows, type Rows } from './propose/rows';
import type { Sample } from './sample';
import { CLEAR_EDGES, fullScores, noiseBits, priorBits, roughScore, type Scored } from './score';
import { hasMiddleEdge } from './score/edges';
import { talliesOf, levelBits } from './score/levels';
import { isSingle, residualBits } from './score/residuals';
import { kindBits } from './score/prior-bits';
import { UNKNOWN_LAYOUT } from './score/priors';

/** How many candidates go on at each step. Those with the cheapest priors, or the best scores so far, do. */
const BEAM = {
  grids: 4,
  byLength: 5,
  improved: 3,
  siblings: 10,
  neighbours: 24,
  final: 8,
  arrangements: 4,
  frameSizes: 6,
};
const IMPROVEMENTS = 2;
/** In bits: a candidate this far behind cannot be saved by the terms that are measured last. */
const HOPELESS = 60;
/** In bits, the most that evidence takes off: for any layout, and for the edges, size and mosaic of a Bayer or grey one. */
const MOST_GAIN = { any: 110, raw: 45 };

export interface Ranking {
  /** Best first. The expected layout is among them. */
  scores: Scored[];
  /** The rough score of every candidate, including those that never got a full one. */
  all: Scored[];
  /** The score of a layout that is not among them, and perhaps in no table. */
  unknown: number;
}

/** Rows, with the columns proposed for them. */
interface Grid {
  rows: Rows;
  columns: Columns[];
  /** The cost of the rows, less what the edges of the first columns gain. */
  bits: number;
}

const byTotal = (a: Scored, b: Scored): number => a.total - b.total;

function isInSameRows({ choice: a, frameSize }: Candidate, { choice: b, frameSize: other }: Candidate): boolean {
  return a.stride === b.stride && a.height === b.height && a.offset === b.offset && frameSize === other;
}

class Search {
  private readonly rough = new Map<string, Scored>();
  private readonly full = new Map<Scored, Scored[]>();
  /** The best candidate so far, by the rough score. */
  private leader?: Scored;

  constructor(
    readonly sample: Sample,
    readonly expected: Expectation,
    readonly kinds: Kind[],
  ) {}

  /** Of the kinds that differ from a candidate's only in depth and shift, the one that suits its words. */
  private withBestDepth(candidate: Candidate): Candidate {
    const { choice } = candidate;
    const alike = this.kinds.filter(({ arrangement }) => arrangement === choice.kind.arrangement);
    if (alike.length < 2) return candidate;
    const tallied = talliesOf(this.sample, candidate);
    const kind = best(alike, other => -levelBits(other, tallied) - kindBits(other, this.expected));
    return { ...candidate, choice: { ...choice, kind } };
  }

  async add(candidate: Candidate): Promise<Scored> {
    const key = keyOf(candidate);
    const knownScore = this.rough.get(key);
    if (knownScore) return knownScore;
    const scored = await roughScore(this.sample, candidate, this.expected);
    this.rough.set(key, scored);
    if (!this.leader || scored.total < this.leader.total) this.leader = scored;
    await this.sample.pause();
    return scored;
  }

  async addLikeliest(candidates: Candidate[], count: number, isDepthOpen: boolean): Promise<void> {
    const ranked = firstOfEach(candidates, keyOf)
      .map(candidate => ({ candidate, prior: priorBits(candidate, this.sample.size, this.expected) }))
      .sort((a, b) => a.prior - b.prior);
    for (const { candidate, prior } of ranked.slice(0, count)) {
      const settled = isDepthOpen ? this.withBestDepth(candidate) : candidate;
      await this.sample.loadAround(4 * settled.choice.stride);
      if (prior + noiseBits(residualBits(this.sample, settled)) - MOST_GAIN.any < (this.leader?.total ?? Infinity))
        await this.add(settled);
      else await this.sample.pause();
    }
  }

  /** Whether these rows could still win. What the leader gains by its frames and levels, they might gain too. */
  canStillWin({ bits, kinds }: Rows): boolean {
    if (!this.leader || this.leader.isDrawn) return true;
    const { total, terms } = this.leader;
    const reach = MOST_GAIN[kinds.every(({ model }) => model === 'raw') ? 'raw' : 'any'];
    return bits - reach < total - Math.min(0, terms.ends) - Math.min(0, terms.levels);
  }

  async addFrames(rows: Rows, columns: Columns[]): Promise<void> {
    const kinds = oneOfEachArrangement(rows.kinds, this.expected);
    for (const some of new Set(columns))
      await this.addLikeliest(await proposeFrames(this.sample, rows, some, kinds, this.expected), Infinity, true);
  }

  all(): Scored[] {
    return [...this.rough.values()].sort(byTotal);
  }

  /** Completes the scores of the best so far, and of `also`. */
  async ranked(also: Scored[]): Promise<Scored[]> {
    const rough = this.all();
    const close = rough.filter(({ total }) => total < rough[0].total + HOPELESS);
    const leader = [...this.full.values()].flat().sort(byTotal).at(0);
    // The best of each sort goes on too, lest the variations of one crowd it out.
    const byArrangement = firstOfEach(
      close,
      ({ candidate: { choice } }) => `${choice.kind.arrangement} ${choice.stride}`,
    );
    const byModel = firstOfEach(
      close,
      ({ candidate: { choice, planes } }) => `${choice.kind.model} ${planes.length > 1}`,
    );
    const byFrameSize = firstOfEach(close, ({ candidate }) => String(candidate.frameSize));
    for (const scored of [
      ...close.slice(0, BEAM.final),
      ...byArrangement.slice(0, BEAM.arrangements),
      ...byModel,
      ...byFrameSize.slice(0, BEAM.frameSizes),
      ...rough
        .filter(({ candidate }) => leader && isInSameRows(candidate, leader.candidate))
        .slice(0, BEAM.arrangements),
      ...also,
    ])
      if (!this.full.has(scored)) this.full.set(scored, await fullScores(this.sample, scored, this.expected));
    return [...this.full.values()].flat().sort(byTotal);
  }
}

function oneOfEachArrangement(kinds: Kind[], expected: Expectation): Kind[] {
  return firstOfEach(
    kinds.toSorted((a, b) => kindBits(a, expected) - kindBits(b, expected)),
    ({ arrangement }) => arrangement,
  );
}

/** The stated stride, if the stated rows begin at a clear edge and have no other down their middle. */
function confirmedStride(sample: Sample, stated: Scored[]): number | undefined {
  return stated.find(
    ({ terms, candidate }) => terms.sides < CLEAR_EDGES && terms.cohesion === 0 && !hasMiddleEdge(sample, candidate),
  )?.candidate.choice.stride;
}

/** The grids that could win, best first. The first one found is scored at once, to give the rest a total to beat. */
async function findGrids(search: Search, families: Family[], knownStride: number | undefined): Promise<Grid[]> {
  const { sample, expected } = search;
  const grids: Grid[] = [];
  for (const rows of await proposeRows(sample, families, expected, knownStride)) {
    // Skips rows that are so much noisier than others that clear edges could not make up for it.
    if (grids.some(({ bits }) => rows.bits - 20 > bits + HOPELESS / (isSingle(rows.reading) ? 1.5 : 4))) continue;
    if (grids.length > 0 && !search.canStillWin(rows)) continue;
    const columns = await proposeColumns(sample, rows, expected);
    if (grids.length === 0) await search.addFrames(rows, columns.slice(0, 1));
    grids.push({ rows, columns, bits: rows.bits + Math.min(0, columns[0]?.bits ?? 0) });
  }
  return grids.sort((a, b) => a.bits - b.bits);
}

/** Adds frames for the best grids, and for the best few of each likely sort. Returns the rows that got frames. */
async function addBestGrids(search: Search, grids: Grid[]): Promise<Rows[]> {
  const framed: Rows[] = [];
  for (const { rows, columns, bits } of new Set([
    ...grids.slice(0, BEAM.grids),
    ...grids.filter(({ rows }) => rows.prior === 0).slice(0, 3),
    ...grids.filter(({ rows }) => rows.prior === PLAIN_PRIOR).slice(0, 2),
    ...grids.filter(({ rows }) => isSingle(rows.reading)).slice(0, 2),
  ])) {
    const behind = bits - grids[0].bits;
    if (behind > HOPELESS / (isSingle(rows.reading) ? 1.3 : 2)) continue;
    framed.push(rows);
    await search.addFrames(rows, behind < 10 ? columns : [...columns.slice(0, 1), ...columns.slice(-1)]);
  }
  return framed;
}

/** Adds frames for those of `proposed` that have none yet and could still win. */
async function addOtherRows(search: Search, proposed: Rows[], framed: Rows[]): Promise<void> {
  for (const rows of proposed) {
    const isFramed = framed.some(({ reading, stride }) => reading.id === rows.reading.id && stride === rows.stride);
    if (isFramed || !search.canStillWin(rows)) continue;
    await search.addFrames(rows, (await proposeColumns(search.sample, rows, search.expected)).slice(0, 1));
  }
}

/** The candidates whose scores are close to the best, each once, best first. */
function leadersOf(scores: Scored[]): Candidate[] {
  const close = scores.filter(({ total }) => total < scores[0].total + HOPELESS / 1.5);
  return firstOfEach(
    close.map(({ candidate }) => candidate),
    keyOf,
  );
}

/** Climbs from the leaders and the stated layout: each round adds the neighbours of the best so far. */
async function addNeighbours(search: Search, stated: Scored[], arrangements: Kind[]): Promise<void> {
  const { sample, expected, kinds } = search;
  const statedCandidates = stated.map(({ candidate }) => candidate);
  const improved = new Set<string>();
  for (let round = 0; round < IMPROVEMENTS; round++) {
    const leaders = leadersOf(await search.ranked(stated));
    for (const candidate of [...leaders.slice(0, BEAM.improved - round), ...statedCandidates]) {
      if (improved.has(keyOf(candidate))) continue;
      improved.add(keyOf(candidate));
      if (round === 0 && (candidate === leaders[0] || statedCandidates.includes(candidate)))
        await search.addLikeliest(proposeSiblings(candidate, arrangements, sample.size), BEAM.siblings, true);
      for (const some of await proposeNeighbours(sample, candidate, kinds, expected))
        await search.addLikeliest(some, BEAM.neighbours, false);
    }
  }
}

/** Adds the leader with frames that end where its first rows come again, if they do. Returns what it added. */
async function addReturning(search: Search, stated: Scored[]): Promise<Scored[]> {
  const leader = (await search.ranked(stated)).at(0);
  const returning = leader && (await proposeByReturn(search.sample, leader.candidate)).at(0);
  return returning ? [await search.add(returning)] : [];
}

/** The score of a layout that was never proposed, estimated from those that were. `scores` is best first. */
function unknownBits(scores: Scored[]): number {
  return Math.min(
    ...scores.map(({ noise }) => noiseBits(noise) + UNKNOWN_LAYOUT.sameNoise),
    ...scores.slice(0, 1).map(({ total, terms }) => total - terms.prior + UNKNOWN_LAYOUT.sameEvidence),
  );
}

/** The candidate with its mosaic left for the score to choose. */
function withAnyMosaic(candidate: Candidate): Candidate {
  return { ...candidate, choice: { ...candidate.choice, cfa: undefined } };
}

/** Searches for the layouts that could explain the sample, and scores them. */
export async function rank(sample: Sample, expected: Expectation): Promise<Ranking> {
  const families = await proposeFamilies(sample, await allKinds(sample), expected);
  const kinds = families.flatMap(family => family.kinds);
  const search = new Search(sample, expected, kinds);
  const stated = expected.candidate ? [await search.add(withAnyMosaic(expected.candidate))] : [];
  const knownStride = confirmedStride(sample, stated);

  const framed = await addBestGrids(search, await findGrids(search, families, knownStride));
  const arrangements = oneOfEachArrangement(kinds, expected);
  await search.addLikeliest(proposeByLength(sample.size, arrangements, expected), BEAM.byLength, true);

  const leader = (await search.ranked(stated)).at(0);
  const otherRows = leader ? await proposeOtherRows(sample, families, leader, knownStride !== undefined) : [];
  await addOtherRows(search, otherRows, framed);
  await addNeighbours(search, stated, arrangements);

  // Frames with no seam between them show only in the repeats term, so these always get a full score.
  const scores = await search.ranked(await addReturning(search, stated));
  return { scores, all: search.all(), unknown: unknownBits(scores) };
}
