// A CSI-2 link deals a row's bytes out to its lanes in turn. In groups of 3 or 5 bytes, one lane's bytes spoil uneven columns.

import type { Frame } from '../../decode/frame';
import { range } from '../../lists';
import { hex } from '../../text';
import { type BadColumns, runsOf } from './column-sample';
import { mainComponent, type RowSpan, scatteredRows } from './patches';
import { ByteRows } from './step/byte-rows';

const LANE_COUNTS = [2, 4];
const ROWS = 32;

function isSteady(line: Uint8Array, lane: number, lanes: number, value: number): boolean {
  for (let at = lane; at < line.length; at += lanes) if (line[at] !== value) return false;
  return true;
}

/** The lanes of so many that hold one value throughout these lines. */
function steadyLanes(lines: Uint8Array[], lanes: number): number[] {
  return range(0, lanes).filter(lane => lines.every(line => isSteady(line, lane, lanes, lines[0][lane])));
}

export async function findDeadLane(frame: Frame, span: RowSpan): Promise<BadColumns | undefined> {
  const { planes, width } = frame.layout;
  const [{ bytes, samples }] = mainComponent(frame.layout).packings;
  // In groups of an odd length, every lane carries every kind of byte, so none is steady by design.
  if (planes.length > 1 || bytes === 1 || bytes % 2 === 0) return undefined;
  const rows = new ByteRows(frame, 0);
  const lines: Uint8Array[] = [];
  for (const row of scatteredRows(span, ROWS)) {
    lines.push(await rows.read(row * rows.stride, bytes * Math.floor(rows.rowBytes / bytes)));
    if (lines.length === 1 && steadyLanes(lines, 4).length === 0) return undefined;
  }
  const lanes = LANE_COUNTS.find(count => steadyLanes(lines, count).length === 1);
  if (!lanes || steadyLanes(lines, 4).length > 4 / lanes) return undefined;
  const [lane] = steadyLanes(lines, lanes);
  const isHit = (x: number): boolean =>
    samples[x % samples.length].some(
      field => field.width > 4 && (bytes * Math.floor(x / samples.length) + field.byte) % lanes === lane,
    );
  return {
    message: `One byte in ${lanes} is wrong: bytes ${lane}, ${lane + lanes}, ${lane + 2 * lanes} and so on of each row are always ${hex(lines[0][lane], 2)}. One of ${lanes} data lanes may have failed. A format with a spare byte can look the same.`,
    runs: runsOf(range(0, width).filter(isHit)),
    kind: 'dead',
    mayBeDrawn: false,
  };
}
