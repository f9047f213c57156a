import { readBytes, type ByteSource } from './byte-source';

// `v4l2-ctl --stream-to-hdr` opens each frame with "rdhV", and each of its buffers with a big-endian length.

const MAGIC = 0x72646856;
const WORD = 4;
/** V4L2's limit. */
const MAX_BUFFERS = 8;
/** Up to this many frames, following every header costs too little to be worth a short cut. */
const ALWAYS_WALKED = 64;

export interface Extent {
  start: number;
  end: number;
}

/** A frame's buffers. The last may reach past the end of the file. */
export type FrameRecord = Extent[];

async function wordAt(source: ByteSource, offset: number): Promise<number | undefined> {
  const bytes = await readBytes(source, offset, WORD);
  return bytes.length === WORD ? new DataView(bytes.buffer).getUint32(0) : undefined;
}

export async function recordAt(source: ByteSource, offset: number): Promise<FrameRecord | undefined> {
  if ((await wordAt(source, offset)) !== MAGIC) return undefined;
  const buffers: FrameRecord = [];
  for (let at = offset + WORD; buffers.length < MAX_BUFFERS;) {
    const length = await wordAt(source, at);
    if (length === undefined || length === MAGIC) break;
    buffers.push({ start: at + WORD, end: at + WORD + length });
    at += WORD + length;
  }
  return buffers.length > 0 ? buffers : undefined;
}

function endOf(record: FrameRecord): number {
  return record[record.length - 1].end;
}

/** A job on every frame would otherwise follow all the headers for each. */
const walked = new WeakMap<ByteSource, { offset: number; records: FrameRecord[] }>();

async function walk(source: ByteSource, offset: number, first: FrameRecord): Promise<FrameRecord[]> {
  const known = walked.get(source);
  if (known?.offset === offset) return known.records;
  const records: FrameRecord[] = [];
  for (let record: FrameRecord | undefined = first; record; record = await recordAt(source, endOf(record)))
    records.push(record);
  walked.set(source, { offset, records });
  return records;
}

/** Finds record `index` and counts the records, given the first. */
export async function findRecord(
  source: ByteSource,
  offset: number,
  first: FrameRecord,
  index: number,
): Promise<{ record?: FrameRecord; count: number; lastIsWhole: boolean }> {
  // Frames are nearly always of one length, and then the last header is where that length puts it.
  const length = endOf(first) - offset;
  const evenCount = Math.ceil((source.size - offset) / length);
  const last = await recordAt(source, offset + (evenCount - 1) * length);
  const guessed = await recordAt(source, offset + index * length);
  if (evenCount > ALWAYS_WALKED && last && endOf(last) >= source.size && (guessed ?? index >= evenCount)) {
    return { record: guessed, count: evenCount, lastIsWhole: endOf(last) === source.size };
  }

  const records = await walk(source, offset, first);
  return {
    record: records.at(index),
    count: records.length,
    lastIsWhole: endOf(records[records.length - 1]) <= source.size,
  };
}
