import type { Layout } from '../layout/layout';
import { binary, hex, hexDigits } from '../text';
import type { BitRange, Pixel, Sample, SampleSource } from '../decode/probe';

export function bitRangeText([high, low]: BitRange): string {
  return high === low ? String(high) : `${high}:${low}`;
}

export function highBitsText({ bits, value, word }: NonNullable<Sample['highBits']>): string {
  return `Bits ${bitRangeText(bits)} of the word ${hex(word, 4)} should be 0 but are ${binary(value, bits[0] - bits[1] + 1)}`;
}

function sourceText({ offset, byte, bits, valueBits }: SampleSource): string {
  const content = byte === null ? 'missing' : hexDigits(byte, 2);
  return `byte ${hex(offset)} (${offset})  ${content}  ${bitRangeText(bits)} -> ${bitRangeText(valueBits)}`;
}

function sampleLines({ channel, value, sources, highBits }: Sample, depth: number): string[] {
  const forms = value === null ? ['missing'] : [value, hex(value, Math.ceil(depth / 4)), binary(value, depth)];
  return [[channel, ...forms].join('  '), ...sources.map(sourceText), ...(highBits ? [highBitsText(highBits)] : [])];
}

/** What the clipboard and `rawbuf probe` get. */
export function pixelText({ x, y, samples }: Pixel, layout: Layout): string {
  const lines = samples.flatMap((sample, index) => sampleLines(sample, layout.components[index].depth));
  return `(${x}, ${y})  ${lines.join('\n')}`;
}
