import type { Frame } from '../../decode/frame';
import { readRows } from '../../decode/rows';
import { littleEndianRun } from '../../formats/packing';
import type { Component, Layout } from '../../layout/layout';
import { range, times } from '../../lists';
import { correlation, meanDistance } from '../../numbers';
import { colourComponents, extremesOf, heldRows, mainComponent, type Period, periodOf } from './patches';
import { topSlice } from './slices';

const MOST_EMBEDDED = 16;
/** Pairs of picture rows, each a period apart, that the suspects are compared with. */
const REFERENCE_PAIRS = 6;
/** Rows from the edge in which the like of a suspect is looked for. */
const FAR_ROWS = 96;
/** Register values fill at least this many samples at the start of a row. */
const HEAD = 32;
const LEAST_COLUMNS = 2 * HEAD;
const MOST_COLUMNS = 8192;
/** One filler byte gives samples that repeat at this distance in every packing but those of long blocks. */
const FILLER_PERIOD = 4;

/** A row that is this many times as far from the picture as its rows are from each other is no part of it. */
const LEAST_APART = 4;
/** A correlation that chance does not reach between the heads of two rows. */
const LEAST_SHARED = 0.65;
/** The same between two whole rows. */
const LEAST_FOLLOWING = 0.4;
/** A row with filler has more than this share of samples that repeat. */
const LEAST_FILLER = 0.4;

/** The distances at which colours repeat, and at which filler does. */
interface Periods extends Period {
  filler: number;
}

/** The mean step from a sample to the next of its colour. */
function roughnessOf(row: Uint16Array, { across }: Period): number {
  return meanDistance(row, row.subarray(across));
}

/** The share of samples that repeat the one `period` before them. */
function fillerShare(row: Uint16Array, period: number): number {
  let same = 0;
  for (let x = period; x < row.length; x++) if (row[x] === row[x - period]) same++;
  return same / (row.length - period);
}

/** Whether a row begins with many unrelated values. Edges and gratings have few values, and slopes have few turns. */
function hasJumbledHead(row: Uint16Array, period: Period): boolean {
  const head = row.subarray(0, HEAD);
  let turns = 0;
  for (let x = 2; x < HEAD; x++) if ((head[x] - head[x - 1]) * (head[x - 1] - head[x - 2]) < 0) turns++;
  const [least, most] = extremesOf([head]);
  const isWide = most >= 32 && least < 0.75 * most && roughnessOf(head, period) > most / 50;
  return isWide && turns >= 4 && new Set(head).size >= 5;
}

/** Whether samples tell nothing of their neighbours. In a picture, however fine its texture, they do. */
function isUnrelated(row: Uint16Array, period: Period): boolean {
  const lag = period.across * Math.min(16, Math.floor(row.length / period.across / 3));
  return roughnessOf(row, period) > 0.8 * meanDistance(row, row.subarray(lag));
}

/** Whether two rows begin with the same detail, however bright. A picture that was turned fades so into a black wedge. */
function shareHead(row: Uint16Array, other: Uint16Array, { across }: Period): boolean {
  const [a, b] = [row, other].map(samples => times(LEAST_COLUMNS - across, x => samples[x + across] - samples[x]));
  return correlation(a, b) > LEAST_SHARED;
}

/** Register values; filler; or something else that is no picture, such as statistics. */
type RowKind = 'data' | 'filler' | 'other';

/** Judges a row against rows of picture, the first of which has its colours. */
function classify(row: Uint16Array, picture: Uint16Array[], period: Periods): RowKind | undefined {
  const roughness = (samples: Uint16Array): number => roughnessOf(samples, period);
  const pairs = range(period.down, picture.length).map(y => [picture[y - period.down], picture[y]]);
  const highest = (measure: (a: Uint16Array, b: Uint16Array) => number): number =>
    Math.max(1, ...pairs.map(([a, b]) => measure(a, b)));
  const head = (samples: Uint16Array): Uint16Array => samples.subarray(0, HEAD);
  const [nearest] = picture;
  if (shareHead(row, nearest, period)) return undefined;
  const apart = meanDistance(row, nearest) / highest(meanDistance);
  const headApart = meanDistance(head(row), nearest) / highest((a, b) => meanDistance(head(a), b));
  const headRougher = roughness(head(row)) / highest(a => roughness(head(a)));
  const filler = fillerShare(row, period.filler);

  const pictureFiller = fillerShare(nearest, period.filler);
  // Distance proves nothing where the picture's row is flat: every row is far from a clipped one.
  const otherwise = apart > LEAST_APART && pictureFiller < 0.5 ? 'other' : undefined;
  // Noise never repeats itself exactly, so beside noisy rows filler needs no other proof.
  const isBesideNoise = pictureFiller < filler / 5;

  if (filler > LEAST_FILLER && (isBesideNoise || (apart > 2 && (filler > 2 * pictureFiller || headApart > 8)))) {
    // Clipped sky is flat too, but no sky is filled with a middle value, or black beside a lit row.
    const fill = row[row.length - 1];
    const isClipped = picture.some(other => other.includes(fill) && other.every(value => value <= fill));
    const endsInFiller = fillerShare(row.subarray(Math.floor(0.75 * row.length)), period.filler) > 0.99;
    const standsOut = headRougher > 8 || (endsInFiller && !isClipped && (headApart > 1.5 || isBesideNoise));
    // Analogue video ends a field in half a line of picture, and then blanking.
    const start = (samples: Uint16Array): number => roughness(samples.subarray(0, samples.length >> 2));
    const isHalfLine = filler < 0.75 && headApart < 6 && start(row) < 1.5 * highest(start);
    if (hasJumbledHead(row, period) && standsOut && !isHalfLine) return 'data';
    return filler > 0.95 ? 'filler' : isBesideNoise ? 'other' : otherwise;
  }
  if (!hasJumbledHead(row, period)) return otherwise;
  if (apart > 3 && roughness(row) > 2.5 * highest(roughness) && isUnrelated(row, period)) return 'data';
  const standsOut = headApart > 6 && headRougher > 6 && roughness(head(row)) > 4 * highest(roughness);
  return standsOut && pictureFiller < 0.5 && isUnrelated(head(row), period) ? 'data' : otherwise;
}

