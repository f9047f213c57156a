import { pause } from '../../decode/byte-source';
import type { Frame } from '../../decode/frame';
import { chanceOf, clamp } from '../../numbers';
import { linesOnChart } from './colour-order/charts';
import { colourfulness } from './colour-order/colourfulness';
import { hueEvidence } from './colour-order/hues';
import { readThumbnails, type Thumbnail } from './colour-order/thumbnail';
import { pictureLogColours, sensorLogColours } from './colour-order/log-colours';

/**
 * Exchanging U and V gives colours outside the RGB gamut. The order with fewer of those gains up to `weight` in
 * log-odds, and most of that once they differ by `excess`, as a share of white.
 */
const GAMUT = { weight: 1.4, excess: 0.02 };

/** A scene can have any colours, so its evidence is capped at these log-odds: a chance of 97%. */
const MOST_FROM_SCENE = 3.5;
/** A line or two can match a chart by chance. Each further one gives these log-odds. */
const CHANCE_LINES = 2;
const PER_CHART_LINE = 2;
const MOST_CHANCE = 0.99;
/** The scene's evidence is ignored up to the first colourfulness, and counts in full from the second. */
const [COLOURLESS, COLOURFUL] = [0.01, 0.03];

/** What a thumbnail says. Hues and charts give log-odds that its red and blue are the right way round. */
interface Evidence {
  hues: number;
  chart: number;
  outOfGamut: number;
  colourfulness: number;
}

/** How far the colours of a YUV picture lie outside those that RGB can show, on average, as a share of white. */
function outOfGamut({ planes }: Thumbnail): number {
  let sum = 0;
  for (const plane of planes) for (let at = 0; at < plane.length; at++) sum += Math.max(0, -plane[at], plane[at] - 1);
  return sum / planes[0].length;
}

async function evidenceOf({ layout, source }: Frame, thumbnail: Thumbnail): Promise<Evidence> {
  const { model } = layout.format;
  const isBalanced = model !== 'raw';
  await pause(source);
  const logColours = isBalanced ? pictureLogColours(thumbnail, model === 'rgb') : sensorLogColours(thumbnail);
  await pause(source);
  const hues = await hueEvidence(logColours, isBalanced, source);
  const lines = await linesOnChart(logColours, source);
  await pause(source);
  return {
    hues,
    chart: PER_CHART_LINE * (lines - clamp(lines, -CHANCE_LINES, CHANCE_LINES)),
    outOfGamut: model === 'yuv' ? outOfGamut(thumbnail) : 0,
    colourfulness: colourfulness(thumbnail, logColours, isBalanced),
  };
}

/**
 * The chance that a frame's red and blue (or U and V) are the right way round, judged by its scene. The layout that
 * exchanges them gets exactly 1 minus this. It is 0.5 where there is no such pair, or no colour.
 */
export async function colourOrder(frame: Frame): Promise<number> {
  const thumbnails = await readThumbnails(frame);
  if (thumbnails.length === 0) return 0.5;
  const stated = await evidenceOf(frame, thumbnails[0]);
  const exchanged =
    thumbnails.length > 1
      ? await evidenceOf(frame, thumbnails[1])
      : { ...stated, hues: -stated.hues, chart: -stated.chart };

  const gamut = GAMUT.weight * Math.tanh((exchanged.outOfGamut - stated.outOfGamut) / GAMUT.excess);
  const scene = MOST_FROM_SCENE * Math.tanh(((stated.hues - exchanged.hues) / 2 + gamut) / MOST_FROM_SCENE);
  const colour = (stated.colourfulness + exchanged.colourfulness) / 2;
  const sceneWeight = clamp((colour - COLOURLESS) / (COLOURFUL - COLOURLESS), 0, 1);
  const logOdds = sceneWeight * scene + (stated.chart - exchanged.chart) / 2;
  // Floats near their limits can overflow.
  if (Number.isNaN(logOdds)) return 0.5;
  // In 1024ths, 1 minus a chance is exact.
  const chance = Math.round(1024 * Math.min(MOST_CHANCE, chanceOf(Math.abs(logOdds)))) / 1024;
  return logOdds < 0 ? 1 - chance : chance;
}
