import { once } from '../once';
import { BAYER_ORDERS, type Cfa, CFAS } from './cfa';
import {
  drmFamilies,
  ffmpegFamilies,
  genicamFamilies,
  gstreamerFamilies,
  type Member,
  opencvFamilies,
  OPENCV_TYPES,
  ownFamilies,
} from './families';
import { formatFor, type FormatMatch } from './match';
import type { PackingName } from './packings';
import type { SampleType } from './sample';
import { type Format, formatArranged, formatNamed, fourccNumber, isNameTaken, V4L2_FORMATS } from './table';

export type Ecosystem = keyof typeof ECOSYSTEMS;

export interface Alias extends FormatMatch {
  name: string;
  ecosystem: Ecosystem;
  /** The number that the ecosystem has for it. */
  code?: number;
  /** Counts only where a prefix or the tool says whose name it is, since alone it means something else. */
  needsEcosystem?: boolean;
}

/**
 * An alias before its format is looked up, which for YUV and RGB takes the whole table. A string is the table's name
 * for the format, or ffmpeg's.
 */
type Entry = Omit<Alias, 'ecosystem' | 'format'> & { format: Format | Member[1] | string };
type RawEntry = Entry & FormatMatch;

const WORD_DEPTHS = [10, 12, 14, 16];
const DEPTHS = [8, ...WORD_DEPTHS];

const ffmpegArrangements = once(() => new Map(ffmpegFamilies()));

/** Reads `NAME=FORMAT` pairs, where FORMAT is the table's name or ffmpeg's. A lone `NAME` means `NAME=NAME`. */
function named(pairs: string, extra?: Partial<Entry>): Entry[] {
  return pairs.split(/\s+/).map(pair => {
    const [name, format = name] = pair.split('=');
    return { name, format, overrides: {}, ...extra };
  });
}

function members(family: readonly [...Member, ...unknown[]][]): Entry[] {
  return family.map(member => ({ name: member[0], format: member[1], overrides: {} }));
}

function formatOf(meaning: Entry['format']): Format {
  if (typeof meaning === 'object') return meaning;
  if (typeof meaning === 'function') return formatArranged(meaning());
  const found = ffmpegArrangements().get(meaning) ?? formatNamed(meaning);
  if (!found) throw new Error(`The table lacks ${meaning}.`);
  return formatOf(found);
}

/** One grey sample in a byte or a word of its own size. */
function grey(name: string, { depth, sample }: SampleType, end: 'le' | 'be' = 'le'): Entry {
  const { format, overrides } = formatFor(depth === 8 ? 'u8' : `${end}${depth}`, depth, 'mono');
  return { name, format, overrides: { ...overrides, ...(sample && { sample }) } };
}

/** For each order and depth. 8-bit samples are always bytes. */
function raw(
  cfas: readonly Cfa[],
  depths: number[],
  packing: PackingName,
  nameOf: (cfa: Cfa, depth: number) => string,
): RawEntry[] {
  return cfas.flatMap(cfa =>
    depths.map(depth => ({ name: nameOf(cfa, depth), ...formatFor(depth === 8 ? 'u8' : packing, depth, cfa) })),
  );
}

function v4l2(): Entry[] {
  const jetson = (prefix: string, topBit: number): Entry[] =>
    raw(CFAS, [10, 12], 'le16', (cfa, depth) => `${prefix}${'RAGBY'[CFAS.indexOf(cfa)]}${depth - 10}`).map(entry => ({
      ...entry,
      overrides: { shift: topBit + 1 - entry.format.depth },
    }));
  return [
    ...V4L2_FORMATS.flatMap(format =>
      format.macro ? { name: format.macro, format, overrides: {}, needsEcosystem: format.name !== format.fourcc } : [],
    ),
    // Codes of vendor kernels: Qualcomm, USB cameras, Xilinx, MediaTek, and Allied Vision for Jetson TX2 and Xavier.
    ...named('BA14=GR14 YUY2=YUYV I420=YU12 Y8=GREY XV15=P030 XV20=NV16_10LE32'),
    ...raw(['mono'], [10], 'lsb-stream', () => 'MBYA'),
    ...jetson('J2', 13),
    ...jetson('JX', 14),
  ];
}

