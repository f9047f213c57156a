// Faults on the way from the sensor, planted in healthy frames by editing their bytes.

import type { Finding, FindingId } from '../../src/analysis/finding';
import { packFrame } from '../../src/decode/pack';
import { readGrid } from '../../src/decode/rows';
import type { Layout } from '../../src/layout/layout';
import { frameOf } from '../support/frames';
import { embeddedRow } from './findings-faults';
import type { Random } from './random';

/** One healthy frame, from its first byte, and the frames that follow it. */
export interface Healthy {
  source: string;
  layout: Layout;
  frames: Uint8Array[];
}

export interface Planted {
  bytes: Uint8Array;
  /** The frame to inspect. */
  index?: number;
  truth: string;
  isPlaced(finding: Finding): boolean;
  /** The byte counts of which the message should give one. */
  amounts?: number[];
  /** Whether it moves the picture by two pixels of a colour or less, and no further. */
  isSlight?: boolean;
}

type Plant = (healthy: Healthy, random: Random) => Planted | undefined | Promise<Planted | undefined>;

const joined = (...parts: Uint8Array[]) => new Uint8Array(Buffer.concat(parts));
const rowIn = ({ height }: Layout, random: Random) => random.whole(Math.ceil(0.05 * height), Math.floor(0.95 * height));
const beginsNear = (row: number) => (finding: Finding) => Math.abs((finding.where?.[0]?.y ?? -9) - row) <= 2;

const isSlight = ({ width, planes, mosaic }: Layout, bytes: number) =>
  bytes <= (2 * (mosaic?.width ?? 1) * planes[0].rowBytes) / width;

function wrapped({ layout, frames }: Healthy, row: number, byte: number): Planted {
  const { stride, rowBytes } = layout.planes[0];
  const start = row * stride + byte;
  const [first, second = first] = frames;
  const column = Math.min(layout.width - 1, (byte * layout.width) / rowBytes);
  return {
    bytes: joined(first.subarray(first.length - start), second.subarray(0, first.length - start)),
    truth: `row ${row}, byte ${byte}`,
    isPlaced: finding => beginsNear(row)(finding) && Math.abs((finding.where?.[0].x ?? 0) - column) <= 4,
    amounts: [start],
    isSlight: isSlight(layout, start),
  };
}

function slipped(isLoss: boolean, most: (stride: number) => number): Plant {
  return ({ layout, frames }, random) => {
    const [frame, next = frame] = frames;
    const { stride } = layout.planes[0];
    const [row, count] = [rowIn(layout, random), Math.round(random.scaled(1, most(stride)))];
    const at = row * stride + random.whole(0, stride - 1);
    const stream = joined(frame.subarray(0, at), frame.subarray(isLoss ? at + count : at - count), next);
    if (count % stride === 0) return undefined;
    return {
      bytes: stream.subarray(0, frame.length),
      truth: `${count} bytes in row ${row}`,
      isPlaced: beginsNear(row),
      amounts: [count % stride],
      isSlight: isSlight(layout, count),
    };
  };
}

/** Changes the samples of the mosaic, of luma, or of every primary. */
async function withSamples({ layout, frames }: Healthy, change: (row: Uint16Array, most: number) => void) {
  if (layout.components.some(({ depth, sample, packings }) => depth > 16 || sample || packings[0].decompress))
    return undefined;
  const frame = await frameOf(frames[0], layout.spec);
  const grids: Uint16Array[] = [];
  for (const component of layout.components) {
    const { rows, columns, depth, name } = component;
    const grid = (await readGrid(frame, component, 0, rows)) as Uint16Array;
    if (!['U', 'V', 'A'].includes(name))
      for (let y = 0; y < rows; y++) change(grid.subarray(y * columns, (y + 1) * columns), 2 ** depth - 1);
    grids.push(grid);
  }
  return packFrame(layout, ...grids);
}

/** Takes the rows from `row` down, in every plane, from another frame. */
function spliced({ planes, height }: Layout, upper: Uint8Array, lower: Uint8Array, row: number): Uint8Array {
  const bytes = upper.slice();
  for (const { start, stride, rows } of planes) {
    const from = start + Math.floor((row * rows) / height) * stride;
    bytes.set(lower.subarray(from, start + rows * stride), from);
  }
  return bytes;
}

