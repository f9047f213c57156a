import { once } from '../once';
import { bitFields, channels, planarChannels, rgb, type Storage, stream, words, yuv } from './arrangements';
import { BAYER_ORDERS, type Cfa } from './cfa';
import type { ColourArrangement, ComponentFormat } from './colour';
import {
  drmFamilies,
  ffmpegFamilies,
  genicamFamilies,
  gstreamerFamilies,
  type Member,
  opencvFamilies,
  ownFamilies,
} from './families';
import { describeMosaic } from './mosaic';
import { familyOf, type PackingName } from './packings';
import { describeType, type SampleType } from './sample';

interface Named {
  /** What a layout calls it: its FourCC, unless it has none or that alone means another format. */
  name: string;
  /** As V4L2 tools print it, with any trailing space. */
  fourcc?: string;
  /** The V4L2 macro, without `V4L2_PIX_FMT_`. */
  macro?: string;
  /** Bits in the deepest decoded sample. */
  depth: number;
  /** Why it is recognised but not decoded. */
  unsupported?: string;
}

/** Bayer or grey. */
export interface RawFormat extends Named {
  model: 'raw';
  packing: PackingName;
  /** Absent where the format does not state one. */
  cfa?: Cfa;
}

export type Format = RawFormat | (Named & ColourArrangement);

/** How the samples of a Bayer or grey buffer are stored, after any overrides. */
export interface RawSamples extends SampleType {
  /** A packing's name, or one stated in place. */
  packing: string;
  /** `mono`, or a mosaic's pattern. */
  cfa: string;
}

/** FourCCs in the order of BAYER_ORDERS; `*` in the macro stands for the order. */
function bayer(fourccs: string, macro: string, packing: PackingName, depth: number, unsupported?: string): RawFormat[] {
  return fourccs.split(' ').map((fourcc, index) => {
    const cfa = BAYER_ORDERS[index];
    return { model: 'raw', name: fourcc, fourcc, macro: macro.replace('*', cfa), packing, depth, cfa, unsupported };
  });
}

function grey(fourcc: string, macro: string, packing: PackingName, depth: number): RawFormat {
  return { model: 'raw', name: fourcc, fourcc, macro, packing, depth, cfa: 'mono' };
}

function cru(depth: number): RawFormat {
  return { ...grey(`CR${depth}`, `RAW_CRU${depth}`, 'cru64', depth), cfa: undefined };
}

function named(names: Omit<Named, 'depth'>, arrangement: ColourArrangement): Format {
  const { model, label, depth, rowAlignment } = arrangement;
  return {
    ...names,
    model,
    label,
    depth,
    rowAlignment,
    get components(): ComponentFormat[] {
      return arrangement.components;
    },
  };
}

function colour(fourcc: string, macro: string, arrangement: ColourArrangement, name = fourcc): Format {
  return named({ name, fourcc, macro }, arrangement);
}

/** Samples at the top of little-endian words. */
function top(depth: number): Storage {
  return words({ depth }, 'high');
}

/** V4L2's 16-bit RGB, whose macros name the word from its top. BA12 was taken by Bayer, so BGRA444 is GA12. */
function shortRgb(depth: 4 | 5): Format[] {
  return ['XRGB', 'ARGB', 'XBGR', 'ABGR', 'RGBX', 'RGBA', 'BGRX', 'BGRA'].map(order => {
    const code = (/^[XA]/.test(order) ? order.slice(0, 2) : order[0] + order[3]) + String(3 * depth);
    const widths = Array.from(order, letter => ('XA'.includes(letter) ? 16 - 3 * depth : depth));
    return colour(code === 'BA12' ? 'GA12' : code, order + String(111 * depth), bitFields(order, widths));
  });
}

const STEREO = ['Left', 'Right'];

