import { wholeRows, type Frame } from '../decode/frame';
import { readPixels } from '../decode/rows';
import { Refusal } from '../errors';
import { ascii, bands, type Chunks, type Progress } from './output';

const MAGIC = '\x93NUMPY\x01\x00';
const HEADER_ALIGNMENT = 64;

function header(shape: number[]): Uint8Array {
  const fields = `{'descr': '<u2', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const before = MAGIC.length + 2;
  const length = Math.ceil((before + fields.length + 1) / HEADER_ALIGNMENT) * HEADER_ALIGNMENT - before;
  return ascii(`${MAGIC}${String.fromCharCode(length & 0xff, length >> 8)}${fields.padEnd(length - 1)}\n`);
}

/** The exact samples. A short file gives only its whole rows: an array has no way to say "missing". */
export async function* encodeNpy(frame: Frame, progress?: Progress): Chunks {
  const { width, components } = frame.layout;
  const height = wholeRows(frame);
  if (height === 0) throw new Refusal('The file does not hold one whole row of this layout.');
  yield header(components.length > 1 ? [height, width, components.length] : [height, width]);
  for (const [from, to] of bands(width, height, progress)) {
    yield new Uint8Array((await readPixels(frame, from, to)).buffer);
  }
}
