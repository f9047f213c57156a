import { BAYER_ORDERS, type Cfa, CFAS } from './cfa';
import { formatFor, type FormatMatch } from './match';
import type { PackingName } from './packings';
import { FORMATS, formatWithCode } from './table';

export type Ecosystem = 'V4L2' | 'libcamera' | 'media-bus' | 'Android' | 'GenICam' | 'GStreamer' | 'ffmpeg';

export interface Alias extends FormatMatch {
  name: string;
  ecosystem: Ecosystem;
  /** The number that the ecosystem has for it. */
  code?: number;
}

type Entry = Omit<Alias, 'ecosystem'>;

const WORD_DEPTHS = [10, 12, 14, 16];
const DEPTHS = [8, ...WORD_DEPTHS];

/** From `NAME=FourCC` pairs. */
function named(pairs: string, extra?: Partial<FormatMatch>): Entry[] {
  return pairs.split(/\s+/).flatMap(pair => {
    const [name, fourcc] = pair.split('=');
    const format = formatWithCode(fourcc);
    return format ? { name, format, overrides: {}, ...extra } : [];
  });
}

/** For each order and depth. 8-bit samples are always bytes. */
function raw(
  cfas: readonly Cfa[],
  depths: number[],
  packing: PackingName,
  nameOf: (cfa: Cfa, depth: number) => string,
): Entry[] {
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
    ...FORMATS.map(format => ({ name: format.macro, format, overrides: {} })),
    // Codes of vendor kernels: Qualcomm, MediaTek, and Allied Vision for Jetson TX2 and Xavier.
    ...named('BA14=GR14'),
    ...raw(['mono'], [10], 'lsb-stream', () => 'MBYA'),
    ...jetson('J2', 13),
    ...jetson('JX', 14),
  ];
}

function libcamera(): Entry[] {
  const base = (cfa: Cfa, depth: number): string => (cfa === 'mono' ? `R${depth}` : `S${cfa}${depth}`);
  const reversed = (order: string): Partial<FormatMatch> => ({
    note: `libcamera and DRM name the bits of a word from the top: the bytes in memory are ${order}.`,
  });
  return [
    ...raw(CFAS, DEPTHS, 'le16', base),
    ...raw(CFAS, [10, 12, 14], 'mipi', (cfa, depth) => `${base(cfa, depth)}_CSI2P`),
    ...raw(BAYER_ORDERS, [10], 'ipu3', cfa => `S${cfa}10_IPU3`),
    ...raw(CFAS, [16], 'pisp1', cfa => `${cfa.toUpperCase()}_PISP_COMP1`),
    ...raw(CFAS, DEPTHS, 'le16', (cfa, depth) => `${cfa.toUpperCase()}-${depth}`),
    ...raw(CFAS, [10, 12, 14], 'mipi', (cfa, depth) => `${cfa.toUpperCase()}-${depth}-CSI2P`),
    ...named('RGB888=BGR3', reversed('B, G, R')),
    ...named('BGR888=RGB3', reversed('R, G, B')),
    ...named(`YUV422=422P YVU422=YM61 YUV444=YM24 YVU444=YM42 RGB565_BE=RGBR RGB6=RG16
      XRGB8888=XR24 ARGB8888=AR24 XBGR8888=XB24 ABGR8888=AB24 BGRX8888=BX24 BGRA8888=BA24 RGBX8888=RX24 RGBA8888=RA24
      BGR161616=RGB6 RGB161616=BGR6`),
  ];
}

/** By rising depth. */
const MEDIA_BUS_CODES: Record<Cfa, number[]> = {
  RGGB: [0x3014, 0x300f, 0x3012, 0x301c, 0x3020],
  GRBG: [0x3002, 0x300a, 0x3011, 0x301b, 0x301f],
  GBRG: [0x3013, 0x300e, 0x3010, 0x301a, 0x301e],
  BGGR: [0x3001, 0x3007, 0x3008, 0x3019, 0x301d],
  mono: [0x2001, 0x200a, 0x2013, 0x202d, 0x202e],
};

