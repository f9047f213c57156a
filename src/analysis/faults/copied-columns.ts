// A run of columns copies another where a line ends early and the line buffer gives out what it held.

import { range } from '../../lists';
import { bitLength } from '../word-bits';
import { type BadColumns, type ColumnSample, type ColumnSpan, runsOf } from './column-sample';

/** Fewer can be a border that a demosaic or a scaler filled in. */
const LEAST_COPIES = 4;
/** Encoders repeat the last column up to a multiple of this. */
const BLOCK_COLUMNS = 16;
const MOST_RUNS = 4;
/** Noise makes all the columns of most frames differ within so many rows. */
const FIRST_ROWS = 12;

function addToHashes(hashes: Int32Array, row: Uint16Array): void {
  for (let x = 0; x < row.length; x++) hashes[x] = Math.imul(hashes[x] + row[x], 0x9e3779b1) ^ (hashes[x] >>> 15);
}

/** For each column, the nearest to its left that holds the same values, or -1. */
function sourcesOf(rows: Uint16Array[]): Int32Array {
  const hashes = new Int32Array(rows[0].length);
  for (const row of rows) addToHashes(hashes, row);
  // A table with open addressing: a Map takes several times as long.
  const bits = bitLength(4 * hashes.length);
  const last = new Int32Array(1 << bits).fill(-1);
  const sources = new Int32Array(hashes.length);
  for (let x = 0; x < hashes.length; x++) {
    let slot = hashes[x] >>> (32 - bits);
    while (last[slot] >= 0 && hashes[last[slot]] !== hashes[x]) slot = (slot + 1) % last.length;
    sources[x] = last[slot];
    last[slot] = x;
  }
  return sources;
}

/** Whether a column changes from a row to the next too often to equal another by chance. */
function isTelling(rows: Uint16Array[], x: number): boolean {
  let changes = 0;
  for (let index = 0; index < rows.length; index += 2) if (rows[index][x] !== rows[index + 1][x]) changes++;
  return changes >= rows.length / 8;
}

export function findCopiedColumns({ rows, across }: ColumnSample): BadColumns | undefined {
  const width = rows[0].length;
  if (sourcesOf(rows.slice(0, FIRST_ROWS)).every(source => source < 0)) return undefined;
  const sources = sourcesOf(rows);
  const copies = range(0, width).filter(x => sources[x] >= 0 && isTelling(rows, x));
  const all = runsOf(copies);
  const repeatsEdge = ({ from, to }: ColumnSpan): boolean =>
    (to === width || from <= across) && from - sources[from] <= across;
  const runs = all.filter(({ from, to }) => {
    const isPadding = repeatsEdge({ from, to }) && to - from < BLOCK_COLUMNS;
    // In a symmetrical picture, each column equals one at another distance.
    const inStep = range(from + 1, to).filter(x => sources[x] === sources[x - 1] + 1).length;
    return to - from >= LEAST_COPIES && !isPadding && 2 * inStep >= to - from;
  });
  // Wallpaper and enlarged pictures repeat themselves all over.
  if (runs.length === 0 || all.length > MOST_RUNS || copies.length > width / 2) return undefined;
  const [{ from, to }] = runs;
  const source = sources[from];
  const end = source + Math.min(to - from, from - source);
  const original = end - source === 1 ? `column ${source}` : `columns ${source} to ${end - 1}`;
  const others =
    runs.length > 1
      ? ` So do columns ${runs
          .slice(1)
          .map(run => `${run.from} to ${run.to - 1}`)
          .join(', ')}.`
      : '';
  const cause =
    to === width
      ? 'The sensor may send fewer columns than the receiver expects, so that a line buffer fills in the rest.'
      : 'A line buffer may be read from the wrong address.';
  const doubt = repeatsEdge(runs[0]) ? ' Stabilisation and padding repeat an edge column too.' : '';
  const message = `Columns ${from} to ${to - 1} copy ${original} exactly.${others} ${cause}${doubt}`;
  return { message, runs, kind: 'copy', mayBeDrawn: true };
}
