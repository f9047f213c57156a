// What to say of pixels that stand out, by where they lie.

import type { Point, Size } from '../../layout/rect';
import { counted, grouped, listed } from '../../text';
import { type Finding, MAX_PLACES, type Place } from '../finding';
import { crowdedRows, pointsOnGrid } from './defect-grid';

const MOST_ROWS_LISTED = 6;
const STAND_OUT = 'stand far from all their neighbours';
const ON_GRID = 'repeat on a grid, as phase-detection pixels do';

export interface Defect extends Point {
  isHot: boolean;
  /** Whether it is at an end of the range. */
  isStuck: boolean;
}

interface Search {
  /** Whether only bands of the picture were searched. */
  sampled: boolean;
  hasGlints: boolean;
}

function placesOf(points: Point[]): Place[] {
  return points.slice(0, MAX_PLACES).map(({ x, y }) => ({ x, y, width: 1, height: 1 }));
}

function rowsFinding(rows: number[], pixels: string, width: number): Finding {
  const others = rows.length > MOST_ROWS_LISTED ? [`${grouped(rows.length - MOST_ROWS_LISTED)} more`] : [];
  const named = listed([...rows.slice(0, MOST_ROWS_LISTED).map(String), ...others], 'and');
  return {
    id: 'defect-pixels',
    severity: 'warning',
    message: `${pixels} that ${STAND_OUT} crowd into ${rows.length > 1 ? 'rows' : 'row'} ${named}. That points to lines damaged on the link or in the readout, and not to single pixels.`,
    where: rows.slice(0, MAX_PLACES).map(y => ({ x: 0, y, width, height: 1 })),
  };
}

/** The suspects come row by row. */
export function defectFinding(suspects: Defect[], { width, height }: Size, { sampled, hasGlints }: Search): Finding {
  const onGrid = new Set(pointsOnGrid(suspects));
  const defects = suspects.filter(defect => !onGrid.has(defect));
  const [{ x, y }] = defects.length > 0 ? defects : suspects;
  const among = sampled ? ' in the sampled rows' : '';
  if (defects.length === 0) {
    const message = `${grouped(onGrid.size)} pixels${among} ${STAND_OUT}, the first at (${x}, ${y}). They ${ON_GRID}.`;
    return { id: 'defect-pixels', severity: 'info', message, where: placesOf(suspects) };
  }
  // Garbled samples take any value.
  const stray = defects.filter(({ isStuck }) => !isStuck);
  const rows = new Set(crowdedRows(stray, height));
  const crowded = stray.filter(defect => rows.has(defect.y)).length;
  if (2 * crowded > defects.length) return rowsFinding([...rows], `${grouped(crowded)} pixels${among}`, width);

  const hot = defects.filter(({ isHot }) => isHot).length;
  const dead = defects.length - hot;
  const kinds =
    hot && dead
      ? `${grouped(hot)} hot and ${counted(dead, 'dead pixel')}`
      : counted(hot + dead, hot ? 'hot pixel' : 'dead pixel');
  const claim = defects.length > 1 ? `${STAND_OUT}, the first` : 'stands far from all its neighbours,';
  const areFew = defects.length <= 2;
  const remarks = [
    onGrid.size > 0 && `Another ${grouped(onGrid.size)} ${ON_GRID}.`,
    areFew && hasGlints && 'The scene has fine detail that can look the same: check another picture.',
    !areFew && 'If they lie elsewhere in the next frame, suspect the link instead.',
  ].filter(remark => remark !== false);
  return {
    id: 'defect-pixels',
    severity: areFew ? 'info' : 'warning',
    message: [`${kinds}${among} ${claim} at (${x}, ${y}).`, ...remarks].join(' '),
    where: placesOf(defects),
  };
}
