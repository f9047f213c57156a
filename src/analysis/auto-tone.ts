import { componentCoverage, type Frame } from '../decode/frame';
import { pickSamples } from '../decode/pick';
import { channelIndexAt } from '../formats/cfa';
import { depthOf, type Layout } from '../layout/layout';
import { range } from '../lists';
import { plainTone, type Tone } from '../render/tone';

/** Pixels sampled. The sample does not depend on the screen, so the view and an export agree. */
const SAMPLE_PIXELS = 60_000;
/** Sensor pedestals reach 1/16 of the range. A scene with nothing darker than that has no black in it. */
const MAX_PEDESTAL = 1 / 16;
/** A picture whose linear mean would fall below this gives up some highlights, such as a lamp or a window. */
const LEAST_MEAN = 0.1;
/** Green over red and green over blue for a grey surface, across sensors and light sources. */
const NEUTRAL_RATIOS = { least: 0.7, most: 3.6 };

/** How far from the last estimate of grey, as a ratio, a cell may be to count in the next. */
const NARROWING = [1.5, 1.3, 1.2, 1.15];

const PLATEAU = { samples: 16, share: 0.0005, height: 0.9 };

/** The R, Gr, Gb and B of sampled 2x2 cells, four numbers a cell. */
type Cells = Uint16Array;

export interface Levels {
  /** What makes the frame look right without help. */
  autoTone: Tone;
  /** Where the sensor saturates. */
  clipLevel: number;
}

export async function levelsOf(frame: Frame): Promise<Levels> {
  const cells = frame.layout.raw ? await sampleCells(frame) : new Uint16Array();
  const sorted = sortedByCounting(cells);
  return { autoTone: toneFor(frame.layout, cells, sorted), clipLevel: clipLevelFor(frame.layout, sorted) };
}

/** Several times quicker than a comparison sort, and this is on the way to the first picture. */
function sortedByCounting(cells: Cells): Uint16Array {
  const counts = new Uint32Array(0x10000);
  for (let at = 0; at < cells.length; at++) counts[cells[at]]++;
  const sorted = new Uint16Array(cells.length);
  for (let value = 0, at = 0; at < sorted.length; value++)
    if (counts[value] > 0) sorted.fill(value, at, (at += counts[value]));
  return sorted;
}

function toneFor(layout: Layout, cells: Cells, sorted: Uint16Array): Tone {
  const { raw, bayer } = layout;
  const plain = plainTone(depthOf(layout));
  if (!raw) return plain;
  // 8-bit grey has usually been through an ISP's curve already.
  const gamma = bayer !== undefined || raw.depth > 8;
  const percentile = (share: number): number => sorted[Math.floor(share * (sorted.length - 1))];
  if (cells.length === 0 || percentile(0.005) === percentile(0.998)) return { ...plain, gamma };

  const black = Math.min(percentile(0.005), Math.floor((plain.white + 1) * MAX_PEDESTAL));
  const mean = cells.reduce((sum, value) => sum + value, 0) / cells.length;
  const forMean = black + (mean - black) / LEAST_MEAN;
  const white = Math.max(black + 1, Math.round(Math.min(percentile(0.998), Math.max(percentile(0.97), forMean))));
  // Sensors clip at levels of their own, so the brightest cells are taken as clipped unless no others will do.
  const clip = black + 0.98 * (percentile(0.998) - black);
  const balance = bayer && (whiteBalance(cells, black, clip) ?? whiteBalance(cells, black, Infinity));
  return { ...plain, black, white, gamma, ...balance };
}

/** At a plateau of equal samples near the top of the range, or else at full scale. */
function clipLevelFor(layout: Layout, sorted: Uint16Array): number {
  const full = 2 ** depthOf(layout) - 1;
  const top = sorted.at(-1) ?? 0;
  const atTop = sorted.length - 1 - sorted.findLastIndex(value => value < top);
  const plateau = atTop >= Math.max(PLATEAU.samples, PLATEAU.share * sorted.length) && atTop < sorted.length;
  return plateau && top >= PLATEAU.height * full ? top : full;
}

/** Pairs of adjacent indexes that start on an even one, spread over `length`. */
function spreadPairs(length: number, step: number): number[] {
  const pairs = Math.max(1, length >> 1);
  const count = Math.ceil(pairs / step);
  return range(0, count).flatMap(index => {
    const first = 2 * Math.floor(((index + 0.5) * pairs) / count);
    return [first, Math.min(first + 1, length - 1)];
  });
}

async function sampleCells(frame: Frame): Promise<Cells> {
  const { width, bayer = 'RGGB', components } = frame.layout;
  const height = componentCoverage(frame, components[0]).rows;
  if (height === 0) return new Uint16Array();
  const step = Math.max(1, Math.sqrt((width * height) / SAMPLE_PIXELS));
  const columns = spreadPairs(width, step);
  const rows = spreadPairs(height, step);
  const grid = await pickSamples(frame, components[0], columns, rows);
  const cells = new Uint16Array(grid.length);
  for (let y = 0; y < rows.length; y++) {
    const channels = [channelIndexAt(bayer, 0, y), channelIndexAt(bayer, 1, y)];
    for (let x = 0; x < columns.length; x++) {
      cells[2 * ((y >> 1) * columns.length + (x & ~1)) + channels[x & 1]] = grid[y * columns.length + x];
    }
  }
  return cells;
}

type Balance = Pick<Tone, 'red' | 'blue'>;

/** Ratios of green to red and to blue, neither included. */
interface Window {
  least: Balance;
  most: Balance;
}

/** Grey world over the cells that stay below `clip` and within the window, bright ones counting most. */
function greyWorld(cells: Cells, black: number, clip: number, { least, most }: Window): Balance | undefined {
  let redSum = 0;
  let greenSum = 0;
  let blueSum = 0;
  for (let at = 0; at < cells.length; at += 4) {
    if (cells[at] >= clip || cells[at + 1] >= clip || cells[at + 2] >= clip || cells[at + 3] >= clip) continue;
    const red = cells[at] - black;
    const green = (cells[at + 1] + cells[at + 2]) / 2 - black;
    const blue = cells[at + 3] - black;
    if (green <= least.red * red || green >= most.red * red) continue;
    if (green <= least.blue * blue || green >= most.blue * blue) continue;
    redSum += red;
    greenSum += green;
    blueSum += blue;
  }
  const rounded = (gain: number): number => Math.round(100 * gain) / 100;
  return greenSum > 0 ? { red: rounded(greenSum / redSum), blue: rounded(greenSum / blueSum) } : undefined;
}

/** Closes in on the greys. Strong colours are left out from the start, so a frame filled by one keeps it. */
function whiteBalance(cells: Cells, black: number, clip: number): Balance | undefined {
  const around = ({ red, blue }: Balance, least: number, most: number): Window => ({
    least: { red: red * least, blue: blue * least },
    most: { red: red * most, blue: blue * most },
  });
  const first = greyWorld(cells, black, clip, around({ red: 1, blue: 1 }, NEUTRAL_RATIOS.least, NEUTRAL_RATIOS.most));
  return (
    first &&
    NARROWING.reduce((last, slack) => greyWorld(cells, black, clip, around(last, 1 / slack, slack)) ?? last, first)
  );
}
