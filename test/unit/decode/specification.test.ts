import { describe, expect, test } from 'vitest';
import { probe } from '../../../src/decode/probe';
import { readGrid } from '../../../src/decode/rows';
import { frameOf } from '../../support/frames';
import { hexBytes } from '../../support/reference';

// The 4x4 BGGR examples of the kernel's three 12-bit pages, with these samples put into their tables by hand.
const SAMPLES = [
  [0x123, 0x456, 0x789, 0xabc],
  [0xdef, 0x012, 0x345, 0x678],
  [0x9ab, 0xcde, 0xf01, 0x234],
  [0x567, 0x89a, 0xbcd, 0xef0],
];

const PAGES = {
  BG12: `23 01 56 04 89 07 BC 0A
         EF 0D 12 00 45 03 78 06
         AB 09 DE 0C 01 0F 34 02
         67 05 9A 08 CD 0B F0 0E`,
  // Older editions put the low bits of R13 and R33 in bits 3-2. Linux 6.12 corrects that to 7-4.
  pBCC: `12 45 63 78 AB C9
         DE 01 2F 34 67 85
         9A CD EB F0 23 41
         56 89 A7 BC EF 0D`,
  // The page's "high bits 7-0" of an odd sample are its upper eight, 11-4.
  MBBC: `23 61 45 89 C7 AB
         EF 2D 01 45 83 67
         AB E9 CD 01 4F 23
         67 A5 89 CD 0B EF`,
};

const R13_SOURCES = {
  BG12: [
    { offset: 14, byte: 0x78, bits: [7, 0], valueBits: [7, 0] },
    { offset: 15, byte: 0x06, bits: [3, 0], valueBits: [11, 8] },
  ],
  pBCC: [
    { offset: 10, byte: 0x67, bits: [7, 0], valueBits: [11, 4] },
    { offset: 11, byte: 0x85, bits: [7, 4], valueBits: [3, 0] },
  ],
  MBBC: [
    { offset: 10, byte: 0x83, bits: [7, 4], valueBits: [3, 0] },
    { offset: 11, byte: 0x67, bits: [7, 0], valueBits: [11, 4] },
  ],
};

describe.each(Object.keys(PAGES))('the %s page', format => {
  const open = () => frameOf(hexBytes(PAGES[format]), { format, width: 4, height: 4 });

  test('unpacks to its samples', async () => {
    const frame = await open();
    expect([...(await readGrid(frame, frame.layout.components[0], 0, 4))]).toEqual(SAMPLES.flat());
  });

  test('names the bytes of R13', async () => {
    const { samples } = await probe(await open(), 3, 1);
    expect(samples).toEqual([{ channel: 'R', value: 0x678, sources: R13_SOURCES[format] }]);
  });
});

test.each([
  ['RG12 pRCC MBRC', 'R Gr Gb B'],
  ['BA12 pgCC MBgC', 'Gr R B Gb'],
  ['GB12 pGCC MBGC', 'Gb B R Gr'],
  ['BG12 pBCC MBBC', 'B Gb Gr R'],
])('%s begin with %s', async (formats, channels) => {
  for (const format of formats.split(' ')) {
    const frame = await frameOf(new Uint8Array(8), { format, width: 2, height: 2 });
    const pixels = await Promise.all([0, 1, 2, 3].map(site => probe(frame, site & 1, site >> 1)));
    expect(pixels.map(pixel => pixel.samples[0].channel).join(' ')).toBe(channels);
  }
});
