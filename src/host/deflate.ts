import type { Deflate } from '../export/output';

/** Large, since each piece is a turn of the event loop, and the thread that compresses waits for it. */
const PIECE_BYTES = 2 ** 20;

/**
 * A filtered picture is noise and runs, so searching it for longer matches takes three times as long and saves little.
 * zlib works in a thread of its own, while the next band is developed.
 */
export const deflate: Deflate = async function* (bands) {
  // Few runs write a PNG, and these take time to load.
  const [{ constants, createDeflate }, { Readable, pipeline }] = await Promise.all([
    import('node:zlib'),
    import('node:stream'),
  ]);
  const stream = createDeflate({ level: 1, memLevel: 9, strategy: constants.Z_RLE, chunkSize: PIECE_BYTES });
  // A failure of the bands ends the stream with that error, which the loop below throws.
  yield* pipeline(Readable.from(bands, { highWaterMark: 1 }), stream, () => undefined) as AsyncIterable<Uint8Array>;
};
