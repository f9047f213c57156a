import type { Component } from '../layout/layout';
import { APRON, reducedLength, tileIndex, type Tile, type TileRegion } from '../layout/tile';
import { componentCoverage, type Frame } from './frame';
import { pickSamples, RowUses } from './pick';
import { readRows } from './rows';
import { middleSample, windowsAlong, type Window } from './windows';

/** `average` reads every sample under the tile, so detail cannot alias. `pick` reads one in each window. */
export type Reduction = 'average' | 'pick';

interface Job {
  frame: Frame;
  component: Component;
  period: number;
  across: Window[];
  down: Window[];
}

/** Mid-scale, which is also neutral for chroma. */
const ABSENT = 0x8000;

export async function readTile(frame: Frame, region: TileRegion, reduction: Reduction = 'average'): Promise<Tile> {
  const { layout } = frame;
  const period = layout.bayer ? 2 : 1;
  const planes: Uint16Array[] = [];
  for (const component of layout.components) {
    const coverage = componentCoverage(frame, component);
    const rows = coverage.rows + Math.sign(coverage.columns);
    const { subX, subY, columns } = component;
    const horizontal = { samples: columns, pixels: layout.width, sub: subX, period };
    const vertical = { samples: rows, pixels: Math.min(layout.height, rows * subY), sub: subY, period };
    const job: Job = {
      frame,
      component,
      period,
      across: windowsAlong(horizontal, region.factor, region.x, region.width),
      down: windowsAlong(vertical, region.factor, region.y, region.height),
    };
    const plane = new Uint16Array(job.across.length * job.down.length);
    if (rows === 0) plane.fill(ABSENT);
    else await (reduction === 'pick' || region.factor === 1 ? pick : average)(job, plane);
    // Rows of a later plane that the file lacks show through their stripes, so they must not borrow other rows' colours.
    const firstLacking = reducedLength(vertical.pixels, region.factor) - region.y;
    if (component.plane > 0 && rows < component.rows)
      plane.fill(ABSENT, Math.max(0, tileIndex(region, -APRON, firstLacking)));
    planes.push(plane);
  }
  return { ...region, planes };
}

async function pick({ frame, component, period, across, down }: Job, plane: Uint16Array): Promise<void> {
  const middles = (windows: Window[]): number[] => windows.map(window => middleSample(window, period));
  const samples = await pickSamples(frame, component, middles(across), middles(down));
  const shift = 16 - component.depth;
  for (let index = 0; index < plane.length; index++) plane[index] = samples[index] << shift;
}

async function average({ frame, component, period, across, down }: Job, plane: Uint16Array): Promise<void> {
  const targets = new RowUses<{ start: number; weight: number }>();
  down.forEach(({ phase, from, to }, index) => {
    for (let k = Math.floor(from); k < to; k++) {
      const weight = (Math.min(to, k + 1) - Math.max(from, k)) / (to - from);
      targets.add(phase + period * k, { start: index * across.length, weight });
    }
  });
  const { span, averageRow } = rowAverager(across, period);
  const sums = new Float32Array(plane.length);
  await readRows(frame, component, targets.rows(), span, (samples, row) => {
    const means = averageRow(samples);
    for (const { start, weight } of targets.of(row)) {
      for (let x = 0; x < means.length; x++) sums[start + x] += weight * means[x];
    }
  });
  const scale = 2 ** (16 - component.depth);
  for (let index = 0; index < plane.length; index++) plane[index] = Math.min(0xffff, sums[index] * scale + 0.5);
}

/** Takes each window's mean from running sums, so that the cost does not grow with the window. */
function rowAverager(
  windows: Window[],
  period: number,
): { span: [number, number]; averageRow: (samples: Uint16Array) => Float32Array } {
  const firsts = Int32Array.from(windows, ({ phase, from }) => phase + period * Math.floor(from));
  const lasts = Int32Array.from(windows, ({ phase, to }) => phase + period * (Math.ceil(to) - 1));
  const firstExcess = Float64Array.from(windows, ({ from }) => from - Math.floor(from));
  const lastExcess = Float64Array.from(windows, ({ to }) => Math.ceil(to) - to);
  const inverseWidths = Float64Array.from(windows, ({ from, to }) => 1 / (to - from));
  const start = firsts.reduce((a, b) => Math.min(a, b));
  const end = lasts.reduce((a, b) => Math.max(a, b)) + 1;
  // before[i] is the sum of the samples of i's channel that lie before i.
  const before = new Uint32Array(end - start + period);
  const means = new Float32Array(windows.length);

  const averageRow = (samples: Uint16Array): Float32Array => {
    for (let index = 0; index < samples.length; index++) before[index + period] = before[index] + samples[index];
    for (let x = 0; x < means.length; x++) {
      const first = firsts[x] - start;
      const last = lasts[x] - start;
      const sum =
        before[last + period] - before[first] - firstExcess[x] * samples[first] - lastExcess[x] * samples[last];
      means[x] = sum * inverseWidths[x];
    }
    return means;
  };
  return { span: [start, end], averageRow };
}