/** Those that camera people meet most come first, and so does the usual code where V4L2 has two for one arrangement. */
const READ_FORMATS: Format[] = [
  ...bayer('RGGB GRBG GBRG BA81', 'S*8', 'u8', 8),
  ...bayer('RG10 BA10 GB10 BG10', 'S*10', 'le16', 10),
  ...bayer('RG12 BA12 GB12 BG12', 'S*12', 'le16', 12),
  ...bayer('RG14 GR14 GB14 BG14', 'S*14', 'le16', 14),
  ...bayer('RG16 GR16 GB16 BYR2', 'S*16', 'le16', 16),
  ...bayer('pRAA pgAA pGAA pBAA', 'S*10P', 'mipi', 10),
  ...bayer('pRCC pgCC pGCC pBCC', 'S*12P', 'mipi', 12),
  ...bayer('pREE pgEE pGEE pBEE', 'S*14P', 'mipi', 14),
  // IPU3 and PiSP use G and g the other way round.
  ...bayer('ip3r ip3G ip3g ip3b', 'IPU3_S*10', 'ipu3', 10),
  ...bayer('PC1R PC1G PC1g PC1B', 'PISP_COMP1_*', 'pisp1', 16),
  ...bayer('PC2R PC2G PC2g PC2B', 'PISP_COMP2_*', 'pisp2', 16),
  ...bayer('MBR8 MBg8 MBG8 MBB8', 'MTISP_S*8', 'u8', 8),
  ...bayer('MBRA MBgA MBGA MBBA', 'MTISP_S*10', 'lsb-stream', 10),
  ...bayer('MBRC MBgC MBGC MBBC', 'MTISP_S*12', 'lsb-stream', 12),
  ...bayer('MBRE MBgE MBGE MBBE', 'MTISP_S*14', 'lsb-stream', 14),
  ...bayer('MFR8 MFg8 MFG8 MFB8', 'MTISP_S*8F', 'mtk-fullg', 8),
  ...bayer('MFRA MFgA MFGA MFBA', 'MTISP_S*10F', 'mtk-fullg', 10),
  ...bayer('MFRC MFgC MFGC MFBC', 'MTISP_S*12F', 'mtk-fullg', 12),
  ...bayer('MFRE MFgE MFGE MFBE', 'MTISP_S*14F', 'mtk-fullg', 14),
  cru(10),
  cru(12),
  cru(14),
  cru(20),

  grey('GREY', 'GREY', 'u8', 8),
  grey('Y10 ', 'Y10', 'le16', 10),
  grey('Y12 ', 'Y12', 'le16', 12),
  grey('Y14 ', 'Y14', 'le16', 14),
  grey('Y16 ', 'Y16', 'le16', 16),
  grey('Y16 -BE', 'Y16_BE', 'be16', 16),
  grey('Y012', 'Y012', 'le16-high', 12),
  grey('Y10P', 'Y10P', 'mipi', 10),
  grey('Y12P', 'Y12P', 'mipi', 12),
  grey('Y14P', 'Y14P', 'mipi', 14),
  grey('Y10B', 'Y10BPACK', 'msb-stream', 10),
  grey('ip3y', 'IPU3_Y10', 'ipu3', 10),
  grey('PC1M', 'PISP_COMP1_MONO', 'pisp1', 16),
  grey('PC2M', 'PISP_COMP2_MONO', 'pisp2', 16),
  grey('Z16 ', 'Z16', 'le16', 16),

  colour('YUYV', 'YUYV', yuv('4:2:2', ['YUYV'])),
  colour('UYVY', 'UYVY', yuv('4:2:2', ['UYVY'])),
  colour('YVYU', 'YVYU', yuv('4:2:2', ['YVYU'])),
  colour('VYUY', 'VYUY', yuv('4:2:2', ['VYUY'])),
  colour('Y210', 'Y210', yuv('4:2:2', ['YUYV'], top(10))),
  colour('Y212', 'Y212', yuv('4:2:2', ['YUYV'], top(12))),
  colour('Y216', 'Y216', yuv('4:2:2', ['YUYV'], top(16))),
  colour('YUV3', 'YUV24', yuv('4:4:4', ['YUV'])),
  colour('NV12', 'NV12', yuv('4:2:0', ['Y', 'UV'])),
  colour('NV21', 'NV21', yuv('4:2:0', ['Y', 'VU'])),
  colour('NV16', 'NV16', yuv('4:2:2', ['Y', 'UV'])),
  colour('NV61', 'NV61', yuv('4:2:2', ['Y', 'VU'])),
  colour('NV24', 'NV24', yuv('4:4:4', ['Y', 'UV'])),
  colour('NV42', 'NV42', yuv('4:4:4', ['Y', 'VU'])),
  colour('P010', 'P010', yuv('4:2:0', ['Y', 'UV'], top(10))),
  colour('P012', 'P012', yuv('4:2:0', ['Y', 'UV'], top(12))),
  colour('NV15', 'NV15', yuv('4:2:0', ['Y', 'UV'], stream(10))),
  colour('NV20', 'NV20', yuv('4:2:2', ['Y', 'UV'], stream(10))),
  colour('YU12', 'YUV420', yuv('4:2:0', ['Y', 'U', 'V'])),
  colour('YV12', 'YVU420', yuv('4:2:0', ['Y', 'V', 'U'])),
  colour('422P', 'YUV422P', yuv('4:2:2', ['Y', 'U', 'V'])),
  // These keep each plane in a buffer of its own. A dump has them end to end.
  colour('NM12', 'NV12M', yuv('4:2:0', ['Y', 'UV'])),
  colour('NM21', 'NV21M', yuv('4:2:0', ['Y', 'VU'])),
  colour('NM16', 'NV16M', yuv('4:2:2', ['Y', 'UV'])),
  colour('NM61', 'NV61M', yuv('4:2:2', ['Y', 'VU'])),
  colour('PM12', 'P012M', yuv('4:2:0', ['Y', 'UV'], top(12))),
  colour('YM12', 'YUV420M', yuv('4:2:0', ['Y', 'U', 'V'])),
  colour('YM21', 'YVU420M', yuv('4:2:0', ['Y', 'V', 'U'])),
  colour('YM16', 'YUV422M', yuv('4:2:2', ['Y', 'U', 'V'])),
  colour('YM61', 'YVU422M', yuv('4:2:2', ['Y', 'V', 'U'])),
  colour('YM24', 'YUV444M', yuv('4:4:4', ['Y', 'U', 'V'])),
  colour('YM42', 'YVU444M', yuv('4:4:4', ['Y', 'V', 'U'])),

  // A macro's name is no guide to the order in memory.
  colour('RGB3', 'RGB24', rgb('RGB')),
  colour('BGR3', 'BGR24', rgb('BGR')),
  colour('RGBP', 'RGB565', bitFields('RGB', [5, 6, 5])),
  colour('RGBR', 'RGB565X', bitFields('RGB', [5, 6, 5], true)),
  colour('XR24', 'XBGR32', rgb('BGRX')),
  colour('AR24', 'ABGR32', rgb('BGRA')),
  colour('XB24', 'RGBX32', rgb('RGBX')),
  colour('AB24', 'RGBA32', rgb('RGBA')),
  colour('BX24', 'XRGB32', rgb('XRGB')),
  colour('BA24', 'ARGB32', rgb('ARGB')),
  colour('RX24', 'BGRX32', rgb('XBGR')),
  colour('RA24', 'BGRA32', rgb('ABGR')),
  colour('BGR4', 'BGR32', rgb('BGRX')),
  colour('RGB4', 'RGB32', rgb('XRGB')),
  colour('RGB6', 'RGB48', rgb('RGB', top(16))),
  colour('BGR6', 'BGR48', rgb('BGR', top(16))),

  colour('Y8I ', 'Y8I', channels(STEREO)),
  colour('Y12I', 'Y12I', channels(STEREO, stream(12))),
  colour('Y16I', 'Y16I', channels(STEREO, top(16))),
  colour('INZI', 'INZI', planarChannels({ IR: words({ depth: 10 }), Z: top(16) })),

  ...['AYUV', 'XYUV', 'VUYA', 'VUYX', 'YUVA', 'YUVX'].map(order => colour(order, `${order}32`, yuv('4:4:4', [order]))),
  colour('YUV4', 'YUV32', yuv('4:4:4', ['XYUV'])),
  colour('Y312', 'YUV48_12', yuv('4:4:4', ['YUV'], top(12))),
  colour('Y41P', 'Y41P', yuv('4:1:1', ['UYVYUYVYYYYY'])),
  colour('411P', 'YUV411P', yuv('4:1:1', ['Y', 'U', 'V'])),
  colour('YUV9', 'YUV410', yuv('4:1:0', ['Y', 'U', 'V'])),
  colour('YVU9', 'YVU410', yuv('4:1:0', ['Y', 'V', 'U'])),
  // Alone, Y444 is GStreamer's planar format.
  colour('Y444', 'YUV444', bitFields('XYUV', [4, 4, 4, 4]), 'XYUV4444'),
  colour('YUVO', 'YUV555', bitFields('XYUV', [1, 5, 5, 5])),
  colour('YUVP', 'YUV565', bitFields('YUV', [5, 6, 5])),

  colour('AR30', 'ARGB2101010', bitFields('ARGB', [2, 10, 10, 10])),
  colour('RX30', 'RGBX1010102', bitFields('RGBX', [10, 10, 10, 2])),
  colour('RA30', 'RGBA1010102', bitFields('RGBA', [10, 10, 10, 2])),
  colour('B312', 'BGR48_12', rgb('BGR', top(12))),
  colour('B412', 'ABGR64_12', rgb('BGRA', top(12))),
  ...shortRgb(5),
  colour('XR15-BE', 'XRGB555X', bitFields('XRGB', [1, 5, 5, 5], true)),
  colour('AR15-BE', 'ARGB555X', bitFields('ARGB', [1, 5, 5, 5], true)),
  colour('RGBO', 'RGB555', bitFields('XRGB', [1, 5, 5, 5])),
  colour('RGBQ', 'RGB555X', bitFields('XRGB', [1, 5, 5, 5], true)),
  ...shortRgb(4),
  colour('R444', 'RGB444', bitFields('XRGB', [4, 4, 4, 4])),
  colour('BGRH', 'BGR666', bitFields('BGRX', [6, 6, 6, 14], true)),
  colour('RGB1', 'RGB332', bitFields('RGB', [3, 3, 2])),
];