function libcamera(): Entry[] {
  const base = (cfa: Cfa, depth: number): string => (cfa === 'mono' ? `R${depth}` : `S${cfa}${depth}`);
  return [
    ...raw(CFAS, DEPTHS, 'le16', base),
    ...raw(CFAS, [10, 12, 14], 'mipi', (cfa, depth) => `${base(cfa, depth)}_CSI2P`),
    ...raw(BAYER_ORDERS, [10], 'ipu3', cfa => `S${cfa}10_IPU3`),
    ...raw(CFAS, [16], 'pisp1', cfa => `${cfa.toUpperCase()}_PISP_COMP1`),
    // As the first Pi 5 software spelt them.
    ...raw(BAYER_ORDERS, [16], 'pisp1', cfa => `${cfa}16_PISP_COMP1`),
    ...raw(CFAS, DEPTHS, 'le16', (cfa, depth) => `${cfa.toUpperCase()}-${depth}`),
    ...raw(CFAS, [10, 12, 14], 'mipi', (cfa, depth) => `${cfa.toUpperCase()}-${depth}-CSI2P`),
    ...named('RGB565_BE=RGBR RGB6=RG16'),
    ...drmNames(),
  ];
}

/** Those outside DRM's families, as `NAME:FourCC=FORMAT`. */
const DRM_CODES = `RGB888:RG24=BGR3 BGR888:BG24=RGB3 RGB565:RG16=RGBP BGR565:BG16=bgr565le RGB332:RGB8=RGB1
  BGR161616:BG48=RGB6 RGB161616:RG48=BGR6 YUV420:YU12=YU12 YVU420:YV12=YV12 YUV422:YU16=422P YVU422:YV16=YM61
  YUV444:YU24=YM24 YVU444:YV24=YM42 YUV410:YUV9=YUV9 YVU410:YVU9=YVU9 YUV411:YU11=411P AYUV:AYUV=VUYA
  XYUV8888:XYUV=VUYX AVUY8888:AVUY=YUVA XVUY8888:XVUY=YUVX VUY888:VU24=YUV3 XVYU2101010:XV30=xv30le
  XVYU12_16161616:XV36=xv36le XVYU16161616:XV48=xv48le YUYV YVYU UYVY VYUY NV12 NV21 NV16 NV61 NV24 NV42 P010 P012 Y210
  Y212 Y216 BGR161616F:BGRH=rgbf16le BGR323232F:BGRF=rgbf32le ABGR32323232F:AB8F=rgbaf32le`;

function drmFormats(): (Entry & { fourcc: string })[] {
  const coded = named(DRM_CODES).map(entry => {
    const [name, fourcc = name] = entry.name.split(':');
    return { ...entry, name, fourcc };
  });
  return [...coded, ...members(drmFamilies()).map((entry, index) => ({ ...entry, fourcc: drmFamilies()[index][2] }))];
}

/** DRM's names, which libcamera uses too. */
function drmNames(): Entry[] {
  const inMemory: Partial<Record<string, string>> = { RGB888: 'B, G, R', BGR888: 'R, G, B', AYUV: 'V, U, Y, A' };
  return drmFormats().map(({ name, format }) => ({
    name,
    format,
    overrides: {},
    needsEcosystem: name === 'AYUV',
    note:
      inMemory[name] &&
      `libcamera and DRM name the bits of a word from the top: the bytes in memory are ${inMemory[name]}.`,
  }));
}

function drm(): Entry[] {
  // Alone, a code such as BG16 or RG24 is more often a guess at a Bayer format's.
  const codes = drmFormats().map(({ fourcc, format }) => ({
    name: fourcc,
    format,
    overrides: {},
    code: fourccNumber({ fourcc }),
    needsEcosystem: /^(?:RG|BG)\d\d$/.test(fourcc) || isNameTaken(fourcc),
  }));
  const floats = [16, 32].map(depth => grey(`R${depth}F`, { depth, sample: 'float' }));
  return [...drmNames(), ...codes, ...floats];
}

/** By rising depth. */
const MEDIA_BUS_CODES: Record<Cfa, number[]> = {
  RGGB: [0x3014, 0x300f, 0x3012, 0x301c, 0x3020, 0x3024],
  GRBG: [0x3002, 0x300a, 0x3011, 0x301b, 0x301f, 0x3023],
  GBRG: [0x3013, 0x300e, 0x3010, 0x301a, 0x301e, 0x3022],
  BGGR: [0x3001, 0x3007, 0x3008, 0x3019, 0x301d, 0x3021],
  mono: [0x2001, 0x200a, 0x2013, 0x202d, 0x202e],
};

