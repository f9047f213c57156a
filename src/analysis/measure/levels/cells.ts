import { componentCoverage, type Frame } from '../../../decode/frame';
import { pickCodes, pickSamples } from '../../../decode/pick';
import type { Mosaic } from '../../../formats/mosaic';
import { isWide, type Samples, toValues } from '../../../formats/sample';
import type { Component } from '../../../layout/layout';
import { range } from '../../../lists';
import { hasPrimaries } from '../../../render/filters';
import { evenlySpaced } from '../../spacing';

/** Cells sampled. The sample does not depend on the screen, so the view and an export agree. */
const SAMPLED_CELLS = 8000;

/** A few sites from each sampled cell of the picture: R, G, G and B where it has those, or else one of each channel. */
export interface CellSamples {
  values: Samples;
  /** The filter of each site that was taken. */
  letters: string[];
}

/** The first index of each sampled cell along a side. */
function spread(length: number, period: number, step: number): number[] {
  const cells = Math.max(1, Math.floor(length / period));
  return evenlySpaced(Math.ceil(cells / step), cells).map(cell => period * cell);
}

function sitesTaken(mosaic: Mosaic | undefined): number[] {
  if (!mosaic) return [0, 1, 2, 3];
  const letters = mosaic.sites.map(channel => mosaic.channels[channel][0]);
  if (!hasPrimaries(mosaic)) return mosaic.channels.map((_, channel) => mosaic.sites.indexOf(channel));
  return [letters.indexOf('R'), letters.indexOf('G'), letters.lastIndexOf('G'), letters.indexOf('B')];
}

export function sameKind<T extends Samples>(like: T, length: number): T {
  return new (like.constructor as new (length: number) => T)(length);
}

export async function sampleCells(frame: Frame, component: Component): Promise<CellSamples> {
  const { mosaic } = frame.layout;
  const { width, height } = mosaic ?? { width: 2, height: 2 };
  const sites = sitesTaken(mosaic);
  const letters = sites.map(site => (mosaic ? mosaic.channels[mosaic.sites[site]][0] : component.name));
  const held = componentCoverage(frame, component).rows;
  if (held === 0) return { values: new Uint16Array(), letters };

  const step = Math.max(1, Math.sqrt((component.columns * held) / (width * height * SAMPLED_CELLS)));
  const along = (length: number, period: number): number[] =>
    spread(length, period, step).flatMap(first => range(first, first + period).map(at => Math.min(at, length - 1)));
  const [columns, rows] = [along(component.columns, width), along(held, height)];
  const grid = isWide(component)
    ? toValues(component, await pickCodes(frame, component, columns, rows))
    : await pickSamples(frame, component, columns, rows);
  const offsets = sites.map(site => Math.floor(site / width) * columns.length + (site % width));
  const values = sameKind(grid, (grid.length / (width * height)) * sites.length);
  for (let y = 0, out = 0; y < rows.length; y += height) {
    for (let x = 0; x < columns.length; x += width) {
      for (let site = 0; site < offsets.length; site++) values[out++] = grid[y * columns.length + x + offsets[site]];
    }
  }
  return { values, letters };
}

/** The values of one site of every cell. */
export function siteValues({ values, letters }: CellSamples, site: number): Samples {
  const ofSite = sameKind(values, values.length / letters.length);
  for (let cell = 0; cell < ofSite.length; cell++) ofSite[cell] = values[cell * letters.length + site];
  return ofSite;
}