/** The same scene after the camera has turned: what leaves on one side is mirrored on the other. */
async function turned(healthy: Healthy, across: number, down: number) {
  const { layout } = healthy;
  const period = layout.mosaic?.width ?? 1;
  const bytes = await withSamples(healthy, row => {
    const old = row.slice();
    const mirrored = (x: number) => x - 2 * period * Math.ceil((x + 1 - row.length) / period);
    row.forEach((_, x) => (row[x] = old[x + across < row.length ? x + across : mirrored(x + across)]));
  });
  const { start, stride, rows } = layout.planes[0];
  if (down >= 0) return bytes?.copyWithin(start + down * stride, start, start + (rows - down) * stride);
  bytes?.copyWithin(start, start - down * stride, start + rows * stride);
  const cell = layout.mosaic?.height ?? 1;
  for (let y = rows + down; y < rows; y++) {
    const from = y - cell * (2 * Math.floor((y - rows - down) / cell) + 1);
    bytes?.copyWithin(start + y * stride, start + from * stride, start + (from + 1) * stride);
  }
  return bytes;
}

function blanked({ layout, frames }: Healthy, period: number, phase: number, fill: number): Planted {
  const bytes = frames[0].slice();
  for (const { start, stride, rows } of layout.planes)
    for (let y = phase; y < rows; y += period) bytes.fill(fill, start + y * stride, start + (y + 1) * stride);
  const isPlaced = ({ where }: Finding) => where?.[0].y === phase;
  return { bytes, truth: `row ${phase} of every ${period} is ${fill}`, isPlaced };
}

export const TRANSPORT_FAULTS: Record<string, { id: FindingId; plant: Plant }> = {
  'begins at any byte': {
    id: 'out-of-step',
    plant: (healthy, random) =>
      wrapped(healthy, rowIn(healthy.layout, random), random.whole(1, healthy.layout.planes[0].stride - 1)),
  },
  'begins at a later row': {
    id: 'out-of-step',
    plant: (healthy, random) => wrapped(healthy, rowIn(healthy.layout, random), 0),
  },
  'begins within the first row': {
    id: 'out-of-step',
    plant: (healthy, random) =>
      wrapped(healthy, 0, Math.round(random.scaled(1, healthy.layout.planes[0].rowBytes - 1))),
  },
  'bytes lost, up to 4 rows': { id: 'out-of-step', plant: slipped(true, stride => 4 * stride) },
  'bytes repeated, up to a row': { id: 'out-of-step', plant: slipped(false, stride => stride - 1) },
  'torn as the camera turns': {
    id: 'out-of-step',
    async plant(healthy, random) {
      const { layout, frames } = healthy;
      const [across, down] = [random.whole(2, layout.width / 32), random.whole(0, layout.height / 100)];
      const row = rowIn(layout, random);
      // Turning one way repeats some rows of the scene, and turning the other way skips some.
      const moved = 4 * down * random.pick([1, -1]);
      const lower = await turned(healthy, 4 * across, moved);
      const truth = `row ${row}, by ${4 * across} and ${moved}`;
      return lower && { bytes: spliced(layout, frames[0], lower, row), truth, isPlaced: beginsNear(row) };
    },
  },
  'lower part left from the frame before': {
    id: 'out-of-step',
    plant({ layout, frames: [first, second] }, random) {
      const row = rowIn(layout, random);
      if (!second || Buffer.compare(first, second) === 0) return undefined;
      const bytes = joined(first, spliced(layout, second, first, row));
      return { bytes, index: 1, truth: `row ${row}`, isPlaced: beginsNear(row) };
    },
  },
  'a field missing': {
    id: 'blank-rows',
    plant: (healthy, random) => blanked(healthy, 2, random.whole(0, 1), random.pick([0, 0, 0x80, 0xff])),
  },
  'every nth row blank': {
    id: 'blank-rows',
    plant(healthy, random) {
      const period = random.whole(3, Math.min(16, healthy.layout.height / 8));
      return blanked(healthy, period, random.whole(0, period - 1), 0);
    },
  },
  'every nth column wrong': {
    id: 'bad-columns',
    async plant(healthy, random) {
      const period = random.pick([2, 3, 4, 4, 5, 8, 8, 16, 32]);
      const phase = random.whole(0, period - 1);
      const ways: Record<string, (value: number, most: number) => number> = {
        zero: () => 0,
        full: (_, most) => most,
        random: (_, most) => random.whole(0, most),
        shifted: (value, most) => (value << 2) & most,
      };
      const way = random.pick(Object.keys(ways));
      const bytes = await withSamples(healthy, (row, most) => {
        for (let x = phase; x < row.length; x += period) row[x] = ways[way](row[x], most);
      });
      const isPlaced = ({ where }: Finding) => where?.[0].x === phase;
      return bytes && { bytes, truth: `column ${phase} of every ${period} is ${way}`, isPlaced };
    },
  },
  'columns copy others': {
    id: 'bad-columns',
    async plant(healthy, random) {
      const { width } = healthy.layout;
      const count = 4 * Math.round(random.scaled(1, width / 16));
      const to = random.chance(0.5) ? width - count : random.whole(count, width - count);
      const from = random.chance(0.5) ? to - count : random.whole(0, to - count);
      const bytes = await withSamples(healthy, row => row.copyWithin(to, from, from + count));
      const isPlaced = ({ where = [] }: Finding) => where.some(one => one.x === to && one.width === count);
      return bytes && { bytes, truth: `${count} columns at ${to}, from ${from}`, isPlaced };
    },
  },
  'embedded rows': {
    id: 'embedded-rows',
    plant({ layout, frames }, random) {
      if (layout.components[0].sample) return undefined;
      const { stride, rowBytes } = layout.planes[0];
      const [bytes, count] = [frames[0].slice(), random.pick([1, 2, 2, 3, 4, 8])];
      const first = embeddedRow(random, rowBytes, 'tagged');
      const kinds: Record<string, () => Uint8Array> = {
        tagged: () => embeddedRow(random, rowBytes, 'tagged'),
        random: () => random.bytes(rowBytes),
        filler: () => new Uint8Array(rowBytes).fill(first[rowBytes - 1]),
        short: () => joined(first.subarray(0, 7), new Uint8Array(rowBytes - 7).fill(first[rowBytes - 1])),
        histogram: () => new Uint8Array(rowBytes).map((_, at) => (at < 256 && at % 4 < 2 ? random.whole(0, 40) : 0)),
      };
      const kind = random.pick(Object.keys(kinds));
      for (let y = 0; y < count; y++) bytes.set(y === 0 ? first : kinds[kind](), y * stride);
      const isPlaced = ({ where }: Finding) => where?.[0].y === 0 && where[0].height === count;
      return { bytes, truth: `${count} rows, then ${kind}`, isPlaced };
    },
  },
  'torn between two views': {
    id: 'out-of-step',
    async plant(healthy, random) {
      const { layout, frames } = healthy;
      const upper = await turned(healthy, 4 * random.whole(layout.width >> 4, layout.width >> 3), 0);
      const { start, stride, rows } = layout.planes[0];
      const [row, by] = [rowIn(layout, random), 4 * stride * random.whole(rows >> 4, rows / 5)];
      const plane = upper?.subarray(start, start + rows * stride);
      plane?.set(joined(plane.subarray(by), plane.subarray(0, by)));
      // The moved view has an edge of its own, which is kept out of sight.
      const at = Math.min(row, rows - by / stride);
      const bytes = upper && spliced(layout, upper, frames[0], at - 1);
      // A writer is overtaken at any burst of 64 bytes, not only at a row's end.
      const end = 64 * Math.floor((start + (at - 1 + random.next()) * stride) / 64);
      bytes?.set(upper?.subarray(start, end) ?? [], start);
      return bytes && { bytes, truth: `row ${at - 1}`, isPlaced: beginsNear(at - 1) };
    },
  },
  'begins at any byte, as the camera turns': {
    id: 'out-of-step',
    async plant(healthy, random) {
      const { layout, frames } = healthy;
      const later = await turned(healthy, 4 * random.whole(1, layout.width / 64), 0);
      const [row, byte] = [rowIn(layout, random), random.whole(0, layout.planes[0].stride - 1)];
      return later && wrapped({ ...healthy, frames: [frames[0], later] }, row, byte);
    },
  },
};

