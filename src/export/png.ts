import { ascii, type Chunks } from './output';

// Written here because the PNG libraries want the whole picture in memory, and a frame may have a gigapixel.

const SUB_FILTER = 1;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

function chunk(type: string, data: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(data.length + 12);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  bytes.set(ascii(type), 4);
  bytes.set(data, 8);
  view.setUint32(data.length + 8, crc32(bytes.subarray(4, -4)));
  return bytes;
}

function headerData(width: number, height: number): Uint8Array {
  const data = new Uint8Array(13);
  const view = new DataView(data.buffer);
  view.setUint32(0, width);
  view.setUint32(4, height);
  data.set([8, 2], 8); // 8 bits a channel, RGB
  return data;
}

function filtered(rgb: Uint8Array, rowLength: number): Uint8Array<ArrayBuffer> {
  const rows = new Uint8Array(rgb.length + rgb.length / rowLength);
  for (let at = 0, out = 0; at < rgb.length;) {
    rows[out++] = SUB_FILTER;
    for (let x = 0; x < rowLength; x++, at++) rows[out++] = x < 3 ? rgb[at] : rgb[at] - rgb[at - 3];
  }
  return rows;
}

export async function* encodePng(width: number, height: number, rgbBands: Chunks): Chunks {
  yield ascii('\x89PNG\r\n\x1a\n');
  yield chunk('IHDR', headerData(width, height));
  const deflate = new CompressionStream('deflate');
  const writer = deflate.writable.getWriter();
  const feed = async (): Promise<void> => {
    for await (const band of rgbBands) await writer.write(filtered(band, 3 * width));
    await writer.close();
  };
  let failure: { error: unknown } | undefined;
  // Closing rather than aborting the stream lets the failure come out below as itself.
  const fed = feed()
    .catch((error: unknown) => {
      failure = { error };
      return writer.close();
    })
    .catch(() => undefined);
  for await (const data of deflate.readable) yield chunk('IDAT', data as Uint8Array);
  await fed;
  if (failure) throw failure.error;
  yield chunk('IEND', new Uint8Array());
}
