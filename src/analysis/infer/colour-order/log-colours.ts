import { quantile } from '../../../numbers';
import type { Thumbnail } from './thumbnail';

/** A thumbnail in logarithms, where a gain only adds a constant. Each array has a value for each cell. */
export interface LogColours {
  width: number;
  height: number;
  /** log(R/G) and log(B/G). */
  red: Float32Array;
  blue: Float32Array;
  light: Float32Array;
  /** 1 where a sensor's channel is clipped, so that the cell's colour is false. */
  clipped: Uint8Array;
  /** What was taken for black, and green's mean above it, in the thumbnail's units. */
  black: number;
  level: number;
}

/** Added before the logarithm, as a share of the mean level, lest noise in the shadows pass for colour. */
const PEDESTAL = 0.15;
/** Brings logarithms of linear light to about the spread of those of a picture with a gamma. */
const LINEAR_SLOPE = 0.8;
/** As a share of the highest cell. Any lower, and an even sky that is merely the brightest thing passes for clipped. */
const CLIPPED = 0.99;
/** Quantiles need only one cell in this many. It shares no factor with the usual widths. */
const SPARSE = 7;

function sparseQuantile(values: Float32Array, share: number): number {
  const some = new Float32Array(Math.ceil(values.length / SPARSE));
  for (let at = 0; at < some.length; at++) some[at] = values[at * SPARSE];
  return quantile(some, share);
}

function highest(values: Float32Array): number {
  let most = -Infinity;
  for (let at = 0; at < values.length; at++) if (values[at] > most) most = values[at];
  return most;
}

function meanAbove(plane: Float32Array, black: number, clipped: Uint8Array): number {
  let sum = 0;
  let count = 0;
  for (let at = 0; at < plane.length; at++) {
    if (clipped[at]) continue;
    sum += Math.max(0, plane[at] - black);
    count++;
  }
  return sum / count || 1;
}

/** `scales` bring each plane's usual level to 1. */
function inLogarithms(
  { width, height, planes: [r, g, b] }: Thumbnail,
  black: number,
  scales: number[],
  slope: number,
): Omit<LogColours, 'clipped' | 'level'> {
  const [red, blue, light] = [r, g, b].map(({ length }) => new Float32Array(length));
  const log = (value: number, scale: number): number => slope * Math.log(Math.max(0, value - black) * scale + PEDESTAL);
  for (let at = 0; at < g.length; at++) {
    const green = log(g[at], scales[1]);
    red[at] = log(r[at], scales[0]) - green;
    blue[at] = log(b[at], scales[2]) - green;
    light[at] = green + (red[at] + blue[at]) / 4;
  }
  return { width, height, black, red, blue, light };
}

/** For a sensor's samples. The darkest cells are taken for black, and the mean of the rest for grey. */
export function sensorLogColours(thumbnail: Thumbnail): LogColours {
  const { planes } = thumbnail;
  const [r, g, b] = planes;
  const black = Math.min(...planes.map(plane => sparseQuantile(plane, 0.005)));
  const limit = black + CLIPPED * (Math.max(...planes.map(highest)) - black);
  const clipped = new Uint8Array(g.length);
  for (let at = 0; at < g.length; at++) clipped[at] = Math.max(r[at], g[at], b[at]) >= limit ? 1 : 0;
  const means = planes.map(plane => meanAbove(plane, black, clipped));
  const scales = means.map(level => 1 / level);
  return { ...inLogarithms(thumbnail, black, scales, LINEAR_SLOPE), clipped, level: means[1] };
}

/** For YUV and RGB, which are balanced already. Only a normalised tensor has its black below zero. */
export function pictureLogColours(thumbnail: Thumbnail, mayBeNegative: boolean): LogColours {
  const { planes } = thumbnail;
  const black = mayBeNegative ? Math.min(0, ...planes.map(plane => sparseQuantile(plane, 0.005))) : 0;
  const clipped = new Uint8Array(planes[1].length);
  const level = meanAbove(planes[1], black, clipped);
  const scale = 1 / level;
  return { ...inLogarithms(thumbnail, black, [scale, scale, scale], 1), clipped, level };
}