function mediaBus(): Entry[] {
  const leftOpen = (assumed: string): Partial<FormatMatch> => ({
    open: 'packing',
    note: `A media-bus code describes the link and leaves the packing in memory open. ${assumed} is assumed.`,
  });
  const codes = CFAS.flatMap(cfa => MEDIA_BUS_CODES[cfa]);
  const samples = raw(CFAS, DEPTHS, 'le16', (cfa, depth) => `${cfa === 'mono' ? 'Y' : `S${cfa}`}${depth}_1X${depth}`);
  const yuv = ['YUYV', 'UYVY', 'YVYU', 'VYUY'].map(order => `${order}8_2X8=${order} ${order}8_1X16=${order}`);
  return [
    ...samples.map((entry, index) => ({
      ...entry,
      code: codes[index],
      ...(entry.format.depth > 8 && leftOpen('One sample in each 16-bit word')),
    })),
    ...named(yuv.join(' '), leftOpen('The order of the link')),
    ...named('RGB888_1X24=RGB3', leftOpen('The byte order R, G, B')),
  ];
}

function android(): Entry[] {
  const open = { open: 'cfa', note: "Android's name leaves the CFA order open. RGGB is assumed." } as const;
  const codes = [0x25, 0x26, 0x20];
  const formats = named('RAW10=pRAA RAW12=pRCC RAW_SENSOR=RG16 RAW16=RG16', open);
  return [...formats.map((entry, index) => ({ ...entry, code: codes.at(index) })), ...named('Y8=GREY YCBCR_P010=P010')];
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
    ...named('RGBa8=AB24 BGRa8=AR24 YUV422_8=YUYV YUV422_8_UYVY=UYVY'),
  ].map(entry => ({ ...entry, code: GENICAM_CODES[entry.name] }));
}

function gstreamer(): Entry[] {
  const note = "Unverified: GStreamer's samples are taken to sit at the bottom of their words.";
  const words = (['le', 'be'] as const).flatMap(end =>
    raw(BAYER_ORDERS, WORD_DEPTHS, `${end}16`, (cfa, depth) => `${cfa.toLowerCase()}${depth}${end}`),
  );
  return [
    ...raw(BAYER_ORDERS, [8], 'u8', cfa => cfa.toLowerCase()),
    ...words.map(entry => (entry.format.depth < 16 ? { ...entry, note } : entry)),
    ...named(`GRAY8=GREY GRAY16_LE=Y16 GRAY16_BE=Y16-BE YUY2=YUYV I420=YU12 Y42B=422P Y444=YM24 v308=YUV3
      P010_10LE=P010 P012_LE=P012 Y212_LE=Y212 RGB=RGB3 BGR=BGR3 RGBx=XB24 BGRx=XR24 xRGB=BX24 xBGR=RX24`),
    ...named('RGB16=RGBP', {
      note: "This is GStreamer's 5-6-5 format; GenICam's RGB16 is RGB6, with 48 bits a pixel.",
    }),
  ];
}

function ffmpeg(): Entry[] {
  const words = (['le', 'be'] as const).flatMap(end => [
    ...raw(BAYER_ORDERS, [16], `${end}16`, cfa => `bayer_${cfa.toLowerCase()}16${end}`),
    ...raw(['mono'], WORD_DEPTHS, `${end}16`, (_, depth) => `gray${depth}${end}`),
  ]);
  return [
    ...raw(BAYER_ORDERS, [8], 'u8', cfa => `bayer_${cfa.toLowerCase()}8`),
    ...words,
    ...named(`gray=GREY yuyv422=YUYV uyvy422=UYVY yvyu422=YVYU y210le=Y210 y212le=Y212 y216le=Y216 p010le=P010
      p012le=P012 yuv420p=YU12 yuv444p=YM24 rgb565le=RGBP rgb565be=RGBR rgb48le=RGB6 bgr48le=BGR6
      bgr0=XR24 bgra=AR24 rgb0=XB24 rgba=AB24 0rgb=BX24 argb=BA24 0bgr=RX24 abgr=RA24`),
    ...named('yuvj420p=YU12 yuvj422p=422P yuvj444p=YM24', { overrides: { range: 'full' } }),
  ];
}

let all: Alias[] | undefined;
let byName: Map<string, Alias> | undefined;

/** Built on first use. */
export function aliases(): Alias[] {
  const sources = {
    V4L2: v4l2,
    libcamera,
    'media-bus': mediaBus,
    Android: android,
    GenICam: genicam,
    GStreamer: gstreamer,
    ffmpeg,
  };
  return (all ??= Object.entries(sources).flatMap(([ecosystem, entries]) =>
    entries().map(entry => ({ ...entry, ecosystem: ecosystem as Ecosystem })),
  ));
}

/** Where two ecosystems spell a name alike, the earlier one's meaning counts. */
export function aliasNamed(upperCaseName: string): Alias | undefined {
  byName ??= new Map(
    aliases()
      .toReversed()
      .map(alias => [alias.name.toUpperCase(), alias]),
  );
  return byName.get(upperCaseName);
}
