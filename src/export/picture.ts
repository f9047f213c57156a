import { bitMarks, clippingMarks } from '../analysis/marks';
import { frameCoverage, wholeRows, type Frame } from '../decode/frame';
import { readTile } from '../decode/reduce';
import { Refusal } from '../errors';
import { covers } from '../layout/coverage';
import { depthOf } from '../layout/layout';
import { checkRange } from '../layout/numbers';
import type { TileRegion } from '../layout/tile';
import { develop, viewsOf } from '../render/develop';
import { missingColour } from '../render/missing';
import { listed, quoted } from '../text';
import { bands, type Chunks, type Output, type Progress } from './output';
import { encodePng } from './png';
import { encodePpm } from './ppm';
import type { PictureRequest } from './request';
import { shortfallOf } from './shortfall';

function marksOf(
  frame: Frame,
  region: TileRegion,
  overlay: NonNullable<PictureRequest['overlay']>,
): Promise<Uint16Array> {
  if (overlay.kind === 'bit') return bitMarks(frame, region, overlay.bit, overlay.component);
  return clippingMarks(frame, region, overlay.level);
}

/** The developed picture as bands of 8-bit RGB rows, with stripes where the file ends. */
async function* pictureBands(frame: Frame, { look, overlay }: PictureRequest, progress?: Progress): Chunks {
  const { width, height } = frame.layout;
  const coverages = frameCoverage(frame);
  for (const [from, to] of bands(width, height, progress)) {
    const region = { factor: 1, x: 0, y: from, width, height: to - from };
    const tile = await readTile(frame, region);
    const marks = overlay && (await marksOf(frame, region, overlay));
    const rgba = develop({ ...tile, marks }, frame.layout, { ...look, marks: overlay });
    for (const coverage of coverages) {
      for (let y = Math.max(from, coverage.rows); y < to; y++) {
        for (let x = 0; x < width; x++) {
          if (!covers(coverage, x, y)) rgba.set(missingColour(x, y), 4 * ((y - from) * width + x));
        }
      }
    }
    const rgb = new Uint8Array((rgba.length / 4) * 3);
    for (let at = 0, out = 0; at < rgba.length; at += 4, out += 3) {
      rgb[out] = rgba[at];
      rgb[out + 1] = rgba[at + 1];
      rgb[out + 2] = rgba[at + 2];
    }
    yield rgb;
  }
}

export function pictureOutput(frame: Frame, request: PictureRequest): Output {
  const { layout } = frame;
  const { kind, look, overlay } = request;
  const views = viewsOf(layout);
  if (!views.includes(look.view)) {
    throw new Refusal(`The view of this format must be ${listed(views)}, not ${quoted(look.view)}.`);
  }
  if (overlay?.kind === 'bit') checkRange(overlay.bit, 0, depthOf(layout) - 1, 'Bit');
  const encode = kind === 'png' ? encodePng : encodePpm;
  const rows = wholeRows(frame);
  return {
    warnings: rows < layout.height ? [shortfallOf(frame, rows), 'The missing pixels are striped.'] : [],
    chunks: progress => encode(layout.width, layout.height, pictureBands(frame, request, progress)),
  };
}