/** The rows of picture that it takes to judge a suspect of any colours. */
function referenceRows({ down }: Period): number {
  return 2 * down - 1 + REFERENCE_PAIRS;
}

/** Whether a row further in is like this one, and the `nearest` picture is not, as where a blind's slat lies between. */
function comesAgain(row: Uint16Array, nearest: Uint16Array, further: Uint16Array[], period: Periods): boolean {
  const [apart, filler] = [meanDistance(row, nearest), fillerShare(row, period.filler)];
  const roughness = roughnessOf(row, period);
  // Two rows of one noise are as far apart as the neighbours in each.
  const isLikeNoise = (other: Uint16Array): boolean =>
    [meanDistance(row, other), roughnessOf(other, period)].every(step => Math.abs(step - roughness) < roughness / 4);
  return further.some(
    other =>
      (3 * meanDistance(row, other) < apart || isLikeNoise(other)) &&
      Math.abs(fillerShare(other, period.filler) - filler) < 0.2,
  );
}

/**
 * Whether two rows follow each other as those of a picture do, such as a strip of ground under a plain sky. Rows of data
 * are unrelated, or else share their tags and their filler exactly.
 */
function arePicture(row: Uint16Array, next: Uint16Array, { across, filler }: Periods): boolean {
  const equal = row.filter((value, x) => value === next[x]).length;
  const [own, others] = [row, next].map(samples => samples.filter((_, x) => x % across === 0));
  return (
    Math.max(equal / row.length, fillerShare(row, filler)) < LEAST_FILLER && correlation(own, others) > LEAST_FOLLOWING
  );
}

/** `rowsFrom` gives up to so many rows, from the edge of the frame inwards. */
async function countFromEdge(rowsFrom: (count: number) => Promise<Uint16Array[]>, period: Periods): Promise<number> {
  const rows = await rowsFrom(MOST_EMBEDDED + referenceRows(period));
  const { down } = period;
  if (!rows.slice(0, MOST_EMBEDDED).some(row => hasJumbledHead(row, period))) return 0;
  for (let count = Math.min(MOST_EMBEDDED, rows.length - referenceRows(period)); count > 0; count--) {
    // The first row of picture that has the colours of row `y`.
    const nearestTo = (y: number): number => y + down * Math.ceil((count - y) / down);
    const kindOf = (y: number): RowKind | undefined =>
      classify(rows[y], rows.slice(nearestTo(y), nearestTo(y) + down + REFERENCE_PAIRS), period);
    if (!kindOf(count - 1)) continue;
    const kinds = range(0, count).map(kindOf);
    const outer = kinds.findIndex(kind => kind !== 'filler');
    if (kinds[outer] !== 'data' || kinds.includes(undefined)) continue;
    if (outer + down < count && arePicture(rows[outer], rows[outer + down], period)) return 0;
    const nearest = nearestTo(outer);
    return comesAgain(rows[outer], rows[nearest], (await rowsFrom(FAR_ROWS)).slice(nearest), period) ? 0 : count;
  }
  return 0;
}

/**
 * How a row is split into samples. 8-bit YUV and RGB are read byte by byte: tags alternate with values, so luma or
 * green alone might hold only the tags.
 */
function rowFormatOf(layout: Layout): { component: Component; period: Periods } {
  // Embedded data comes first, so of planar RGB it is in the first plane.
  const main = colourComponents(layout).find(({ plane }) => plane === 0) ?? mainComponent(layout);
  const [{ bytes, samples }] = main.packings;
  if (layout.raw || main.depth !== 8) {
    return {
      component: topSlice(main),
      period: { ...periodOf(layout), filler: Math.max(FILLER_PERIOD, samples.length) },
    };
  }
  const packings = [{ bytes: 1, samples: [littleEndianRun(0, 8)] }];
  return {
    component: { ...main, depth: 8, packings, columns: layout.planes[main.plane].rowBytes },
    period: { across: bytes, down: 2, filler: bytes },
  };
}

/** Rows at the top and at the bottom that hold register values or statistics rather than picture. */
export async function countEmbeddedRows(frame: Frame): Promise<{ top: number; bottom: number }> {
  const { width, height } = frame.layout;
  if (width < LEAST_COLUMNS || mainComponent(frame.layout).sample !== undefined) return { top: 0, bottom: 0 };
  const { component, period } = rowFormatOf(frame.layout);
  const held = heldRows(frame).to;
  const read = async (from: number, to: number): Promise<Uint16Array[]> => {
    const rows: Uint16Array[] = [];
    const columns = Math.min(component.columns, MOST_COLUMNS);
    await readRows(frame, component, range(from, to), [0, columns], row => rows.push(row.slice()));
    return rows;
  };
  // The other edge may have embedded rows of its own.
  const most = Math.max(Math.min(held, MOST_EMBEDDED + referenceRows(period)), held >> 1);
  const top = await countFromEdge(count => read(0, Math.min(most, count)), period);
  const hasBottom = held === height && held >= 2 * most;
  const fromBottom = async (count: number): Promise<Uint16Array[]> =>
    (await read(held - Math.min(most, count), held)).reverse();
  return { top, bottom: hasBottom ? await countFromEdge(fromBottom, period) : 0 };
}
