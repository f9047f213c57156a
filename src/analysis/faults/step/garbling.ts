// Samples that are cut at the wrong bytes show as faults of their bits or columns.

import type { Frame } from '../../../decode/frame';
import type { FindingId } from '../../finding';
import { badColumnsIn } from '../bad-columns';
import { heldRows } from '../patches';
import { findSampleFaults } from '../samples';
import type { Displacement } from '.';
import { mended } from './mended';
import { beatsSwapping } from './phase';

const OF_BITS: FindingId[] = ['high-bits-set', 'stuck-bit'];

async function isGarbled(frame: Frame): Promise<boolean> {
  const span = heldRows(frame);
  if (await badColumnsIn(frame, span)) return true;
  return (await findSampleFaults(frame, span)).some(({ id }) => OF_BITS.includes(id));
}

/**
 * Whether a phase alone proves a shift: no such fault may remain once the bytes are put back. The frame must have had
 * one, unless swapped bytes are all that could be mistaken for it.
 */
export async function isSplitCertain(shift: Displacement, phase: number): Promise<boolean> {
  const { rows } = shift;
  if (!(await beatsSwapping(rows, phase))) return false;
  return (rows.groupBytes === 2 || (await isGarbled(rows.frame))) && !(await isGarbled(mended(shift)));
}
