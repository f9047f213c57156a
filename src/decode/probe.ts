import { Refusal } from '../errors';
import { channelAt } from '../formats/cfa';
import { bytesReached, readFields, type BitField, type Packing } from '../formats/packing';
import { packingOfRow, type Component } from '../layout/layout';
import { readBytes } from './byte-source';
import { rowOffset, type Frame } from './frame';

/** `[high, low]`, both included. */
export type BitRange = [number, number];

export interface SampleSource {
  /** From the start of the file. */
  offset: number;
  /** Null past the end of the data. */
  byte: number | null;
  bits: BitRange;
  valueBits: BitRange;
}

export interface Sample {
  channel: string;
  /** Null where a source byte is missing. */
  value: number | null;
  sources: SampleSource[];
  /** Present when bits above the sample in its 16-bit word are set. */
  highBits?: { bits: BitRange; value: number; word: number };
  /** The value was decoded from all its source bytes together: no bit of them maps to a bit of it. */
  compressed?: true;
  /** The extra green that a full-G format stores with a red or blue pixel. */
  fullGreen?: Sample;
}

export interface Pixel {
  x: number;
  y: number;
  /** One for each component of the layout, in its order. */
  samples: Sample[];
}

export async function probe(frame: Frame, x: number, y: number): Promise<Pixel> {
  const { width, height, components } = frame.layout;
  if (!Number.isInteger(x) || !Number.isInteger(y) || x < 0 || y < 0 || x >= width || y >= height) {
    throw new Refusal(`Pixel (${x}, ${y}) is outside the picture: x runs 0 to ${width - 1} and y 0 to ${height - 1}.`);
  }
  return { x, y, samples: await Promise.all(components.map(component => probeComponent(frame, component, x, y))) };
}

async function probeComponent(frame: Frame, component: Component, x: number, y: number): Promise<Sample> {
  const column = Math.floor(x / component.subX);
  const row = Math.floor(y / component.subY);
  const packing = packingOfRow(component, row);
  const position = column % packing.samples.length;
  const groupStart = rowOffset(frame, component, row) + Math.floor(column / packing.samples.length) * packing.bytes;
  const available = frame.extents[component.plane].end - groupStart;
  const group = await readBytes(frame.source, groupStart, Math.min(packing.bytes, available));
  const { bayer } = frame.layout;
  const sampleOf = (channel: string, fields: BitField[]): Sample => ({
    channel,
    value: bytesReached(fields) <= group.length ? readFields(fields, group) : null,
    sources: fields.map(field => sourceOf(field, group, groupStart)),
  });
  const sample = sampleOf(bayer ? channelAt(bayer, x, y) : component.name, packing.samples[position]);
  const fullGreen = packing.fullGreen?.[position] ?? [];
  if (fullGreen.length > 0) return { ...sample, fullGreen: sampleOf('FG', fullGreen) };
  if (!packing.decompress) return { ...sample, ...highBitsOf(packing, component.depth, group) };

  const decoded = new Uint16Array(packing.samples.length);
  packing.decompress(group, 0, 1, decoded);
  return {
    ...sample,
    value: sample.value === null ? null : decoded[position],
    sources: sample.sources.map(source => ({ ...source, valueBits: [component.depth - 1, 0] })),
    compressed: true,
  };
}

function sourceOf({ byte, low, width, valueLow }: BitField, group: Uint8Array, groupStart: number): SampleSource {
  return {
    offset: groupStart + byte,
    byte: group.at(byte) ?? null,
    bits: [low + width - 1, low],
    valueBits: [valueLow + width - 1, valueLow],
  };
}

function highBitsOf({ word }: Packing, depth: number, group: Uint8Array): Pick<Sample, 'highBits'> {
  if (!word || bytesReached(word.fields) > group.length) return {};
  const whole = readFields(word.fields, group);
  const above = word.shift + depth;
  return whole >> above ? { highBits: { bits: [15, above], value: whole >> above, word: whole } } : {};
}
