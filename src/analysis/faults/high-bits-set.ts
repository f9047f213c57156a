import type { Frame } from '../../decode/frame';
import { readRowsIn, readSamples } from '../../decode/rows';
import { strayBits } from '../../formats/packing';
import type { Samples } from '../../formats/sample';
import { withWorkspace } from '../../simd/workspace';
import { grouped, hex } from '../../text';
import type { Finding } from '../finding';
import { bitsNamed, pixelsNamed } from '../wording';
import type { CountedRows } from './census';

/** For a Bayer or grey sample alone in a word. Copies of a signed sample's sign are no fault. */
export async function findHighBits(frame: Frame, counted: CountedRows): Promise<Finding | undefined> {
  const [component] = frame.layout.components;
  const [{ word, bytes }] = component.packings;
  if (!frame.layout.raw || !word) return undefined;
  const [wordBits, top] = [8 * bytes, word.shift + component.depth];
  if (top === wordBits) return undefined;

  const words = { ...component, depth: wordBits, sample: undefined, packings: [{ bytes, samples: [word.fields] }] };
  const isSigned = component.sample === 'signed';
  let count = 0;
  let seen = 0;
  const tally = (row: Samples): void => {
    for (let x = 0; x < row.length; x++) {
      if (row[x] >>> top === 0) continue;
      const stray = strayBits(row[x], wordBits, top, isSigned);
      if (stray !== 0) count++;
      seen |= stray;
    }
  };
  if (wordBits > 16) await readSamples(frame, words, counted.rows, [0, component.columns], tally);
  else {
    await withWorkspace(workspace =>
      readRowsIn(workspace, frame, words, counted.rows, [0, component.columns], row => {
        if (workspace.kernels.bitsSet(row.byteOffset, row.length) >>> top !== 0) tally(row);
      }),
    );
  }
  if (count === 0) return undefined;
  const mask = hex(seen * 2 ** top, 2 * bytes);
  return {
    id: 'high-bits-set',
    severity: 'warning',
    message: `${grouped(count)} of ${pixelsNamed(counted)} ${count === 1 ? 'has' : 'have'} bits set above the sample's ${bitsNamed(word.shift, top)} (mask ${mask}). The picture leaves them out.`,
  };
}
