// The YUV, RGB and multi-channel formats that ffmpeg, DRM and others name by rule. The table takes the first name of
// each arrangement that V4L2 lacks; the rest become aliases.

import { times } from '../lists';
import { once } from '../once';
import {
  alternatingChroma,
  bitFields,
  BYTES,
  channels,
  planarRgb,
  rgb,
  type Storage,
  stream,
  type Subsampling,
  THREE_IN_32_BITS,
  words,
  yuv,
} from './arrangements';
import type { ColourArrangement } from './colour';
import type { SampleType } from './sample';

/** Looking up a name needs every name and at most one arrangement, so those are made on demand. */
export type Member = [name: string, arrange: () => ColourArrangement];

const FLOATS: SampleType[] = [32, 16].map(depth => ({ depth, sample: 'float' }));
const USUAL: Subsampling[] = ['4:2:0', '4:2:2', '4:4:4'];
const PLANAR = ['Y', 'U', 'V'];
const SEMI_PLANAR = ['Y', 'UV'];

const integers = (...depths: number[]): SampleType[] => depths.map(depth => ({ depth }));
const digits = (subsampling: Subsampling): string => subsampling.replaceAll(':', '');
/** As the 0 of P010 and the 2 of P210. */
const chromaDigit = (subsampling: Subsampling): string => subsampling.charAt(4);
const reversed = (order: string): string => Array.from(order).reverse().join('');
/** As in `gbrp10` and `gbrpf32`. */
const typeSuffix = ({ depth, sample }: SampleType): string => `${sample === 'float' ? 'f' : ''}${depth}`;

/** For each type and byte order. */
function inWords(
  types: SampleType[],
  aligned: 'low' | 'high',
  nameOf: (type: SampleType) => string,
  arrange: (storage: Storage) => ColourArrangement,
): Member[] {
  return types.flatMap((type): Member[] => [
    [`${nameOf(type)}le`, () => arrange(words(type, aligned))],
    [`${nameOf(type)}be`, () => arrange(words(type, aligned, true))],
  ]);
}

/** A stem with each type after it, as in `yuv420p10le`. */
function deep(stem: string, types: SampleType[], arrange: (storage: Storage) => ColourArrangement): Member[] {
  return inWords(types, 'low', type => stem + typeSuffix(type), arrange);
}

function inBothOrders(stem: string, order: string, widths: number[]): Member[] {
  return [
    [`${stem}le`, () => bitFields(order, widths)],
    [`${stem}be`, () => bitFields(order, widths, true)],
  ];
}

function ffmpegYuv(): Member[] {
  const planar = (subsampling: Subsampling, alpha: string, depths: number[]): Member[] => {
    const stem = `yuv${alpha.toLowerCase()}${digits(subsampling)}p`;
    const arrange = (storage: Storage): ColourArrangement =>
      yuv(subsampling, [...PLANAR, ...Array.from(alpha)], storage);
    return [[stem, () => arrange(BYTES)], ...deep(stem, integers(...depths), arrange)];
  };
  const atTop = (
    depths: number[],
    nameOf: (depth: number) => string,
    subsampling: Subsampling,
    planes: string[],
  ): Member[] =>
    inWords(
      integers(...depths),
      'high',
      ({ depth }) => nameOf(depth),
      storage => yuv(subsampling, planes, storage),
    );
  return [
    ...USUAL.flatMap(sub => atTop([10, 12, 16], depth => `p${chromaDigit(sub)}${depth}`, sub, SEMI_PLANAR)),
    ...USUAL.flatMap(sub => planar(sub, '', [10, 12, 14, 16, 9])),
    ...planar('4:4:0', '', [10, 12]),
    ...planar('4:1:1', '', []),
    ...planar('4:1:0', '', []),
    ...USUAL.flatMap(sub => planar(sub, 'A', [10, 12, 16, 9])),
    ...atTop([10, 12], depth => `yuv444p${depth}msb`, '4:4:4', PLANAR),
    ...atTop([10, 12, 16], depth => `y2${depth}`, '4:2:2', ['YUYV']),
    ...atTop([12, 16], depth => `xv${3 * depth}`, '4:4:4', ['UYVX']),
    ...atTop([16], () => 'ayuv64', '4:4:4', ['AYUV']),
    ...inWords(
      integers(10),
      'low',
      () => 'nv20',
      storage => yuv('4:2:2', SEMI_PLANAR, storage),
    ),
    ...inBothOrders('xv30', 'XVYU', [2, 10, 10, 10]),
    ...inBothOrders('v30x', 'VYUX', [10, 10, 10, 2]),
    ...['vuya', 'vuyx', 'ayuv', 'uyva'].map((name): Member => [name, () => yuv('4:4:4', [name.toUpperCase()])]),
    ['vyu444', () => yuv('4:4:4', ['VYU'])],
    ['uyyvyy411', () => yuv('4:1:1', ['UYYVYY'])],
  ];
}