const REFUSED_FORMATS = [
  ...bayer('aRA8 agA8 aGA8 aBA8', 'S*10ALAW8', 'u8', 10, 'A-law compressed Bayer, whose curve is not documented'),
  ...bayer(
    'bRA8 BD10 bGA8 bBA8',
    'S*10DPCM8',
    'u8',
    10,
    'DPCM compressed Bayer, whose predictor the FourCC does not state',
  ),
];

/** Those with a FourCC. */
export const V4L2_FORMATS: readonly Format[] = [...READ_FORMATS, ...REFUSED_FORMATS];

const familyMembers = once(() =>
  [ownFamilies, ffmpegFamilies, drmFamilies, gstreamerFamilies, genicamFamilies, opencvFamilies].flatMap(
    (family): readonly [...Member, ...unknown[]][] => family(),
  ),
);
const familyNames = once(() => new Set(familyMembers().map(member => member[0])));

/** The first format with each arrangement. The families are made on first use, since most commands name a FourCC. */
const byLabel = once(() => {
  const formats = new Map<string, Format>();
  for (const format of READ_FORMATS)
    if (format.model !== 'raw' && !formats.has(format.label)) formats.set(format.label, format);
  for (const [name, arrange] of familyMembers()) {
    const arrangement = arrange();
    if (!formats.has(arrangement.label)) formats.set(arrangement.label, named({ name }, arrangement));
  }
  return formats;
});

