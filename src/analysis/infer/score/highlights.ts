// A small highlight can lie between all the spots that levels are taken from. Too low a depth would wrap it round.

import { type Candidate, rowsKeyOf } from '../candidate';
import { HEAD_BYTES, type Sample } from '../sample';
import { talliesOf, wordUse } from './levels';

const ROWS = 192;
const SAMPLES_A_ROW = 384;
/** Rows at the top and bottom that may hold other data. */
const BORDER = 16;
/** In bits: the cost of a depth that the brightest samples exceed. */
const WRAPPED = 12;
const [upper, lower] = [0, 1].map(() => new Float64Array(4 * SAMPLES_A_ROW));

/** The brightest level that a sample shares with the one two rows below it, which a stray does not. */
async function brightest(sample: Sample, { choice, planes: [{ rowBytes }] }: Candidate): Promise<number> {
  const { kind, offset, stride, height } = choice;
  const { bytes, lanes } = kind.planes[0].words;
  const rows = Math.min(height, Math.floor((Math.min(sample.size, HEAD_BYTES) - offset) / stride)) - 2 * BORDER;
  const within = Math.floor(rowBytes / bytes);
  const [down, across] = [Math.floor(rows / ROWS) | 1, Math.floor(within / SAMPLES_A_ROW) | 1];
  const groups = Math.floor(within / across);
  let peak = 0;
  for (let row = BORDER; row < BORDER + rows; row += down) {
    const start = offset + row * stride;
    await sample.load(start, start + 3 * stride);
    sample.reader.readLane(lanes[0], start, across * bytes, groups, upper);
    sample.reader.readLane(lanes[0], start + 2 * stride, across * bytes, groups, lower);
    // Dropped lines may be filled with anything.
    if (upper.subarray(0, groups).every((code, at) => code === lower[at])) continue;
    for (let at = 0; at < groups; at++) peak = Math.max(peak, Math.min(upper[at], lower[at]));
  }
  await sample.pause();
  return peak;
}

/** What a Bayer or grey layout pays where the picture goes beyond its depth. */
export async function highlightBits(sample: Sample, candidate: Candidate): Promise<number> {
  const { fields, planes } = candidate.choice.kind;
  const [{ words, held }] = planes;
  const top = held[0].component.depth + held[0].shift;
  if (fields.sample || words.columns > 1 || top >= words.lanes[0].bits) return 0;
  // Where the spots show such words too, the levels have paid for them.
  if (wordUse(talliesOf(sample, candidate)[0][0], top).above > 0.02) return 0;
  const key = `highlights ${words.id} ${rowsKeyOf(candidate, sample.size)} ${candidate.choice.height}`;
  return (await sample.remembered(key, () => brightest(sample, candidate))) >= 2 ** top ? WRAPPED : 0;
}