const COLOUR_BUS_CODES = {
  'UYVY8_2X8=UYVY': 0x2006,
  'VYUY8_2X8=VYUY': 0x2007,
  'YUYV8_2X8=YUYV': 0x2008,
  'YVYU8_2X8=YVYU': 0x2009,
  'UYVY8_1X16=UYVY': 0x200f,
  'VYUY8_1X16=VYUY': 0x2010,
  'YUYV8_1X16=YUYV': 0x2011,
  'YVYU8_1X16=YVYU': 0x2012,
  'YUYV10_2X10=Y210': 0x200b,
  'YUYV10_1X20=Y210': 0x200d,
  'YUYV12_2X12=Y212': 0x201e,
  'YUYV12_1X24=Y212': 0x2022,
  'YUV8_1X24=YUV3': 0x2025,
  'Y10_2X8_PADHI_LE=Y10': 0x202c,
  'RGB565_2X8_BE=RGBR': 0x1007,
  'RGB565_2X8_LE=RGBP': 0x1008,
  'RGB565_1X16=RGBP': 0x1017,
  'RGB888_1X24=RGB3': 0x100a,
  'RGB888_3X8=RGB3': 0x101c,
  'BGR888_1X24=BGR3': 0x1013,
  'BGR888_3X8=BGR3': 0x101b,
  'RGB161616_1X48=RGB6': 0x101a,
  'RGB444_2X8_PADHI_BE=rgb444be': 0x1001,
  'RGB444_2X8_PADHI_LE=rgb444le': 0x1002,
  'RGB444_1X12=rgb444le': 0x1016,
  'RGB555_2X8_PADHI_BE=rgb555be': 0x1003,
  'RGB555_2X8_PADHI_LE=rgb555le': 0x1004,
  'BGR565_2X8_BE=bgr565be': 0x1005,
  'BGR565_2X8_LE=bgr565le': 0x1006,
  'ARGB8888_1X32=BA24': 0x100d,
  'RGB888_1X32_PADHI=BX24': 0x100f,
  'RGB101010_1X30=x2rgb10le': 0x1018,
  'RGB121212_1X36=RGB12': 0x1019,
  'AYUV8_1X32=AYUV': 0x2017,
  'YUV12_1X36=Y312': 0x2029,
  'UYYVYY8_0_5X24=uyy-vyy': 0x2026,
};

function mediaBus(): Entry[] {
  const leftOpen = (assumed: string): Partial<FormatMatch> => ({
    open: 'packing',
    note: `A media-bus code describes the link and leaves the packing in memory open. ${assumed} is assumed.`,
  });
  const samples = CFAS.flatMap(cfa =>
    MEDIA_BUS_CODES[cfa].map((code, index) => {
      const depth = [...DEPTHS, 20][index];
      const word = depth > 16 ? 32 : 16;
      return {
        name: `${cfa === 'mono' ? 'Y' : `S${cfa}`}${depth}_1X${depth}`,
        code,
        ...formatFor(depth === 8 ? 'u8' : `le${word}`, depth, cfa),
        ...(depth > 8 && leftOpen(`One sample in each ${word}-bit word`)),
      };
    }),
  );
  const colours = Object.entries(COLOUR_BUS_CODES).flatMap(([pair, code]) =>
    named(pair, leftOpen('The order of the link')).map(entry => ({ ...entry, code })),
  );
  const entries = [...samples, ...colours];
  // media-ctl also takes, and once printed, shorter names.
  const shorter = (name: string): string =>
    name
      .replace(/^(S[RGB]{4}\d+|Y\d+)_1X\d+$|^([YUV]{4})8_1X16$/, '$1$2')
      .replace(/^([YUV]{4})8_2X8$/, (_, order: string) => `${order}2X8`);
  return [
    ...entries,
    ...entries.flatMap(entry => (shorter(entry.name) === entry.name ? [] : { ...entry, name: shorter(entry.name) })),
  ];
}

