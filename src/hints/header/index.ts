import { type ByteSource, readBytes } from '../../decode/byte-source';
import { Refusal, Stale } from '../../errors';
import { resolveLayout } from '../../layout/resolve';
import { type HeadedFile, type Header, Malformed, textAt } from './header';
import { usedBitsOf } from './used-bits';

/** A header, or why it gives no layout. As plain data, since it goes from the worker to the page. */
export type HeaderReading = { size: number } & (
  | { header: Header; problem?: undefined; isMalformed?: undefined }
  | { header?: undefined; problem: string; isMalformed: boolean }
);

/** Most files have no header, so a parser is loaded when its signature is met. */
const PARSERS: [RegExp, string, (file: HeadedFile) => Promise<Header>][] = [
  [/^\x93NUMPY/, 'NPY', async file => (await import('./npy')).parseNpy(file)],
  [/^P[1-6][ \t-\r#]/, 'PNM', async file => (await import('./pnm')).parsePnm(file)],
  [/^YUV4MPEG2 /, 'Y4M', async file => (await import('./y4m')).parseY4m(file)],
  [/^(?:II[*+]\0|MM\0[*+])/, 'TIFF', async file => (await import('./tiff')).parseTiff(file)],
];
const SIGNATURE_BYTES = 10;
/** Bounds the time and memory that any header can cost. */
const MAX_READ_BYTES = 1 << 23;
/** Takes in the whole of a 16 MP frame of words, in a few milliseconds. */
const SCANNED_BYTES = 1 << 25;

function limited(file: HeadedFile, kind: string): HeadedFile {
  let left = MAX_READ_BYTES;
  return {
    size: file.size,
    read(offset, length): Promise<Uint8Array> {
      left -= length;
      if (left < 0) throw new Refusal(`This ${kind} file has over 8 MB of headers, which is the limit.`);
      return file.read(offset, length);
    },
  };
}

/**
 * Goes by the content, never the name. Undefined for a file that begins like none of the kinds.
 * Up to `scannedBytes` of samples are read for the largest value.
 */
export async function readHeader(source: ByteSource, scannedBytes = SCANNED_BYTES): Promise<HeaderReading | undefined> {
  const { size } = source;
  const file: HeadedFile = { size, read: (offset, length) => readBytes(source, offset, length) };
  const signature = await textAt(file, 0, SIGNATURE_BYTES);
  const found = PARSERS.find(([pattern]) => pattern.test(signature));
  if (!found) return undefined;
  const [, kind, parse] = found;
  try {
    const header = await parse(limited(file, kind));
    if (resolveLayout(header.layout).spec.offset >= file.size)
      throw new Malformed(header.kind, 'it ends before its samples');
    const usedBits = header.open.includes('depth') ? await usedBitsOf(file, header.layout, scannedBytes) : undefined;
    return { size, header: { ...header, usedBits } };
  } catch (error) {
    if (!(error instanceof Refusal) || error instanceof Stale) throw error;
    // A refusal that names a field is of the layout, such as a width over the limit.
    const problem = error.field ? `This ${kind} file's header gives no usable layout. ${error.message}` : error.message;
    return { size, problem, isMalformed: error instanceof Malformed };
  }
}
