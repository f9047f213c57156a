import { breathe } from '../../decode/byte-source';
import type { Frame } from '../../decode/frame';
import type { Finding } from '../finding';
import { findBlankRows } from './blank-rows';
import { type Census, type CountedRows, rowsToCount, takeCensus } from './census';
import { findClipping } from './clipped';
import { DefectSearch, leastExcursion } from './defect-pixels';
import { findHighBits } from './high-bits-set';
import { findZeroLowBits } from './low-bits-zero';
import { heldRows, isNoiseless, mainComponent, type Patch, periodOf, readPatches, type RowSpan } from './patches';
import { findRepeat } from './repeated-frame';
import { slicesOf } from './slices';
import { findStuckBits } from './stuck-bit';

/** With fewer bits, much of any picture is at the top level, and dither looks like defects. */
const LEAST_DEPTH = 5;

/** The faults that show in how often each value occurs. A float has no full scale, and its bits are not digits. */
async function findValueFaults(
  frame: Frame,
  span: RowSpan,
  counted: CountedRows,
  patches: Patch[][],
  noiseless: boolean,
): Promise<(Finding | undefined)[]> {
  const { layout } = frame;
  const main = mainComponent(layout);
  if (main.sample === 'float' || main.depth < LEAST_DEPTH || counted.total === 0) return [];
  const slices = slicesOf(main);
  const top = slices[slices.length - 1];
  // Bits and pixels of YUV and RGB are no longer those of a sensor.
  if (!layout.raw) return [await findClipping(frame, span, await takeCensus(frame, top, counted), noiseless)];

  const period = periodOf(layout);
  const { depth } = top.component;
  const least = leastExcursion(patches[slices.length - 1], period, depth);
  // Defects are judged against the level of light, which a signed sample does not give.
  const defects = main.sample === 'signed' ? undefined : new DefectSearch(layout.width, period, depth, least);
  const censuses: Census[] = [];
  for (const slice of slices)
    censuses.push(await takeCensus(frame, slice, counted, slice === top ? defects?.watcher : undefined));

  await breathe(frame.source);
  const stuck = findStuckBits(censuses, patches, period, noiseless);
  return [
    await findClipping(frame, span, censuses[0], noiseless),
    findZeroLowBits(censuses, noiseless),
    // Where a stuck bit folds the values, lone pixels land far from their neighbours.
    stuck ?? defects?.finding(counted.sampled),
  ];
}

/** What is wrong with the samples of a frame whose layout is right, within the rows that are `picture`. */
export async function findSampleFaults(frame: Frame, picture: RowSpan): Promise<Finding[]> {
  const blank = await findBlankRows(frame, picture);
  const blankSpans = blank?.spans ?? [];
  const end = Math.min(picture.to, heldRows(frame).to);
  const span = { from: picture.from, to: blankSpans.find(({ to }) => to >= end)?.from ?? end };
  const patches: Patch[][] = [];
  for (const { component } of slicesOf(mainComponent(frame.layout)))
    patches.push(await readPatches(frame, span, undefined, component));
  const noiseless = patches.every(ofSlice => isNoiseless(ofSlice, periodOf(frame.layout)));
  const counted = rowsToCount(frame, span, blankSpans);
  const findings = [
    blank?.finding,
    await findRepeat(frame, noiseless),
    await findHighBits(frame, counted),
    ...(await findValueFaults(frame, span, counted, patches, noiseless)),
  ];
  return findings.filter(finding => finding !== undefined);
}