function android(): Entry[] {
  const open = { open: 'cfa', note: "Android's name leaves the CFA order open. RGGB is assumed." } as const;
  const codes = [0x25, 0x26, 0x20];
  const formats = named('RAW10=pRAA RAW12=pRCC RAW_SENSOR=RG16 RAW16=RG16', open);
  return [
    ...formats.map((entry, index) => ({ ...entry, code: codes.at(index) })),
    ...named(`Y8=GREY Y16 YCBCR_P010=P010 YCBCR_P210=p210le NV21 NV16 YV12 YUY2=YUYV RGB_565=RGBP YCRCB_420_SP=NV21
      YCBCR_422_SP=NV16 YCBCR_422_I=YUYV RGBA_8888=AB24 RGBX_8888=XB24 BGRA_8888=AR24 RGB_888=RGB3 RGBA_F16=rgbaf16le
      RGBA_FP16=rgbaf16le RGBA_1010102=ABGR2101010 R8G8B8A8_UNORM=AB24 R8G8B8X8_UNORM=XB24 R8G8B8_UNORM=RGB3
      R5G6B5_UNORM=RGBP R16G16B16A16_FLOAT=rgbaf16le R10G10B10A2_UNORM=ABGR2101010 R8_UNORM=GREY
      R_8=GREY R16_UINT=Y16 R10G10B10A10_UNORM=AXBXGXRX106106106106 RGBA_10101010=AXBXGXRX106106106106
      R16G16_UINT=GR1616 RG_1616=GR1616 D16_UNORM=Z16`),
    ...named('R_16=Y16 D_16=Z16', { needsEcosystem: true }),
    ...['D32_FLOAT', 'D_FP32'].map(name => grey(name, { depth: 32, sample: 'float' })),
    ...named('RAW14=pREE', { ...open, note: `${open.note} Unverified: the low bits are taken to be in MIPI's order.` }),
    ...named('DEPTH16=Z16', {
      overrides: { depth: 13 },
      note: "Android's DEPTH16 has the range in its low 13 bits, which are shown, and a confidence in the top 3.",
    }),
  ];
}

const GENICAM_CODES: Partial<Record<string, number>> = {
  BayerRG10: 0x0110000d,
  BayerRG12: 0x01100011,
  BayerRG10p: 0x010a0058,
  BayerRG12p: 0x010c0059,
  BayerRG10Packed: 0x010c0027,
  BayerRG12Packed: 0x010c002b,
};

function genicam(): Entry[] {
  const base = (cfa: Cfa, depth: number): string =>
    cfa === 'mono' ? `Mono${depth}` : `Bayer${cfa.slice(0, 2)}${depth}`;
  const opposite = "In OpenCV, the same two letters mean the opposite order; this is GenICam's meaning.";
  const runsOn = 'Unverified: each row is taken to start on a byte, which matters if its bits are no multiple of 8.';
  return [
    ...raw(BAYER_ORDERS, DEPTHS, 'le16', base).map(entry => ({ ...entry, note: opposite })),
    ...raw(['mono'], DEPTHS, 'le16', base),
    ...raw(CFAS, [10, 12, 14], 'lsb-stream', (cfa, depth) => `${base(cfa, depth)}p`).map(entry => ({
      ...entry,
      note: runsOn,
    })),
    ...raw(CFAS, [10, 12], 'genicam-packed', (cfa, depth) => `${base(cfa, depth)}Packed`),
    ...named('RGB8=RGB3 BGR8=BGR3', {
      note: "This is GenICam's 24-bit format; ffmpeg's of that name has 8 bits a pixel.",
    }),
    ...named(`RGBa8=AB24 BGRa8=AR24 RGBa16=rgba64le BGRa16=bgra64le RGB8_Planar=rgb-planar RGB16_Planar=rgb16-planar
      RGB565p=bgr565le BGR565p=RGBP RGB10p32=x2bgr10le YUV422_8=YUYV YUV422_8_UYVY=UYVY YUV8_UYV=IYU2
      YUV411_8_UYYVYY=uyyvyy411 YCbCr601_422_8=YUYV YCbCr601_422_8_CbYCrY=UYVY YCbCr601_8_CbYCr=IYU2 Coord3D_C16=Z16`),
    // As GigE Vision 1 spelt them.
    ...named(`RGB8Packed=RGB3 BGR8Packed=BGR3 RGBA8Packed=AB24 BGRA8Packed=AR24 YUV422Packed=UYVY
      YUV422_YUYV_Packed=YUYV YUV411Packed=uyyvyy411 YUV444Packed=IYU2`),
    ...named(
      `YCbCr8=YUV3 YCbCr8_CbYCr=IYU2 YCbCr422_8=YUYV YCbCr422_8_CbYCrY=UYVY YCbCr411_8_CbYYCrYY=uyyvyy411
      YCbCr420_8_YY_CbCr_Semiplanar=NV12 YCbCr420_8_YY_CrCb_Semiplanar=NV21 YCbCr422_8_YY_CbCr_Semiplanar=NV16
      YCbCr422_8_YY_CrCb_Semiplanar=NV61`,
      { overrides: { range: 'full' } },
    ),
    ...named('RGB16=RGB6 BGR16=BGR6', { needsEcosystem: true }),
    ...members(genicamFamilies()),
    grey('Mono8s', { depth: 8, sample: 'signed' }),
    grey('Mono32', { depth: 32 }),
    grey('Coord3D_C32f', { depth: 32, sample: 'float' }),
  ].map(entry => ({ ...entry, code: GENICAM_CODES[entry.name] }));
}

