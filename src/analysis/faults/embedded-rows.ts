import type { Frame } from '../../decode/frame';
import { mosaicAfter, parseMosaic } from '../../formats/mosaic';
import { counted } from '../../text';
import { amended, storedAs } from '../amend';
import { compareDiagonals } from './diagonals';
import { countEmbeddedRows } from './embedded-count';
import type { Finding } from '../finding';
import { fitsExactly } from './length';
import { mainComponent, readPatches } from './patches';
import { topSlice } from './slices';
import { rowsNamed } from '../wording';

/** The frame without its first rows, with the colours that the rest then have. */
async function skipTop(stated: Frame, rows: number): Promise<Frame | undefined> {
  const { raw, spec } = stated.layout;
  const skipRows = (spec.skipRows ?? 0) + rows;
  // If the height counts only the picture, the file is longer by just these rows.
  const taller = await amended(stated, {
    skipRows,
    height: spec.height + rows,
    frameSize: undefined,
    planeRows: undefined,
  });
  const wereAdded = taller !== undefined && fitsExactly(taller) && !fitsExactly(stated);
  const skipped = wereAdded ? taller : await amended(stated, { skipRows });
  const mosaic = raw && parseMosaic(raw.cfa);
  if (!skipped || !mosaic || rows % mosaic.height === 0) return skipped;

  // Rows put above the picture move its first row, which has the stated order, off the mosaic's period.
  const { verdict } = compareDiagonals(
    skipped.layout,
    await readPatches(skipped, undefined, undefined, topSlice(mainComponent(skipped.layout))),
  );
  if (verdict ? verdict === 'as-stated' : !wereAdded) return skipped;
  return amended(skipped, storedAs({ ...raw, cfa: mosaicAfter(mosaic, 0, -rows).pattern }, spec.shift));
}

/** The finding, and the frame under its fix, which leaves those rows out. */
export async function findEmbeddedRows(stated: Frame): Promise<{ finding: Finding; frame: Frame } | undefined> {
  const { top, bottom } = await countEmbeddedRows(stated);
  if (top + bottom === 0) return undefined;
  const { width, height, spec } = stated.layout;
  // Rows that share their chroma are skipped together.
  const shared = Math.max(...stated.layout.components.map(({ subY }) => subY));
  const skipped = shared * Math.ceil(top / shared);
  let frame = top > 0 ? await skipTop(stated, skipped) : stated;
  if (frame && bottom > 0) {
    const { height: rows, planeRows } = frame.layout.spec;
    const hasPlanes = frame.layout.planes.length > 1;
    frame = await amended(frame, { height: rows - bottom, ...(hasPlanes && { planeRows: planeRows ?? rows }) });
  }
  if (!frame) return undefined;

  const where = [
    { x: 0, y: 0, width, height: top },
    { x: 0, y: height - bottom, width, height: bottom },
  ].filter(place => place.height > 0);
  const rows = where
    .map(({ y, height: count }) => rowsNamed(y, y + count))
    .join(' and ')
    .replace(' and R', ' and r');
  const phase = frame.layout.spec.cfa === spec.cfa ? '' : ` The ${spec.cfa ?? ''} order starts at row ${top}.`;
  const finding: Finding = {
    id: 'embedded-rows',
    severity: 'warning',
    message: `${rows} ${top + bottom > 1 ? 'hold' : 'holds'} values unrelated to the picture, as a sensor's embedded data does.${phase}`,
    where,
    fix: frame.layout.spec,
    fixLabel: `Skip ${counted(skipped + bottom, 'row')}`,
  };
  return { finding, frame };
}
