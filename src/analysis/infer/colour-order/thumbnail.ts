import { pause } from '../../../decode/byte-source';
import { type Frame, wholeRows } from '../../../decode/frame';
import { readSamples } from '../../../decode/rows';
import { channelOf } from '../../../formats/mosaic';
import { rangeOf } from '../../../formats/sample';
import { decompand } from '../../../layout/decompand';
import type { Component, Layout } from '../../../layout/layout';
import { range, times } from '../../../lists';
import { yuvMixes } from '../../../render/colour';
import { evenlySpaced } from '../../spacing';

/** A small picture, as one plane for each primary, row by row. */
export interface Thumbnail {
  width: number;
  height: number;
  planes: [red: Float32Array, green: Float32Array, blue: Float32Array];
}

const MOST_COLUMNS = 128;
const MOST_ROWS = 80;
/** Each cell averages at least this many pixels of a row, against noise. */
const LEAST_CELL_WIDTH = 4;
/** Where a mosaic has no green, the first of these that it has stands in. */
const MIDDLE_FILTERS = ['G', 'Y', 'C', 'W'];

/** The pixels that each cell averages: a whole number of the mosaic's periods, or of chroma samples. */
interface CellGrid {
  lefts: number[];
  tops: number[];
  width: number;
  height: number;
}

function cellGridOf(frame: Frame): CellGrid {
  const { mosaic, components } = frame.layout;
  const across = mosaic?.width ?? Math.max(...components.map(({ subX }) => subX));
  const [width, height] = [across * Math.ceil(LEAST_CELL_WIDTH / across), mosaic?.height ?? 1];
  const spread = (length: number, size: number, most: number): number[] => {
    const available = Math.floor(length / size);
    return evenlySpaced(Math.min(most, available), available).map(cell => size * cell);
  };
  const tops = spread(wholeRows(frame), Math.max(height, ...components.map(({ subY }) => subY)), MOST_ROWS);
  return { lefts: spread(frame.layout.width, width, MOST_COLUMNS), tops, width, height };
}

/** Each cell's mean under each of `filters`, or of the whole component if there is no mosaic. */
async function meansOf(frame: Frame, component: Component, cells: CellGrid, filters = ['']): Promise<Float32Array[]> {
  const { mosaic } = frame.layout;
  const lefts = Int32Array.from(cells.lefts, left => left / component.subX);
  const width = cells.width / component.subX;
  const planes = filters.map(() => new Float32Array(lefts.length * cells.tops.length));
  const sites = times(cells.height, y => times(width, x => (mosaic ? filters.indexOf(channelOf(mosaic, x, y)[0]) : 0)));
  const weights = filters.map((_, filter) => 1 / sites.flat().filter(site => site === filter).length);
  const rows = cells.tops.flatMap(top => range(top / component.subY, top / component.subY + cells.height));
  let visited = 0;
  await readSamples(frame, component, rows, [0, component.columns], samples => {
    const start = Math.floor(visited / cells.height) * lefts.length;
    sites[visited++ % cells.height].forEach((filter, x) => {
      if (filter < 0) return;
      const [plane, weight] = [planes[filter], weights[filter]];
      for (let cell = 0; cell < lefts.length; cell++) {
        const value = samples[lefts[cell] + x];
        if (Number.isFinite(value)) plane[start + cell] += weight * value;
      }
    });
  });
  return planes;
}

/** From 0 for black to 1 for white, and beyond those for colours that RGB cannot show. */
function primariesOf(layout: Layout, luma: Float32Array, u: Float32Array, v: Float32Array): Float32Array[] {
  return yuvMixes(layout).map(([fromY, fromU, fromV, constant]) => {
    const plane = new Float32Array(luma.length);
    for (let at = 0; at < plane.length; at++) plane[at] = fromY * luma[at] + fromU * u[at] + fromV * v[at] + constant;
    return plane;
  });
}

/** Red, green and blue; or Y, U and V at the top of 16 bits. */
async function readPlanes(frame: Frame, cells: CellGrid): Promise<Float32Array[] | undefined> {
  const { mosaic, components, format, knees } = frame.layout;
  if (mosaic) {
    const middle = MIDDLE_FILTERS.find(filter => mosaic.pattern.includes(filter));
    if (!middle || !mosaic.pattern.includes('R') || !mosaic.pattern.includes('B')) return undefined;
    const planes = await meansOf(frame, components[0], cells, ['R', middle, 'B']);
    return knees ? planes.map(plane => plane.map(code => decompand(knees, code))) : planes;
  }
  if ((format.model !== 'rgb' && format.model !== 'yuv') || components.length < 3) return undefined;
  const planes: Float32Array[] = [];
  for (const component of components.slice(0, 3)) {
    const [plane] = await meansOf(frame, component, cells);
    // Components may differ in depth, as in 5-6-5.
    const scale = format.model === 'yuv' ? 2 ** (16 - component.depth) : 1 / rangeOf(component)[1];
    for (let at = 0; at < plane.length; at++) plane[at] *= scale;
    planes.push(plane);
  }
  return planes;
}

/**
 * The frame as its layout shows it. YUV comes with a second thumbnail that has U and V exchanged, since that does more
 * than exchange red and blue. Empty if the frame has no such pair.
 */
export async function readThumbnails(frame: Frame): Promise<Thumbnail[]> {
  const cells = cellGridOf(frame);
  const [width, height] = [cells.lefts.length, cells.tops.length];
  const planes = width * height > 0 ? await readPlanes(frame, cells) : undefined;
  if (!planes) return [];
  const thumbnail = ([red, green, blue]: Float32Array[]): Thumbnail => ({ width, height, planes: [red, green, blue] });
  if (frame.layout.format.model !== 'yuv') return [thumbnail(planes)];
  await pause(frame.source);
  const [luma, u, v] = planes;
  return [thumbnail(primariesOf(frame.layout, luma, u, v)), thumbnail(primariesOf(frame.layout, luma, v, u))];
}