/** GStreamer's stems, each with ffmpeg's and the depths that it has in both byte orders. */
const GSTREAMER_PLANAR: [string, string, number[]][] = [
  ['I420', 'yuv420p', [10, 12]],
  ['I422', 'yuv422p', [10, 12]],
  ['Y444', 'yuv444p', [10, 12, 16]],
  ['A420', 'yuva420p', [10, 12, 16]],
  ['A422', 'yuva422p', [10, 12, 16]],
  ['A444', 'yuva444p', [10, 12, 16]],
  ['GBR', 'gbrp', [10, 12, 16]],
  ['GBRA', 'gbrap', [10, 12]],
];

function gstreamer(): Entry[] {
  const planar = GSTREAMER_PLANAR.flatMap(([stem, ffmpegStem, depths]) =>
    depths.flatMap(depth =>
      named(`${stem}_${depth}LE=${ffmpegStem}${depth}le ${stem}_${depth}BE=${ffmpegStem}${depth}be`),
    ),
  );
  const words = (['le', 'be'] as const).flatMap(end =>
    raw(BAYER_ORDERS, WORD_DEPTHS, `${end}16`, (cfa, depth) => `${cfa.toLowerCase()}${depth}${end}`),
  );
  return [
    ...raw(BAYER_ORDERS, [8], 'u8', cfa => cfa.toLowerCase()),
    ...words,
    ...named(`GRAY8=GREY GRAY16_LE=Y16 GRAY16_BE=Y16-BE YUY2=YUYV I420=YU12 Y42B=422P Y444=YM24 v308=YUV3
      P010_10LE=P010 P012_LE=P012 Y212_LE=Y212 RGB=RGB3 BGR=BGR3 RGBx=XB24 BGRx=XR24 xRGB=BX24 xBGR=RX24
      RGBA=AB24 BGRA=AR24 ARGB=BA24 ABGR=RA24 YV12 UYVY YVYU VYUY NV12 NV21 NV16 NV61 NV24 Y210`),
    ...named('RGB16=RGBP BGR16=bgr565le', {
      note: "This is GStreamer's 5-6-5 format; GenICam's and ROS's of that name have 48 bits a pixel, as RGB6 and BGR6 do.",
    }),
    ...named(`A420=yuva420p A422=yuva422p A444=yuva444p GBR=gbrp GBRA=gbrap Y41B=411P YUV9 YVU9 IYU1=uyyvyy411 AYUV VUYA
      AYUV64=ayuv64le Y410 Y412_LE=Y412 Y416_LE=Y416 Y212_BE=y212be Y216_LE=Y216 Y216_BE=y216be P010_10BE=p010be
      P012_BE=p012be P016_LE=p016le P016_BE=p016be NV12_10LE40=NV15 NV16_10LE40=NV20 NV12_10LE32=P030 GRAY10_LE16=Y10
      RGB15=rgb555le BGR15=bgr555le ARGB64=ARGB64_LE r210=x2rgb10be BGR10A2_LE=AR30 RGB10A2_LE=ABGR2101010
      BGR10x2_LE=x2rgb10le RGB10x2_LE=x2bgr10le BGRP=bgr-planar`),
    ...named('RGBP=rgb-planar', { needsEcosystem: true }),
    ...named('GRAY10_LE32=Y10', { overrides: { packing: '4le:9-0,19-10,29-20' } }),
    ...planar,
    ...members(gstreamerFamilies()),
  ];
}

