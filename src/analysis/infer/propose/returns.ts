// The distance at which a file's first rows come again. It finds frames that have no seam between them.

import { times } from '../../../lists';
import { mean, meanDistance, quantile } from '../../../numbers';
import type { Candidate } from '../candidate';
import { HEAD_BYTES, type Sample } from '../sample';
import { planeRatio, withGaps } from './frames';

/** A row is summed up by the levels of this many runs, of about so many samples. */
const RUNS = 6;
const RUN_SAMPLES = 16;
/** Every second row is read. The first few of those are looked for. */
const SOUGHT = 24;
const MOST_ROWS = 3000;
/** Where the first rows come again, they differ from themselves by less than this share of what other rows do. */
const MOST_DIFFERENCE = 0.7;
const codes = new Float64Array(128);

async function levelsOfRows(sample: Sample, { choice, planes }: Candidate): Promise<Float64Array> {
  const { kind, stride, offset } = choice;
  const { bytes, lanes } = kind.planes[0].grid;
  const groups = Math.ceil(RUN_SAMPLES / lanes[0].samples.length);
  const apart = bytes * Math.floor(planes[0].rowBytes / bytes / (RUNS + 1));
  const pairs = Math.min(MOST_ROWS, Math.max(0, Math.min(sample.size, HEAD_BYTES) - offset) / stride) >> 1;
  await sample.load(offset, offset + 2 * pairs * stride);
  const levels = new Float64Array(pairs * RUNS);
  for (let at = 0; at < levels.length; at++) {
    if (at % 2048 === 2047) await sample.pause();
    const start = offset + 2 * stride * Math.floor(at / RUNS) + apart * (1 + (at % RUNS));
    sample.reader.readLane(lanes[0], start, bytes, groups, codes);
    levels[at] = mean(codes, 0, groups * lanes[0].samples.length);
  }
  return levels;
}

/** The rows after which the first rows come again, if they do. */
async function returnDistance(sample: Sample, candidate: Candidate): Promise<number | undefined> {
  const levels = await levelsOfRows(sample, candidate);
  const from = (pair: number): Float64Array => levels.subarray(pair * RUNS, (pair + SOUGHT) * RUNS);
  if (levels.length < 3 * SOUGHT * RUNS) return undefined;
  const differences = times(levels.length / RUNS - SOUGHT, pair => meanDistance(from(0), from(pair)));
  // The rows just below the first ones resemble them too, so the search begins where that likeness ends.
  const usual = quantile(differences, 1 / 4);
  const beyond = differences.findIndex(difference => difference >= usual);
  const least = Math.min(...differences.slice(beyond));
  if (least >= MOST_DIFFERENCE * usual) return undefined;
  // The third frame matches as well as the second, so the first good match is taken, and not the best.
  let pair = differences.findIndex((difference, at) => at >= beyond && difference < least + (usual - least) / 4);
  while (differences[pair + 1] < differences[pair]) pair++;
  return 2 * pair;
}

export async function proposeByReturn(sample: Sample, candidate: Candidate): Promise<Candidate[]> {
  const { kind, width, stride, offset } = candidate.choice;
  const rows = await returnDistance(sample, candidate);
  return rows ? withGaps({ kind, width, stride, offset, height: rows / planeRatio(kind) }, sample.size) : [];
}