function ffmpegRgb(): Member[] {
  const packed = (order: string, types: SampleType[]): Member[] =>
    inWords(
      types,
      'low',
      type => order.toLowerCase() + (type.sample ? typeSuffix(type) : type.depth * order.length),
      storage => rgb(order, storage),
    );
  const planar = (stem: string, order: string, types: SampleType[]): Member[] => [
    [stem, () => planarRgb(order)],
    ...deep(stem, [...types, ...FLOATS], storage => planarRgb(order, storage)),
  ];
  return [
    ...['RGB', 'RGBA'].flatMap(order => packed(order, [...FLOATS, ...integers(16, 32)])),
    ...['BGR', 'BGRA'].flatMap(order => packed(order, integers(16))),
    ...planar('gbrp', 'GBR', integers(10, 12, 14, 16, 9)),
    ...planar('gbrap', 'GBRA', integers(10, 12, 14, 16, 32)),
    ...inWords(
      integers(10, 12),
      'high',
      ({ depth }) => `gbrp${depth}msb`,
      storage => planarRgb('GBR', storage),
    ),
    ...['rgb', 'bgr'].flatMap((stem): Member[] => {
      const order = stem.toUpperCase();
      return [
        ...inBothOrders(`x2${stem}10`, `X${order}`, [2, 10, 10, 10]),
        ...inBothOrders(`${stem}565`, order, [5, 6, 5]),
        ...inBothOrders(`${stem}555`, `X${order}`, [1, 5, 5, 5]),
        ...inBothOrders(`${stem}444`, `X${order}`, [4, 4, 4, 4]),
        [`${stem}4_byte`, () => bitFields(`X${order}`, [4, 1, 2, 1])],
      ];
    }),
  ];
}

export const ffmpegFamilies = once((): Member[] => [
  ...ffmpegYuv(),
  ...ffmpegRgb(),
  ['ya8', () => channels(['Y', 'A'])],
  ...deep('ya', [...integers(16), ...FLOATS], storage => channels(['Y', 'A'], storage)),
]);

/** DRM names a pixel's components from the top of a little-endian word, so whole bytes lie in the opposite order. */
function drmRgb(): [...Member, fourcc: string][] {
  return ['XRGB', 'XBGR', 'RGBX', 'BGRX', 'ARGB', 'ABGR', 'RGBA', 'BGRA'].flatMap(order => {
    const spareFirst = /^[XA]/.test(order);
    // XR for XRGB, and RX for RGBX.
    const code = spareFirst ? order.slice(0, 2) : order[0] + order[3];
    const fields = (spare: number, depth: number): [...Member, string] => {
      const widths = spareFirst ? [spare, depth, depth, depth] : [depth, depth, depth, spare];
      const arrange = (): ColourArrangement => (depth === 8 ? rgb(reversed(order)) : bitFields(order, widths));
      return [order + widths.join(''), arrange, `${code}${3 * depth}`];
    };
    const wide: [...Member, string][] = [
      [`${order}16161616`, () => rgb(reversed(order), words({ depth: 16 })), `${code}48`],
      [`${order}16161616F`, () => rgb(reversed(order), words({ depth: 16, sample: 'float' })), `${code}4H`],
    ];
    return [fields(8, 8), fields(2, 10), fields(1, 5), fields(4, 4), ...(spareFirst ? wide : [])];
  });
}

function drmYuv(): Member[] {
  const top = (depth: number): Storage => words({ depth }, 'high');
  return [
    ...USUAL.map((sub, index): Member => [`NV${[15, 20, 30][index]}`, () => yuv(sub, SEMI_PLANAR, stream(10))]),
    ...USUAL.flatMap(sub =>
      [10, 12, 16].map((depth): Member => [`S${chromaDigit(sub)}${depth}`, () => yuv(sub, PLANAR, words({ depth }))]),
    ),
    ['P016', () => yuv('4:2:0', SEMI_PLANAR, top(16))],
    ['P210', () => yuv('4:2:2', SEMI_PLANAR, top(10))],
    ['P030', () => yuv('4:2:0', SEMI_PLANAR, THREE_IN_32_BITS)],
    ['Q410', () => yuv('4:4:4', PLANAR, top(10))],
    ['Q401', () => yuv('4:4:4', ['Y', 'V', 'U'], top(10))],
    ['Y410', () => bitFields('AVYU', [2, 10, 10, 10])],
    ['Y412', () => yuv('4:4:4', ['UYVA'], top(12))],
    ['Y416', () => yuv('4:4:4', ['UYVA'], top(16))],
  ];
}