function ffmpeg(): Entry[] {
  const ordered = [
    ...(['le', 'be'] as const).flatMap(end => [
      ...raw(BAYER_ORDERS, [16], `${end}16`, cfa => `bayer_${cfa.toLowerCase()}16${end}`),
      ...raw(['mono'], [9, ...WORD_DEPTHS], `${end}16`, (_, depth) => `gray${depth}${end}`),
      ...[16, 32].map(depth => grey(`grayf${depth}${end}`, { depth, sample: 'float' }, end)),
      grey(`gray32${end}`, { depth: 32 }, end),
    ]),
    ...members(ffmpegFamilies()),
  ];
  // A name without a byte order is for the machine's own, which is taken to be little-endian.
  const native = ordered.flatMap(entry =>
    entry.name.endsWith('le') ? { ...entry, name: entry.name.slice(0, -2) } : [],
  );
  return [
    ...raw(BAYER_ORDERS, [8], 'u8', cfa => `bayer_${cfa.toLowerCase()}8`),
    ...ordered,
    ...native,
    ...named(`gray=GREY gray8=GREY y8=GREY yuyv422=YUYV uyvy422=UYVY yvyu422=YVYU bgr0=XR24 bgra=AR24 rgb0=XB24 rgba=AB24
      0rgb=BX24 argb=BA24 0bgr=RX24 abgr=RA24 rgb24=RGB3 bgr24=BGR3 rgb8=RGB1 bgr8=BGR233 nv12=NV12 nv21=NV21 nv16=NV16
      nv24=NV24 nv42=NV42 gray8a=ya8 y400a=ya8 gbr24p=gbrp
      rgb32=AR24 bgr32=AB24 rgb32_1=RA24 bgr32_1=BA24 0rgb32=XR24 0bgr32=XB24`),
    ...named('yuvj420p=YU12 yuvj422p=422P yuvj444p=YM24 yuvj440p=yuv440p yuvj411p=411P', {
      overrides: { range: 'full' },
    }),
  ];
}

function ros(): Entry[] {
  const note =
    'The encoding does not say what its channels hold. They are taken to be B, G, R and any A, as in OpenCV.';
  return [
    ...named(`mono8=GREY mono16=Y16 rgb8=RGB3 bgr8=BGR3 rgba8=AB24 bgra8=AR24 rgb16=RGB6 bgr16=BGR6 rgba16=rgba64le
      bgra16=bgra64le uyvy=UYVY yuv422=UYVY yuyv=YUYV yuv422_yuy2=YUYV nv12=NV12 nv21=NV21 nv24=NV24`),
    ...raw(BAYER_ORDERS, [8, 16], 'le16', (cfa, depth) => `bayer_${cfa.toLowerCase()}${depth}`),
    ...Object.entries(OPENCV_TYPES).map(([stem, type]) => grey(`${stem}C1`, type)),
    ...opencvFamilies().map(([name, format]) => ({
      name,
      format,
      overrides: {},
      ...(format().model === 'rgb' && { note }),
    })),
  ];
}

function own(): Entry[] {
  return [...members(ownFamilies()), ...named('XYUV4444')];
}

/** Where two spell a name alike and nothing says which is meant, the earlier one's meaning counts. */
const ECOSYSTEMS = {
  V4L2: v4l2,
  libcamera,
  'media-bus': mediaBus,
  Android: android,
  GenICam: genicam,
  GStreamer: gstreamer,
  ffmpeg,
  DRM: drm,
  ROS: ros,
  Rawbuf: own,
};

export const ECOSYSTEM_NAMES = Object.keys(ECOSYSTEMS) as Ecosystem[];

function byUpperCaseName(entries: Entry[]): Map<string, Entry[]> {
  const index = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = entry.name.toUpperCase();
    index.set(key, index.get(key)?.concat(entry) ?? [entry]);
  }
  return index;
}

/** Each ecosystem's names are listed when a search first reaches it. */
const SECTIONS = ECOSYSTEM_NAMES.map(ecosystem => {
  const entries = once(ECOSYSTEMS[ecosystem]);
  const aliasOf = (entry: Entry): Alias => ({ ...entry, format: formatOf(entry.format), ecosystem });
  return { entries, byName: once(() => byUpperCaseName(entries())), aliasOf };
});

export const aliases = once((): Alias[] => SECTIONS.flatMap(({ entries, aliasOf }) => entries().map(aliasOf)));

/** The first meaning of a name, in any letter case, that `accepts` takes. */
export function findAlias(name: string, accepts: (alias: Alias) => boolean): Alias | undefined {
  const key = name.toUpperCase();
  for (const { byName, aliasOf } of SECTIONS) {
    const alias = byName().get(key)?.map(aliasOf).find(accepts);
    if (alias) return alias;
  }
  return undefined;
}
