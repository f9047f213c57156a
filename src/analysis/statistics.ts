import type { Frame } from '../decode/frame';
import { readPresent } from '../decode/present';
import { BAYER_CHANNELS, channelIndexAt } from '../formats/cfa';
import type { Component } from '../layout/layout';
import { clipRect, type Rect } from '../layout/rect';
import { times } from '../lists';

const HISTOGRAM_BINS = 256;

export interface ChannelStatistics {
  count: number;
  min: number;
  max: number;
  mean: number;
  /** Of the population. */
  stddev: number;
  /** The share of samples at or above the white level. */
  clipped: number;
  /** From bit 0 up, the share of samples in which each bit is set. */
  bitsSet: number[];
  /** Counts of values from `first` up, `binWidth` values to a bin. Every channel of a frame has the same bins. */
  histogram: { first: number; binWidth: number; counts: number[] };
}

/** By channel. One with no sample in the rectangle is left out. */
export type Statistics = Record<string, ChannelStatistics>;

interface Tally {
  name: string;
  depth: number;
  /** How often each value occurs. */
  counts: Uint32Array;
}

async function tally(frame: Frame, component: Component, rect: Rect): Promise<Tally[]> {
  const { bayer } = frame.layout;
  const { depth } = component;
  const tallies = (bayer ? BAYER_CHANNELS : [component.name]).map(name => ({
    name,
    depth,
    counts: new Uint32Array(2 ** depth),
  }));
  await readPresent(frame, component, rect, (samples, column, row) => {
    for (let parity = 0; parity < 2; parity++) {
      const { counts } = tallies[bayer ? channelIndexAt(bayer, column + parity, row) : 0];
      for (let x = parity; x < samples.length; x += 2) counts[samples[x]]++;
    }
  });
  return tallies.filter(({ counts }) => counts.some(Boolean));
}

function summarise({ depth, counts }: Tally, span: [number, number], white: number): ChannelStatistics {
  const min = counts.findIndex(Boolean);
  const max = counts.findLastIndex(Boolean);
  const total = (weight: (value: number) => number): number => {
    let sum = 0;
    for (let value = min; value <= max; value++) if (counts[value]) sum += counts[value] * weight(value);
    return sum;
  };
  const count = total(() => 1);
  const mean = total(value => value) / count;
  const binWidth = 2 ** Math.max(0, Math.ceil(Math.log2((span[1] - span[0] + 1) / HISTOGRAM_BINS)));
  const first = span[0] - (span[0] % binWidth);
  const bins = new Array<number>(Math.floor((span[1] - first) / binWidth) + 1).fill(0);
  for (let value = min; value <= max; value++) bins[Math.floor((value - first) / binWidth)] += counts[value];
  return {
    count,
    min,
    max,
    mean,
    stddev: Math.sqrt(total(value => (value - mean) ** 2) / count),
    clipped: total(value => Number(value >= Math.min(white, 2 ** depth - 1))) / count,
    bitsSet: times(depth, bit => total(value => (value >> bit) & 1) / count),
    histogram: { first, binWidth, counts: bins },
  };
}

/** Exact, from every raw sample that the file holds. `white` defaults to full scale. */
export async function statisticsOf(frame: Frame, rect?: Rect, white = Infinity): Promise<Statistics> {
  const tallies: Tally[] = [];
  for (const component of frame.layout.components) {
    tallies.push(...(await tally(frame, component, clipRect(rect, frame.layout))));
  }
  const span: [number, number] = [
    Math.min(...tallies.map(({ counts }) => counts.findIndex(Boolean))),
    Math.max(...tallies.map(({ counts }) => counts.findLastIndex(Boolean))),
  ];
  return Object.fromEntries(tallies.map(channel => [channel.name, summarise(channel, span, white)]));
}
