import { Refusal } from '../errors';
import { channelAt } from '../formats/cfa';
import { packingOfRow } from '../layout/layout';
import { range } from '../lists';
import { counted, hex } from '../text';
import { readBytes } from './byte-source';
import { type Frame, openFrame } from './frame';

export interface FedPixel {
  x: number;
  y: number;
  channel: string;
}

/** `unused` lies among a row's samples and belongs to none; `outside` is a header, a gap or another frame. */
export type ByteRole = 'sample' | 'unused' | 'padding' | 'outside';

export interface Location {
  offset: number;
  frame: number;
  role: ByteRole;
  pixels: FedPixel[];
  /** For padding: which plane's, and where in it. */
  padding?: { plane: number; x: number; y: number };
}

/** The pixels of this frame that a byte feeds. */
export function locateInFrame(frame: Frame, offset: number): Location {
  const { layout, extents } = frame;
  const found = { offset, frame: frame.index, pixels: [] };
  const plane = layout.planes.findIndex(({ rows, stride }, index) => {
    const { start, end } = extents[index];
    return offset >= start && offset < Math.min(end, start + rows * stride);
  });
  if (plane < 0) return { ...found, role: 'outside' };
  const { stride, rowBytes } = layout.planes[plane];
  const row = Math.floor((offset - extents[plane].start) / stride);
  const inRow = (offset - extents[plane].start) % stride;
  if (inRow >= rowBytes) return { ...found, role: 'padding', padding: { plane, x: inRow - rowBytes, y: row } };

  const pixels = layout.components
    .filter(component => component.plane === plane)
    .flatMap(component => {
      const { name, subX, subY } = component;
      const { bytes, samples, fullGreen } = packingOfRow(component, row);
      const firstColumn = Math.floor(inRow / bytes) * samples.length;
      const columns = range(0, samples.length)
        .filter(position =>
          [...samples[position], ...(fullGreen?.[position] ?? [])].some(({ byte }) => byte === inRow % bytes),
        )
        .map(position => firstColumn + position);
      return range(row * subY, Math.min(layout.height, (row + 1) * subY)).flatMap(y =>
        columns
          .flatMap(column => range(column * subX, Math.min(layout.width, (column + 1) * subX)))
          .map(x => ({ x, y, channel: layout.bayer ? channelAt(layout.bayer, x, y) : name })),
      );
    });
  return { ...found, role: pixels.length > 0 ? 'sample' : 'unused', pixels };
}

/** As `locateInFrame`, in whichever frame of the file holds the byte. */
export async function locate(frame: Frame, offset: number): Promise<Location> {
  const here = locateInFrame(frame, offset);
  if (here.role !== 'outside') return here;
  const { source, layout, sequence } = frame;
  if (offset >= source.size)
    throw new Refusal(`Offset ${hex(offset)} is past the end: there are ${counted(source.size, 'byte')}.`);
  let holder = await openFrame(source, layout);
  for (let last = sequence.count - 1; holder.index < last;) {
    const middle = await openFrame(source, layout, Math.ceil((holder.index + last) / 2));
    if (middle.extents[0].start <= offset) holder = middle;
    else last = middle.index - 1;
  }
  return locateInFrame(holder, offset);
}

export interface ByteRun {
  offset: number;
  bytes: number[];
  roles: ByteRole[];
}

export async function readRun(frame: Frame, offset: number, length: number): Promise<ByteRun> {
  const bytes = [...(await readBytes(frame.source, offset, length))];
  return { offset, bytes, roles: bytes.map((_, index) => locateInFrame(frame, offset + index).role) };
}
