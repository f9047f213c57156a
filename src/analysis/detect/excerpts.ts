import { type ByteSource, readBytes } from '../../decode/byte-source';
import { times } from '../../lists';
import { isConstant } from '../../numbers';
import { hex } from '../../text';
import { entropy } from '../information';

/** A run of the file's bytes. */
export interface Excerpt {
  start: number;
  bytes: Uint8Array;
}

/** Only the start of a long file is sampled: it holds the first frame, or enough of it. */
const SAMPLED_SPAN = 32 * 2 ** 20;
const EXCERPTS = 20;
const EXCERPT_BYTES = 96 * 1024;
const SOUNDINGS = 160;
const SOUNDING_BYTES = 2048;

/** A small file whole, or else runs spread over the parts that are not blank. */
export async function readExcerpts(source: ByteSource): Promise<Excerpt[]> {
  if (source.size <= EXCERPTS * EXCERPT_BYTES) return [{ start: 0, bytes: await readBytes(source, 0, source.size) }];
  const last = Math.min(source.size, SAMPLED_SPAN) - EXCERPT_BYTES;
  const live: number[] = [];
  for (const start of times(SOUNDINGS, index => 64 * Math.floor((index * last) / (SOUNDINGS - 1) / 64))) {
    if (!isConstant(await readBytes(source, start, SOUNDING_BYTES))) live.push(start);
  }
  const starts = new Set(times(EXCERPTS, index => live.at(Math.floor(((index + 0.5) * live.length) / EXCERPTS)) ?? 0));
  const excerpts: Excerpt[] = [];
  for (const start of starts) excerpts.push({ start, bytes: await readBytes(source, start, EXCERPT_BYTES) });
  return excerpts;
}

export interface ByteCensus {
  /** Bits in a byte, taken alone. */
  entropy: number;
  /** Says so where the bytes are all one value, or text. */
  verdict?: string;
}

export function byteCensusOf(excerpts: Excerpt[]): ByteCensus {
  const counts = new Uint32Array(256);
  for (const { bytes } of excerpts) for (let at = 0; at < bytes.length; at += 11) counts[bytes[at]]++;
  const total = counts.reduce((sum, count) => sum + count);
  const share = (from: number, to = from): number => counts.slice(from, to + 1).reduce((a, b) => a + b) / total;
  const bits = entropy(counts);
  const [first] = excerpts[0].bytes;
  if (excerpts.every(({ bytes }) => bytes[0] === first && isConstant(bytes))) {
    const which = excerpts[0].bytes.length === EXCERPT_BYTES ? 'byte sampled' : 'byte';
    return { entropy: bits, verdict: `Every ${which} is ${hex(first, 2)}: there is no picture to go by.` };
  }
  // A dim 8-bit picture can lie within the printable codes too, but has no line feeds without their neighbours.
  const controls = share(0, 8) + share(11, 12) + share(14, 26) + share(28, 31);
  const isText = controls === 0 && (share(10) > 0.0005 || share(32) > 20 * share(33) + 0.05) && share(9, 126) > 0.6;
  return { entropy: bits, verdict: isText ? 'This is text.' : undefined };
}