/** Each with DRM's FourCC, which need not mean the same in V4L2. */
export const drmFamilies = once((): [...Member, fourcc: string][] => [
  ...drmRgb(),
  ...drmYuv().map(([name, arrange]): [...Member, string] => [name, arrange, name]),
  ['BGR233', () => bitFields('BGR', [2, 3, 3]), 'BGR8'],
  ['XVUY2101010', () => bitFields('XVUY', [2, 10, 10, 10]), 'XY30'],
  ...[8, 16].flatMap(depth =>
    ['RG', 'GR'].map((order): [...Member, string] => [
      `${order}${depth}${depth}`,
      () => channels(Array.from(reversed(order)), words({ depth })),
      order + (depth === 8 ? '88' : '32'),
    ]),
  ),
  ['YVU411', () => yuv('4:1:1', ['Y', 'V', 'U']), 'YV11'],
  ['AXBXGXRX106106106106', () => rgb('RGBA', words({ depth: 10 }, 'high')), 'AB10'],
]);

export const gstreamerFamilies = once((): Member[] => [
  ['v210', () => yuv('4:2:2', ['UYVY'], THREE_IN_32_BITS, 128)],
  ['v216', () => yuv('4:2:2', ['UYVY'], words({ depth: 16 }))],
  ['UYVP', () => yuv('4:2:2', ['UYVY'], stream(10, 'MSB'))],
  ['RBGA', () => rgb('RBGA')],
  ['IYU2', () => yuv('4:4:4', ['UYV'])],
  ['AV12', () => yuv('4:2:0', [...SEMI_PLANAR, 'A'])],
  ['NV16_10LE32', () => yuv('4:2:2', SEMI_PLANAR, THREE_IN_32_BITS)],
  ...[12, 16].map((depth): Member => [`Y4${depth}_BE`, () => yuv('4:4:4', ['UYVA'], words({ depth }, 'high', true))]),
  ...['ARGB', 'ABGR', 'RGBA', 'BGRA'].flatMap(order =>
    ['LE', 'BE'].map((end): Member => [
      `${order}64_${end}`,
      () => rgb(order, words({ depth: 16 }, 'low', end === 'BE')),
    ]),
  ),
]);

export const genicamFamilies = once((): Member[] =>
  [10, 12, 14].flatMap(depth => [
    ...['RGB', 'BGR', 'RGBa', 'BGRa'].map((order): Member => [
      `${order}${depth}`,
      () => rgb(order.toUpperCase(), words({ depth })),
    ]),
    ...(depth < 14 ? [[`RGB${depth}_Planar`, () => planarRgb('RGB', words({ depth }))] satisfies Member] : []),
  ]),
);

/** The sample types of OpenCV's matrices, as ROS spells them in `16UC1`. */
export const OPENCV_TYPES: Record<string, SampleType> = {
  '8U': { depth: 8 },
  '8S': { depth: 8, sample: 'signed' },
  '16U': { depth: 16 },
  '16S': { depth: 16, sample: 'signed' },
  '32S': { depth: 32, sample: 'signed' },
  '32F': { depth: 32, sample: 'float' },
};

/** Three or four channels are taken for OpenCV's usual B, G, R and A, unless they are signed. */
export const opencvFamilies = once((): Member[] =>
  Object.entries(OPENCV_TYPES).flatMap(([stem, type]) =>
    [2, 3, 4].map((count): Member => {
      const names = times(count, index => `C${index}`);
      const isColour = count > 2 && type.sample !== 'signed';
      return [
        `${stem}C${count}`,
        () => (isColour ? rgb('BGRA'.slice(0, count), words(type)) : channels(names, words(type))),
      ];
    }),
  ),
);

/** Rawbuf's own names, for arrangements that have no unambiguous name elsewhere. */
export const ownFamilies = once((): Member[] => [
  ['uyy-vyy', () => alternatingChroma()],
  ...['YUV', 'YUVA'].flatMap(order =>
    inWords(
      integers(16),
      'low',
      ({ depth }) => order.toLowerCase() + depth * order.length,
      storage => yuv('4:4:4', [order], storage),
    ),
  ),
  ...['rgb', 'bgr'].flatMap(stem =>
    [{ depth: 8 }, ...FLOATS, { depth: 16 }].map((type): Member => [
      `${stem}${type.depth === 8 ? '' : typeSuffix(type)}-planar`,
      () => planarRgb(stem.toUpperCase(), words(type)),
    ]),
  ),
  ...['BGR', 'BGRA'].flatMap(order => deep(order.toLowerCase(), FLOATS, storage => rgb(order, storage))),
]);
