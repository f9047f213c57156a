import { differenceMarks } from '../analysis/measure/difference-places';
import { overlayMarks } from '../analysis/measure/marks';
import { type Frame, frameCoverage, wholeRows } from '../decode/frame';
import { readTile } from '../decode/reduce';
import { Refusal } from '../errors';
import { type Coverage, covers } from '../layout/coverage';
import { depthOf } from '../layout/layout';
import { checkRange } from '../layout/numbers';
import { shownSize, UPRIGHT } from '../layout/orientation';
import type { Rect } from '../layout/rect';
import type { Tile } from '../layout/tile';
import { apronFor, colourCaveat, Developer, viewsOf } from '../render/develop';
import { missingColour } from '../render/missing';
import type { Look } from '../render/tone';
import { listed, quoted } from '../text';
import { oriented, stripsFor } from './oriented';
import type { Chunks, Deflate, Output, Progress } from './output';
import { encodePng } from './png';
import { encodePpm } from './ppm';
import type { PictureRequest } from './request';
import { shortfallOf } from './shortfall';

function stripeMissing(rgb: Uint8Array, strip: Rect, coverage: Coverage): void {
  for (let y = Math.max(strip.y, coverage.rows); y < strip.y + strip.height; y++) {
    for (let x = strip.x; x < strip.x + strip.width; x++) {
      if (!covers(coverage, x, y)) rgb.set(missingColour(x, y), 3 * ((y - strip.y) * strip.width + x - strip.x));
    }
  }
}

/** The developed picture as bands of 8-bit RGB rows, with stripes where the file ends. */
export async function* pictureBands(frame: Frame, request: PictureRequest, progress?: Progress, other?: Frame): Chunks {
  const { overlay, differenceGain: gain = 1, orientation = UPRIGHT } = request;
  const look: Look = { ...request.look, marks: other ? { kind: 'difference', gain } : overlay };
  const coverages = frameCoverage(frame);
  let tile: Tile | undefined;
  const developer = new Developer();
  for (const strip of stripsFor(frame.layout, orientation, progress)) {
    const region = { ...strip, factor: 1, apron: apronFor(frame.layout, look) };
    tile = await readTile(frame, region, 'average', tile);
    const marks = await (other
      ? differenceMarks(frame, other, region)
      : overlay && overlayMarks(frame, region, overlay));
    const rgb = developer.develop({ ...tile, marks }, frame.layout, look, 3);
    for (const coverage of coverages) stripeMissing(rgb, strip, coverage);
    yield oriented(rgb, strip, orientation);
  }
}

/** With `other`, it is the picture of the two frames' differences. */
export function pictureOutput(frame: Frame, request: PictureRequest, deflate: Deflate, other?: Frame): Output {
  const { layout } = frame;
  const { kind, look, overlay, orientation = UPRIGHT } = request;
  const { width, height } = shownSize(layout, orientation);
  const views = viewsOf(layout);
  if (!views.includes(look.view)) {
    throw new Refusal(`The view of this format must be ${listed(views)}, not ${quoted(look.view)}.`);
  }
  if (overlay?.kind === 'bit') checkRange(overlay.bit, 0, depthOf(layout) - 1, 'Bit');
  const encode = kind === 'png' ? encodePng : encodePpm;
  const rows = wholeRows(frame);
  const caveat = look.view === 'colour' ? colourCaveat(layout) : undefined;
  return {
    warnings: [
      ...(rows < layout.height ? [shortfallOf(frame, rows), 'The missing pixels are striped.'] : []),
      ...(caveat ? [caveat] : []),
    ],
    chunks: progress => encode(width, height, pictureBands(frame, request, progress, other), deflate),
  };
}
