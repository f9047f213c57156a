// A slip that splits the samples gives the rows below it another phase. That shows even where no shift can match,
// as when many rows went with it, or the next frame has begun.

import { range } from '../../../lists';
import { best, mean, significanceOf } from '../../../numbers';
import type { ByteRows } from './byte-rows';
import { phaseCosts, pieceOf } from './phase';
import { onsetOf } from './seams';
import type { Slip } from './slips';

/** Rows at the frame's end that must each show the other phase. */
const LEAST_ROWS = 3;
const MOST_ROWS = 512;
const PERIODS = 32;
/** On each side, the right phase costs under this share of the wrong one. */
const MOST_COST = 0.85;
/** In standard errors, for the rows above. */
const LEAST_LEAD = 5;

async function piecesOf(rows: ByteRows, wanted: number[], periods: number): Promise<Uint8Array[]> {
  const pieces: Uint8Array[] = [];
  for (const row of wanted) pieces.push(pieceOf(rows, await rows.read(row * rows.stride, rows.rowBytes), row, periods));
  return pieces;
}

export async function findPhaseChange(rows: ByteRows): Promise<Slip | undefined> {
  const { count, stride, groupBytes } = rows;
  if (groupBytes === 1) return undefined;
  const last = await piecesOf(rows, range(count - LEAST_ROWS, count), 2 * PERIODS);
  const atEnd = range(0, groupBytes).map(phase => phaseCosts(rows, last, phase));
  const phase = best(range(0, groupBytes), one => -mean(atEnd[one]));
  if (!atEnd[phase].every((cost, row) => cost < MOST_COST * atEnd[0][row])) return undefined;

  const every = Math.ceil(count / MOST_ROWS);
  const wanted = range(0, count).filter(row => (count - 1 - row) % every === 0);
  const pieces = await piecesOf(rows, wanted, PERIODS);
  const [stated, other] = [0, phase].map(one => phaseCosts(rows, pieces, one));
  const leads = Array.from(stated, (cost, at) => cost - other[at]);
  const onset = onsetOf(leads);
  const isInStepAbove =
    mean(stated, 0, onset) < MOST_COST * mean(other, 0, onset) && -significanceOf(leads.slice(0, onset)) > LEAST_LEAD;
  if (!isInStepAbove || onset === leads.length || mean(other, onset) >= MOST_COST * mean(stated, onset))
    return undefined;
  const row = wanted[onset] - (every >> 1);
  return { position: row * stride, lost: groupBytes - phase, size: 'unknown', hasSeam: true };
}