/** Scenes and processing that resemble those faults. Each gives a sample's new value. */
type Paint = (at: (x: number, y: number) => number, x: number, y: number) => number;

export const LOOKALIKES: Record<string, (layout: Layout, random: Random, level: number) => Paint> = {
  horizon(layout, random, level) {
    const [row, isFlat] = [rowIn(layout, random), random.chance(0.5)];
    return (at, x, y) =>
      y >= row ? at(x, y) : isFlat ? level * (1.5 + y / 2000 + random.normal() / 100) : at(x, y) / 2 + level;
  },
  'door frame'({ width }, random, level) {
    const [left, wide, gain] = [random.whole(8, width - 8), random.scaled(4, width), random.pick([0, 0.3])];
    return (at, x, y) =>
      x >= left && x < left + wide ? gain * at(x, y) + level * (0.2 + random.normal() / 100) : at(x, y);
  },
  blinds(_, random, level) {
    const [period, isUpright, gain] = [random.whole(8, 40), random.chance(0.3), random.pick([0, 0.3])];
    const noise = random.pick([0, 0.01]);
    return (at, x, y) =>
      (isUpright ? x : y) % period < period / 2 ? gain * at(x, y) + level * (0.3 + noise * random.normal()) : at(x, y);
  },
  letterbox({ width, height }, random, level) {
    const [share, isUpright, black] = [random.between(0.03, 0.2), random.chance(0.3), random.pick([0, level / 8])];
    const isBar = (at: number, size: number) => Math.min(at, size - 1 - at) < share * size;
    return (at, x, y) => ((isUpright ? isBar(x, width) : isBar(y, height)) ? black : at(x, y));
  },
  'enlarged by repeating pixels'({ mosaic }, random) {
    const [factor, period] = [random.pick([1.25, 1.5, 2, 3, 4]), mosaic?.width ?? 1];
    const from = (at: number) => period * Math.floor(Math.floor(at / period) / factor) + (at % period);
    return (at, x, y) => at(from(x), from(y));
  },
  'interlaced, in motion'({ width }, random) {
    const moved = 4 * random.whole(1, 6);
    return (at, x, y) => at(y % 2 === 1 && x + moved < width ? x + moved : x, y);
  },
  'column noise'({ width }, random, level) {
    const period = random.pick([4, 8, 16, width]);
    const offsets = Array.from({ length: period }, () => (level * random.normal()) / 100);
    return (at, x, y) => at(x, y) + offsets[x % period];
  },
  'inset picture'({ width, height }, random) {
    const [left, top] = [width, height].map(size => 4 * random.whole(size / 8, size / 6));
    return (at, x, y) => (x >= left && y >= top ? at(x - left, y - top + 4) : at(x, y));
  },
  'horizon under haze'(layout, random, level) {
    const [row, waves] = [rowIn(layout, random), random.between(3, 18) / layout.width];
    return (at, x, y) =>
      y >= row ? at(x, y) : level * (1.4 + 0.15 * Math.sin(waves * x + y / 90) + random.normal() / 200);
  },
  'horizon that is not quite level'(layout, random, level) {
    const [row, rise] = [rowIn(layout, random), random.between(-2, 2) / layout.width];
    return (at, x, y) => {
      const ground = Math.min(1, Math.max(0, y - row - rise * x));
      return ground * at(x, y) + (1 - ground) * level * (1.5 + random.normal() / 100);
    };
  },
  'thin line'(layout, random, level) {
    const [row, thickness] = [rowIn(layout, random), random.pick([1, 1, 1, 2, 3])];
    const [gain, glow, noise] = random.pick([
      // More rows of zeros than one are blank rows.
      [0, thickness > 1 ? 0.1 : 0, 0],
      [0, 0.2, 0.01],
      [0, 2, 0.3],
      [0.3, 0, 0],
    ]);
    return (at, x, y) =>
      y >= row && y < row + thickness ? gain * at(x, y) + level * (glow + noise * random.normal()) : at(x, y);
  },
  'calibration chessboard'({ width, height, mosaic }, random, level) {
    const [side, tilt] = [random.between(1 / 24, 1 / 9) * width, random.normal() * random.pick([0.002, 0.02])];
    const [left, top, blur] = [random.next() * side, random.next() * side, random.between(0.5, 1.5)];
    const [reach, noise] = [random.pick([0.3, 0.4, 1]), random.scaled(0.003, 0.03)];
    const wave = (at: number) => Math.tanh((Math.sin((Math.PI * at) / side) * side) / Math.PI / blur);
    return (at, x, y) => {
      const [across, down] = [x + tilt * y, y - tilt * x];
      const inside = Math.min(
        reach * width - Math.abs(across - width / 2),
        reach * height - Math.abs(down - height / 2),
      );
      const cover = (1 + Math.tanh(inside / blur)) / 2;
      const light = (1 + 0.9 * wave(across + left) * wave(down + top)) * (mosaic && (x + y) % 2 === 0 ? 0.6 : 1);
      return (1 - cover) * at(x, y) + cover * level * (light + noise * Math.sqrt(light) * random.normal());
    };
  },
};

export async function painted(healthy: Healthy, name: string, random: Random): Promise<Uint8Array | undefined> {
  const { width, height } = healthy.layout;
  const rows: Uint16Array[] = [];
  if (!(await withSamples(healthy, row => rows.push(row.slice())))) return undefined;
  const level = rows[height >> 1].reduce((sum, value) => sum + value, 0) / width;
  const paint = LOOKALIKES[name](healthy.layout, random, level);
  let index = 0;
  return withSamples(healthy, (row, most) => {
    const [top, y] = [index - (index % height), index++ % height];
    const at = (column: number, line: number) => rows[top + line][column];
    for (let x = 0; x < width; x++) row[x] = Math.max(0, Math.min(most, Math.round(paint(at, x, y))));
  });
}