export const allFormats = once((): readonly Format[] => [
  ...READ_FORMATS,
  ...[...byLabel().values()].filter(format => format.fourcc === undefined),
  ...REFUSED_FORMATS,
]);

/** For scripts and tests. A bundle drops it unless it is used, so the product calls `allFormats` and starts sooner. */
export const FORMATS = /* @__PURE__ */ allFormats();

/** The space that pads a FourCC may be left out. */
const unpadded = (fourcc: string): string => fourcc.replace(/^(.{3}) (?=$|-BE$)/, '$1');
const indexOf = (formats: readonly Format[]): Map<string, Format> =>
  new Map(formats.map(format => [unpadded(format.name), format]));
const V4L2_BY_NAME = indexOf(V4L2_FORMATS);
const allByName = once(() => indexOf(allFormats()));

export function formatNamed(name: string): Format | undefined {
  return V4L2_BY_NAME.get(unpadded(name)) ?? (familyNames().has(name) ? allByName().get(name) : undefined);
}

/** The formats that have this name in some letter case. */
export function formatsNamedLike(name: string): Format[] {
  const isAlike = (other: string): boolean => other.trim().toLowerCase() === name.toLowerCase();
  return ([...familyNames()].some(isAlike) ? allFormats() : V4L2_FORMATS).filter(format => isAlike(format.name));
}

/** Whether V4L2 or a family has this name. Unlike `formatNamed`, it never builds the table. */
export function isNameTaken(name: string): boolean {
  return V4L2_BY_NAME.has(unpadded(name)) || familyNames().has(name);
}

export function formatWithCode(fourcc: string): Format | undefined {
  const code = unpadded(fourcc);
  return V4L2_FORMATS.find(format => format.fourcc !== undefined && unpadded(format.fourcc) === code);
}

/** The table's format for an arrangement that one of the families made. */
export function formatArranged({ label }: ColourArrangement): Format {
  const format = byLabel().get(label);
  if (!format) throw new Error(`The table lacks ${label}.`);
  return format;
}

export function describeSamples(samples: Omit<RawSamples, 'cfa'> & { cfa?: string }): string {
  const { packing, cfa } = samples;
  return `${describeType(samples)} ${cfa === undefined ? 'raw' : describeMosaic(cfa)}, ${familyOf(packing).label}`;
}

export function describeFormat(format: Format): string {
  if (format.unsupported) return `Not supported: ${format.unsupported}`;
  if (format.model !== 'raw') return format.label;
  if (format.macro === 'Z16') return '16-bit depth, 16-bit words';
  return describeSamples(format) + (format.macro?.startsWith('MTISP') ? ' (MediaTek)' : '');
}

/** What about reading these samples has not been confirmed. */
export function unverifiedReading(samples: Format | RawSamples): string | undefined {
  if (!('packing' in samples) || (samples.packing === 'mtk-fullg' && samples.cfa === 'BGGR')) return undefined;
  return familyOf(samples.packing).unverified;
}

/** The number that V4L2 uses. Bit 31 marks a big-endian variant. */
export function fourccNumber({ fourcc }: Pick<Format, 'fourcc'>): number | undefined {
  if (fourcc === undefined) return undefined;
  const code = [3, 2, 1, 0].reduce((sum, index) => sum * 256 + fourcc.charCodeAt(index), 0);
  return fourcc.endsWith('-BE') ? code + 2 ** 31 : code;
}
