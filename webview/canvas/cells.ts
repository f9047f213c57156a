import { channelOf } from '../../src/formats/mosaic';
import { valueOf, valueText } from '../../src/formats/sample';
import { covers } from '../../src/layout/coverage';
import { type Orientation, shownPoint } from '../../src/layout/orientation';
import type { Size } from '../../src/layout/rect';
import { type Tile, tileIndex } from '../../src/layout/tile';
import type { Look } from '../../src/render/tone';
import { figureText } from '../figures';
import { type Picture, valueLength } from '../state/picture';
import { visibleRect } from '../state/tile-plan';
import type { Transform } from '../state/viewport';
import { developed } from './developed';

/** CSS pixels a side from which cells get a grid, and their values. */
const GRID_FROM = 14;
const VALUES_FROM = 30;
/** Long values are drawn only once a cell has this many CSS pixels for each character. */
const CHARACTER_FROM = 6;

export interface Scene {
  picture: Picture;
  look: Look;
  transform: Transform;
  /** The canvas's size before any turn: along the buffer's axes, as `transform` is. */
  canvas: Size;
  orientation: Orientation;
  density: number;
  /** The mark of a difference of 1, where marks hold differences exactly. */
  differenceUnit?: number;
}

export function drawGrid(context: CanvasRenderingContext2D, { picture, transform, canvas, density }: Scene): void {
  const { zoom, left, top } = transform;
  if (zoom < GRID_FROM * density) return;
  const { width, height } = canvas;
  const seen = visibleRect(picture.layout, transform, canvas);
  context.fillStyle = 'rgb(128 128 128 / 45%)';
  for (let x = Math.max(1, seen.x); x < seen.x + seen.width; x++)
    context.fillRect(Math.round(left + x * zoom), 0, 1, height);
  for (let y = Math.max(1, seen.y); y < seen.y + seen.height; y++)
    context.fillRect(0, Math.round(top + y * zoom), width, 1);
}

/** Writes each cell's raw value. Close in, tiles hold the exact samples. */
export function drawValues(context: CanvasRenderingContext2D, scene: Scene, tiles: Tile[]): void {
  const { zoom, left, top } = scene.transform;
  const { layout } = scene.picture;
  const digits = valueLength(scene.picture);
  if (zoom < Math.max(VALUES_FROM, CHARACTER_FROM * digits) * scene.density) return;
  const lineCount = layout.components.length + (layout.mosaic ? 1 : 0);
  const fontSize = Math.min(15 * scene.density, (1.35 * zoom) / Math.max(4, digits), zoom / (1.2 * lineCount));
  context.font = `${fontSize}px ${getComputedStyle(context.canvas).fontFamily}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  const seen = visibleRect(layout, scene.transform, scene.canvas);
  // Text stays upright.
  context.save();
  context.resetTransform();
  for (const tile of tiles) {
    const { data } = developed(tile, layout, scene.look);
    const toX = Math.min(tile.x + tile.width, seen.x + seen.width);
    const toY = Math.min(tile.y + tile.height, seen.y + seen.height);
    for (let y = Math.max(tile.y, seen.y); y < toY; y++) {
      for (let x = Math.max(tile.x, seen.x); x < toX; x++) {
        const at = 4 * ((y - tile.y) * tile.width + x - tile.x);
        context.fillStyle = 0.3 * data[at] + 0.6 * data[at + 1] + 0.1 * data[at + 2] > 125 ? '#000' : '#fff';
        const unturned = { x: left + (x + 0.5) * zoom, y: top + (y + 0.5) * zoom };
        const middle = shownPoint(unturned, scene.canvas, scene.orientation);
        cellLines(scene, tile, x, y).forEach((line, index) => {
          const lineY = middle.y + (index - (lineCount - 1) / 2) * 1.15 * fontSize;
          context.globalAlpha = layout.mosaic && index === 0 ? 0.65 : 1;
          context.fillText(line, middle.x, lineY, 0.94 * zoom);
        });
      }
    }
  }
  context.restore();
}

function cellLines({ picture, look, differenceUnit }: Scene, tile: Tile, x: number, y: number): string[] {
  const { layout, info } = picture;
  if (!covers(info.coverage[0], x, y)) return [];
  const { mosaic } = layout;
  const label = mosaic ? [channelOf(mosaic, x, y)] : [];
  if (look.marks?.kind === 'difference') {
    const mark = tile.marks?.[(y - tile.y) * tile.width + x - tile.x] ?? 0;
    return mark > 0 ? [...label, differenceUnit ? `±${mark / differenceUnit}` : '≠'] : [];
  }
  // A bit plane shows every channel.
  if (look.marks?.kind !== 'bit' && mosaic?.channels.includes(look.view) && look.view !== label[0]) return [];
  const at = tileIndex(tile, x - tile.x, y - tile.y);
  const values = layout.components.map((component, index) => {
    if (!covers(info.coverage[index], x, y)) return '–';
    const plane = tile.planes[index];
    const code = plane instanceof Uint32Array ? plane[at] : plane[at] >> (16 - component.depth);
    const value = valueOf(component, code);
    return picture.target.overTime ? figureText(value) : valueText(component, value);
  });
  return [...label, ...values];
}
