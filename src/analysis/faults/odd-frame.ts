// A frame may be garbled in a way that no other check knows. It then stands out from the frames around it.

import { readBytes } from '../../decode/byte-source';
import { type Frame, wholeRows } from '../../decode/frame';
import { range } from '../../lists';
import { isConstant, scattered } from '../../numbers';
import type { Finding } from '../finding';
import { evenlySpaced } from '../spacing';
import { MOST_BUFFERS, type Neighbours } from './neighbours';
import { BITS } from './step/byte-rows';

const PROBES = 8;
const PROBE_BYTES = 512;
/** A thing that moves through the scene changes a few of the probes, so all but these must differ. */
const MOST_ALIKE = 2;
/** Bits a byte by which the frame must differ from each other frame more than its two nearest differ. */
const LEAST_EXCESS = 1;
/** Nearest first. Exposures or lights that alternate come round again within this many frames. */
const DISTANCES = range(1, MOST_BUFFERS + 1).flatMap(distance => [-distance, distance]);

function bitsApart(a: Uint8Array, b: Uint8Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += BITS[(a[at] - b[at]) & 255];
  return sum / a.length;
}

function pieceOf({ source, layout, extents }: Frame, row: number): Promise<Uint8Array> {
  const [{ pitch, rowBytes }] = layout.planes;
  const length = Math.min(PROBE_BYTES, rowBytes);
  return readBytes(source, extents[0].start + row * pitch + Math.floor(scattered(row) * (rowBytes - length)), length);
}

async function standsOutIn(frame: Frame, neighbours: Neighbours, row: number): Promise<boolean> {
  const own = await pieceOf(frame, row);
  const others: Uint8Array[] = [];
  for (const distance of DISTANCES) {
    const piece = await neighbours(distance, other => pieceOf(other, row));
    // In a dump of memory, the one picture may lie among unused pages.
    if (piece && isConstant(piece)) return false;
    if (!piece || others.push(piece) < 2) continue;
    const least = bitsApart(others[0], others[1]) + LEAST_EXCESS;
    if (others.some(other => bitsApart(own, other) < least)) return false;
  }
  return others.length >= MOST_BUFFERS;
}

export async function findOddFrame(frame: Frame, neighbours: Neighbours): Promise<Finding | undefined> {
  const { height, planes } = frame.layout;
  if (height < PROBES || wholeRows(frame) < height) return undefined;
  let alike = 0;
  for (const row of evenlySpaced(PROBES, planes[0].rows))
    if (!(await standsOutIn(frame, neighbours, row)) && ++alike > MOST_ALIKE) return undefined;
  return {
    id: 'odd-frame',
    severity: 'warning',
    message:
      'This frame is unlike all those around it, which are alike. Rawbuf cannot tell why: its bytes may be garbled, or the exposure or the light changed for one frame.',
  };
}
