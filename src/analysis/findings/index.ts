import type { Frame } from '../../decode/frame';
import { findBlankRows } from './blank-rows';
import { byUrgency, type Finding } from './finding';
import { findTrailingBytes, findTruncation } from './length';
import { isNoiseless, readPatches } from './patches';
import { findRepeat } from './repeats';

export { FINDING_IDS, type Finding, type FindingId, type Place } from './finding';

/** What is wrong with a frame under its layout, most pressing first. */
export async function findFaults(frame: Frame): Promise<Finding[]> {
  const findings = [
    findTruncation(frame),
    await findTrailingBytes(frame),
    (await findBlankRows(frame))?.finding,
    await findRepeat(frame, isNoiseless(await readPatches(frame))),
  ];
  return findings.filter(finding => finding !== undefined).sort(byUrgency);
}
