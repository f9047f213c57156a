// Test patterns, and drawings that could be mistaken for them. Some come from formulas, and some from ffmpeg.

import { execFileSync } from 'node:child_process';
import { channelAt } from '../../src/formats/cfa';
import { packFrame } from '../../src/decode/pack';
import { resolveLayout } from '../../src/layout/resolve';
import type { LayoutSpec } from '../../src/layout/spec';
import { times } from '../../src/lists';
import type { Picture } from './bus-faults';
import type { Random } from './random';

/** Red, green and blue from 0 to 1, at shares of the width and height. */
type Paint = (x: number, y: number) => number[];

const bar = (at: number, level = 1) => [2, 4, 1].map(bit => (Math.floor(8 * at) & bit ? 0 : level));
const grey = (level: number) => [level, level, level];
const colour = (random: Random) => times(3, () => random.between(0.1, 0.9));
const turned = (paint: Paint, random: Random): Paint => (random.chance(0.35) ? (x, y) => paint(y, x) : paint);

export const PAINTED_PATTERNS = {
  solid(random: Random): Paint {
    const fill = colour(random);
    return () => fill;
  },
  bars(random: Random): Paint {
    const level = random.pick([1, 1, 0.75]);
    return turned(x => bar(x, level), random);
  },
  ramp(random: Random): Paint {
    const [teeth, isFalling] = [random.pick([1, 1, 2, 3]), random.chance(0.3)];
    return turned(x => grey(Math.abs(Number(isFalling) - ((teeth * x) % 1))), random);
  },
  'bars that fade'(random: Random): Paint {
    const end = random.pick([0, 0.5]);
    return turned((x, y) => bar(x).map(level => level + (end - level) * y), random);
  },
};

export const PAINTED_DRAWINGS = {
  window(random: Random): Paint {
    const [back, front, size] = [colour(random), colour(random), random.scaled(0.01, 0.4)];
    return (x, y) => (Math.abs(x - 0.4) < size && Math.abs(y - 0.5) < size ? front : back);
  },
  chequers(random: Random): Paint {
    const count = random.whole(4, 20);
    return (x, y) => grey((Math.floor(count * x) + Math.floor(count * y)) % 2);
  },
  chart(random: Random): Paint {
    const patches = times(24, () => colour(random));
    return (x, y) =>
      (6 * x) % 1 < 0.15 || (4 * y) % 1 < 0.15 ? grey(0.05) : patches[6 * Math.floor(4 * y) + Math.floor(6 * x)];
  },
  'bars with a caption'(random: Random): Paint {
    const strokes = times(60, () => random.chance(0.5));
    const isInk = (x: number, y: number) =>
      x > 0.3 &&
      x < 0.5 &&
      y > 0.8 &&
      y < 0.86 &&
      strokes[20 * Math.floor((y - 0.8) * 50) + Math.floor((x - 0.3) * 100)];
    return (x, y) => (isInk(x, y) ? grey(0.9) : bar(x));
  },
  crosshair(random: Random): Paint {
    const back = colour(random);
    return (x, y) => (Math.abs(x - 0.5) < 0.002 || Math.abs(y - 0.5) < 0.003 ? grey(1) : back);
  },
  'zone plate': (): Paint => (x, y) => grey(0.5 + 0.5 * Math.cos(300 * ((x - 0.5) ** 2 + (y - 0.5) ** 2))),
  'diagonal teeth': (): Paint => (x, y) => grey((3 * x + 2 * y) % 1),
  vignette: (): Paint => (x, y) => grey(0.6 - 0.02 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)),
};

const FORMATS = 'RGGB RG10 BG12 pRAA pRCC GR14 GREY Y10 Y16 YUYV UYVY NV12 YU12 P010 RGB3 XR24 RGBP'.split(' ');
const SIZES = [
  [320, 240],
  [432, 320],
  [640, 360],
  [500, 300],
  [720, 576],
];
/** BT.601 in limited range, as an offset and the weights of red, green and blue. */
const MIXES = { Y: [16, 65.481, 128.553, 24.966], U: [128, -37.797, -74.203, 112], V: [128, 112, -93.786, -18.214] };

export function painted(name: string, paint: Paint, spec: LayoutSpec): Picture {
  const layout = resolveLayout(spec);
  const { width, height, bayer, raw } = layout;
  const grids = layout.components.map(({ name: channel, columns, rows, subX, subY, depth }) =>
    new Uint16Array(columns * rows).map((_, at) => {
      const [x, y] = [(at % columns) * subX, Math.floor(at / columns) * subY];
      const rgb = paint(x / width, y / height);
      const top = 2 ** depth - 1;
      if (raw)
        return Math.round(
          top * (bayer ? rgb['RGB'.indexOf(channelAt(bayer, x, y)[0])] : 0.3 * rgb[0] + 0.59 * rgb[1] + 0.11 * rgb[2]),
        );
      if (!(channel in MIXES)) return Math.round(top * (rgb['RGB'.indexOf(channel)] ?? 1));
      const [offset, ...weights] = MIXES[channel];
      return Math.round(2 ** (depth - 8) * weights.reduce((sum, weight, index) => sum + weight * rgb[index], offset));
    }),
  );
  return { name, spec, bytes: packFrame(layout, ...grids) };
}

export function anyLayout(random: Random): LayoutSpec {
  const [width, height] = random.pick(SIZES);
  return { format: random.pick(FORMATS), width, height };
}

export const FFMPEG_PATTERNS = [
  'smptebars',
  'smptehdbars',
  'pal75bars',
  'pal100bars',
  'rgbtestsrc',
  'color=c=0x3070b0',
];
export const FFMPEG_DRAWINGS = ['testsrc', 'testsrc2', 'mandelbrot', 'colorchart', 'life', 'sierpinski', 'cellauto'];
const PIXEL_FORMATS = { yuv420p: 'YU12', nv12: 'NV12', yuyv422: 'YUYV', rgb24: 'RGB3', gray: 'GREY', p010le: 'P010' };

export function rendered(source: string, random: Random): Picture {
  const [[width, height], [pixelFormat, format]] = [random.pick(SIZES), random.pick(Object.entries(PIXEL_FORMATS))];
  const size = `${width}x${height}`;
  const graph = source === 'colorchart' ? source : `${source}${source.includes('=') ? ':' : '='}s=${size}`;
  const options = `-v error -f lavfi -i ${graph} -frames:v 1 -s ${size} -pix_fmt ${pixelFormat} -f rawvideo -`;
  const bytes = new Uint8Array(execFileSync('ffmpeg', options.split(' '), { maxBuffer: 2 ** 26 }));
  return { name: source, bytes, spec: { format, width, height } };
}
