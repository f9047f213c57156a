// The names that docs/formats.md gives by rule instead of a row each. Braces list choices, as in a shell.

export interface Family {
  /** Patterns, with spaces between them. */
  names: string;
  meaning: string;
}

const family = (names: string, meaning: string): Family => ({ names, meaning });

/** The families under each heading of the page. */
export const FAMILIES: Record<string, Family[]> = {
  YUV: [
    family('yuv{420,422,444,440,411,410}p', '8 bits, planes Y, U, V'),
    family('yuvj{420,422,444,440,411}p', 'The same in full range'),
    family('yuv{420,422,444}p{9,10,12,14,16}{le,be} yuv440p{10,12}{le,be}', 'Planes Y, U, V, at the bottom of words'),
    family('yuv444p{10,12}msb{le,be}', 'Planes Y, U, V, at the top of words'),
    family('yuva{420,422,444}p yuva{420,422,444}p{9,10,12,16}{le,be}', 'Planes Y, U, V, A, at the bottom of words'),
    family('p{0,2,4}{10,12,16}{le,be}', 'Planes Y, UV, at the top of words. 0 is 4:2:0, 2 is 4:2:2 and 4 is 4:4:4'),
    family('y2{10,12,16}{le,be}', '4:2:2, packed YUYV, at the top of words'),
    family('xv{36,48}{le,be}', '4:4:4 of 12 or 16 bits, packed UYVX, at the top of words'),
    family('{xv30,v30x}{le,be}', '4:4:4 in a 32-bit word: XVYU 2-10-10-10 or VYUX 10-10-10-2'),
    family('nv20{le,be}', '10-bit 4:2:2, planes Y, UV, at the bottom of words'),
    family('{yuv48,yuva64,ayuv64}{le,be}', '16-bit 4:4:4, packed in the order of the name'),
    family('S{0,2,4}{10,12,16}', "DRM's for `yuv420p10le` and the like. 0 is 4:2:0, 2 is 4:2:2 and 4 is 4:4:4"),
    family(
      '{I420,I422}_{10,12}{LE,BE} {Y444,A420,A422,A444}_{10,12,16}{LE,BE}',
      "GStreamer's for `yuv420p10le` and the like. `A` has alpha",
    ),
    family('Y4{12,16} Y4{12,16}_{LE,BE}', '4:4:4, packed UYVA, at the top of words'),
  ],
  RGB: [
    family('{rgb,bgr}-planar {rgb,bgr}{16,f16,f32}-planar', 'Planes in the order of the name; little-endian'),
    family('gbrp gbrp{9,10,12,14,16,f16,f32}{le,be}', 'Planes G, B, R, at the bottom of words'),
    family('gbrap gbrap{10,12,14,16,32,f16,f32}{le,be}', 'Planes G, B, R, A, at the bottom of words'),
    family('gbrp{10,12}msb{le,be}', 'Planes G, B, R, at the top of words'),
    family('GBR_{10,12,16}{LE,BE} GBRA_{10,12}{LE,BE}', "GStreamer's for `gbrp10le` and the like"),
    family('{rgb,bgr,rgba,bgra}f{16,32}{le,be}', 'Floats in the order of the name'),
    family(
      '{rgb48,bgr48,rgba64,bgra64,rgb96,rgba128}{le,be} {ARGB,ABGR,RGBA,BGRA}64_{LE,BE}',
      'Words of 16 or 32 bits in the order of the name',
    ),
    family('{rgb,bgr}{565,555,444}{le,be} x2{rgb,bgr}10{le,be}', 'A pixel in one word, named from its top'),
    family('{rgb,bgr}4_byte', 'A pixel in the low half of a byte, 1-2-1'),
    family(
      '{XRGB,XBGR,ARGB,ABGR}{4444,1555,8888,2101010,16161616,16161616F} {RGBX,BGRX,RGBA,BGRA}{4444,5551,8888,1010102}',
      "DRM's: a pixel in one little-endian word, named from its top. `F` is float",
    ),
    family('{XRGB,XBGR,ARGB,ABGR,RGBX,BGRX,RGBA,BGRA}{444,555}', "V4L2's macros for those of 16 bits"),
    family(
      '{XR,XB,AR,AB}{12,15,30,48,4H} {RX,BX,RA}{12,15,30} BA{15,30} GA12',
      'Their FourCCs: `XR` is XRGB and `RX` is RGBX; then the bits of colour, or `4H` for floats. `GA12` is `BGRA4444`',
    ),
    family('{RGB,BGR,RGBa,BGRa}{10,12,14} RGB{10,12}_Planar', "GenICam's, at the bottom of little-endian words"),
  ],
  'Grey, Bayer and other channels': [
    family('gray{9,10,12,14,16,32,f16,f32}{le,be}', 'Grey, at the bottom of words'),
    family('ya8 ya{16,f16,f32}{le,be}', 'Grey and alpha in turn'),
    family('{8U,8S,16U,16S,32S,32F}C{1,2,3,4}', "OpenCV's and ROS's: bits; unsigned, signed or float; channels"),
    family('{RG,GR}{88,1616}', "DRM's two channels, named from the top of a little-endian word"),
    family(
      '{rggb,grbg,gbrg,bggr}{10,12,14,16}{le,be} bayer_{rggb,grbg,gbrg,bggr}16{le,be}',
      'Bayer, at the bottom of words',
    ),
    family('S{RGGB,GRBG,GBRG,BGGR}20 S{RGGB,GRBG,GBRG,BGGR}20_1X20', '20-bit Bayer, at the bottom of 32-bit words'),
    family('{Mono,BayerRG,BayerGR,BayerGB,BayerBG}{10,12,14}p', "GenICam's, in the packing `lsb-stream`"),
    family('{Mono,BayerRG,BayerGR,BayerGB,BayerBG}{10,12}Packed', "GenICam's, in the packing `genicam-packed`"),
    family(
      'J{2,X}{R,A,G,B,Y}{0,2}',
      "Allied Vision's for Jetson: top bit 13 (TX2) or 14 (Xavier); RGGB, GRBG, GBRG, BGGR or grey; 10 or 12 bits",
    ),
  ],
};

/** Every name that patterns stand for. */
export function expand(patterns: string): string[] {
  return patterns.split(' ').flatMap(pattern => {
    const [, before, choices, after] = /^(.*?)\{(.*?)\}(.*)$/.exec(pattern) ?? [];
    return choices ? choices.split(',').flatMap(choice => expand(before + choice + after)) : pattern;
  });
}
