import type { Frame } from '../../decode/frame';
import type { PackingName } from '../../formats/packings';
import { packingOf, samplesInRow, type Storage } from '../storage';
import { amended, holdsWords, storedAs, wholeWords } from './amend';
import { costOf, isClearlyCheaper } from './cost';
import { isNoiseless, readPatches } from './patches';

const storages = (packing: PackingName, ...depths: number[]): Storage[] => depths.map(depth => ({ packing, depth }));

/** What capture hardware commonly writes. Words are taken whole: where the sample sits in them is a later question. */
export const COMMON_STORAGES = [
  ...storages('u8', 8),
  ...storages('le16', 16),
  ...storages('be16', 16),
  ...storages('mipi', 10, 12, 14),
  ...storages('lsb-stream', 10, 12, 14),
  ...storages('msb-stream', 10, 12),
  ...storages('ipu3', 10),
  ...storages('pisp1', 16),
];

export interface Reading {
  frame: Frame;
  /** In bits for each byte. */
  cost: number;
}

/** The same bytes of each row, in the packing that clearly suits them best; else as they are. */
export async function bestPacking(frame: Frame): Promise<Reading & { statedCost: number }> {
  const { raw, planes } = frame.layout;
  const statedCost = await costOf(frame);
  const stated = { frame, cost: statedCost, statedCost };
  if (!raw || !isClearlyCheaper(0, statedCost)) return stated;
  let best = stated;
  for (const storage of COMMON_STORAGES) {
    if (storage.packing === raw.packing && (storage.depth === raw.depth || holdsWords(frame.layout))) continue;
    const width = samplesInRow(packingOf(storage), planes[0].rowBytes);
    const other = await amended(frame, { ...storedAs({ ...raw, ...storage }), width });
    const cost = other ? await costOf(other) : NaN;
    if (other && cost < best.cost) best = { frame: other, cost, statedCost };
  }
  if (!isClearlyCheaper(best.cost, statedCost)) return stated;
  if (!isNoiseless(await readPatches(wholeWords(frame)))) return best;
  // A drawn pattern can be simple by accident in another packing. Only bars or a ramp of many levels are no accident.
  const levels = new Set((await readPatches(best.frame)).flatMap(([row]) => [...row])).size;
  return best.cost < 1 && statedCost - best.cost > 1.2 && levels >= 6 ? best : stated;
}
