import { bufferSteps, shownPoint } from '../../src/layout/orientation';
import type { Tile } from '../../src/layout/tile';
import type { Picture } from '../state/picture';
import { visibleRect, visibleRegions } from '../state/tile-plan';
import { drawGrid, drawValues, type Scene } from './cells';
import { lookKeyOf } from './developed';
import { Layer } from './layer';
import { drawMissing } from './missing';

/** Draws a picture from the best that has arrived: the whole of it, the tiles of the last zoom, then those of this one. */
export class Painter {
  private readonly overview = new Layer();
  private earlier = new Layer();
  private sharp = new Layer();
  private painted?: { picture: Picture; lookKey: string };
  /** The best tiles so far that make up the whole picture: its overview, until it has been seen whole. */
  private whole: Tile[] = [];

  /** Returns whether every visible tile was there. */
  paint(context: CanvasRenderingContext2D, scene: Scene): boolean {
    const { picture, look, transform, canvas, orientation } = scene;
    const { layout } = picture;
    const regions = visibleRegions(layout, transform, canvas);
    if (regions.length === 0) return true;
    const tiles = regions.flatMap(region => picture.tiles.get(region) ?? []);
    const complete = tiles.length === regions.length;

    if (this.painted?.picture !== picture) this.whole = [picture.overview];
    const seen = visibleRect(layout, transform, canvas);
    const isWhole = complete && seen.width === layout.width && seen.height === layout.height;
    if (isWhole && tiles[0].factor < this.whole[0].factor) this.whole = tiles;

    const lookKey = lookKeyOf(look);
    if (this.painted?.picture !== picture || this.painted.lookKey !== lookKey) {
      for (const layer of [this.overview, this.earlier, this.sharp]) layer.clear();
      this.painted = { picture, lookKey };
    }
    if (this.sharp.factor !== regions[0].factor && !this.sharp.isEmpty) {
      [this.earlier, this.sharp] = [this.sharp, this.earlier];
    }
    if (tiles.length > 0) this.sharp.compose(regions, tiles, layout, look);
    else this.sharp.clear();

    const { zoom, left, top } = transform;
    const { right, down } = bufferSteps(orientation);
    const corner = shownPoint({ x: 0, y: 0 }, canvas, orientation);
    context.save();
    context.setTransform(right.x, down.x, right.y, down.y, corner.x, corner.y);
    context.beginPath();
    context.rect(
      left,
      top,
      Math.max(1, Math.round(layout.width * zoom)),
      Math.max(1, Math.round(layout.height * zoom)),
    );
    context.clip();
    if (!complete && !this.earlier.hides(seen)) {
      this.overview.compose(this.whole, this.whole, layout, { ...look, blended: true });
      this.overview.draw(context, transform, canvas);
    }
    if (!complete) this.earlier.draw(context, transform, canvas);
    this.sharp.draw(context, transform, canvas);
    drawGrid(context, scene);
    drawValues(context, scene, tiles);
    drawMissing(context, picture, transform);
    context.restore();
    return complete;
  }
}
