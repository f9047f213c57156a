// The rows of a mosaic differ in colour but show one scene. At half the true stride, they show two parts of it.

import { clamp } from '../../../numbers';
import { type Candidate, positionOf } from '../candidate';
import { PROBE_BYTES, type Sample } from '../sample';
import { bestPeriod } from './residuals';

/** Samples over which a slope is taken. It is a multiple of every period. */
const RUN = 8;
/** The next row must share this much of what the next of the same colours does. */
const LEAST_SHARE = 0.4;
const MOST_BITS = 24;
const [here, next, alike] = [0, 1, 2].map(() => new Float64Array(1024));

function measure(sample: Sample, candidate: Candidate, period: number): number {
  const { kind, stride } = candidate.choice;
  const { bytes, lanes } = kind.planes[0].grid;
  const groups = Math.floor(Math.min(2 * PROBE_BYTES, candidate.planes[0].rowBytes) / bytes);
  const length = groups * lanes[0].samples.length - RUN - 1;
  const room = candidate.planes[0].rowBytes - groups * bytes;
  let [withAlike, slopes] = [0, 0];
  // With the row above: straight up, and along the diagonal from even and from odd columns, one of which joins two greens.
  const withNext = [0, 0, 0];
  for (const probe of sample.probes) {
    const position = positionOf(candidate, probe.start);
    if (position?.plane !== 0 || position.row < period) continue;
    const start = position.rowStart + bytes * Math.floor(Math.min(room, probe.start - position.rowStart) / bytes);
    if (start + groups * bytes > sample.bytes.length) continue;
    sample.reader.readLane(lanes[0], start, bytes, groups, here);
    sample.reader.readLane(lanes[0], start - stride, bytes, groups, next);
    sample.reader.readLane(lanes[0], start - period * stride, bytes, groups, alike);
    const parity = position.row + ((start - position.rowStart) / bytes) * lanes[0].samples.length;
    for (let at = 0; at < length; at++) {
      const slope = Math.sign(here[at + RUN] - here[at]);
      slopes += slope * slope;
      withNext[2] += slope * Math.sign(next[at + RUN] - next[at]);
      withNext[(at + parity) & 1] += 2 * slope * Math.sign(next[at + RUN + 1] - next[at + 1]);
      withAlike += slope * Math.sign(alike[at + RUN] - alike[at]);
    }
  }
  return (LEAST_SHARE * withAlike - Math.max(...withNext)) / (slopes + 1000);
}

/** What a layout pays where its rows rise and fall with those a period above, but not with those right above. */
export function cohesionBits(sample: Sample, candidate: Candidate): number {
  const { kind, stride } = candidate.choice;
  const { grid } = kind.planes[0];
  const { period } = bestPeriod(sample, grid, stride);
  if (period === 1 || kind.planes.length > 1) return 0;
  const key = `cohesion ${grid.id} ${stride} ${candidate.choice.offset % stride}`;
  const lack = sample.remembered(key, () => measure(sample, candidate, period));
  return clamp(250 * (lack - 0.02), 0, MOST_BITS);
}
