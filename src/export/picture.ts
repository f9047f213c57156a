import { overlayMarks } from '../analysis/measure/marks';
import { type Frame, frameCoverage, wholeRows } from '../decode/frame';
import { readTile } from '../decode/reduce';
import { Refusal } from '../errors';
import { covers } from '../layout/coverage';
import { depthOf } from '../layout/layout';
import { checkRange } from '../layout/numbers';
import type { Tile } from '../layout/tile';
import { apronFor, colourCaveat, Developer, viewsOf } from '../render/develop';
import { missingColour } from '../render/missing';
import { listed, quoted } from '../text';
import { bands, type Chunks, type Deflate, type Output, type Progress } from './output';
import { encodePng } from './png';
import { encodePpm } from './ppm';
import type { PictureRequest } from './request';
import { shortfallOf } from './shortfall';

/** The developed picture as bands of 8-bit RGB rows, with stripes where the file ends. */
export async function* pictureBands(frame: Frame, { look, overlay }: PictureRequest, progress?: Progress): Chunks {
  const { width, height } = frame.layout;
  const coverages = frameCoverage(frame);
  let tile: Tile | undefined;
  const developer = new Developer();
  for (const [from, to] of bands(width, height, progress)) {
    const region = { factor: 1, x: 0, y: from, width, height: to - from, apron: apronFor(frame.layout, look) };
    tile = await readTile(frame, region, 'average', tile);
    const marks = overlay && (await overlayMarks(frame, region, overlay));
    const rgb = developer.develop({ ...tile, marks }, frame.layout, { ...look, marks: overlay }, 3);
    for (const coverage of coverages) {
      for (let y = Math.max(from, coverage.rows); y < to; y++) {
        for (let x = 0; x < width; x++) {
          if (!covers(coverage, x, y)) rgb.set(missingColour(x, y), 3 * ((y - from) * width + x));
        }
      }
    }
    yield rgb;
  }
}

export function pictureOutput(frame: Frame, request: PictureRequest, deflate: Deflate): Output {
  const { layout } = frame;
  const { kind, look, overlay } = request;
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
    chunks: progress => encode(layout.width, layout.height, pictureBands(frame, request, progress), deflate),
  };
}
