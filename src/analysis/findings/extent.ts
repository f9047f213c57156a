// The width and height that go with a corrected stride or packing.

import type { Frame } from '../../decode/frame';
import { readRows } from '../../decode/rows';
import { MAX_SIDE } from '../../layout/resolve';
import { sizeHint } from '../../layout/size-hints';
import { times } from '../../lists';
import { samplesInRow } from '../storage';
import { amended, wholeWords } from './amend';
import { fitsExactly } from './length';
import { heldRows, mainComponent } from './patches';

const ROW_PAIRS = 48;
/** A measured width this near the stated one is no reason to change it. */
const WIDTH_TOLERANCE = 3;

/** The most pixels that rows of this stride can hold. */
export function widestAt({ layout }: Frame, stride: number): number {
  return Math.min(MAX_SIDE, samplesInRow(mainComponent(layout).packings[0], stride));
}

/** Columns up to the padding, which is either the same in every row or as rough as noise. */
async function measuredWidth(frame: Frame, statedWidth: number): Promise<number | undefined> {
  const component = mainComponent(frame.layout);
  const { columns, depth } = component;
  const rows = heldRows(frame).to - 2;
  const pairs = Math.min(ROW_PAIRS, rows);
  const steps = new Float64Array(columns);
  const upper = new Uint16Array(columns);
  for (const y of times(Math.max(0, pairs), pair => Math.floor((pair * rows) / pairs))) {
    await readRows(frame, component, [y, y + 2], [0, columns], (samples, row) => {
      if (row === y) upper.set(samples);
      else for (let x = 0; x < columns; x++) steps[x] += Math.abs(samples[x] - upper[x]) / pairs;
    });
  }
  const typical = steps.slice(0, Math.ceil(columns / 2)).sort()[columns >> 2];
  const brightest = upper.subarray(0, columns >> 1).reduce((a, b) => Math.max(a, b), 1);
  const rough = Math.max(2.5 * typical, 2 ** depth / 6);
  const isClipped = (x: number): boolean => x < statedWidth && upper[x] >= brightest;
  const isPicture = (x: number): boolean => (steps[x] > 0 ? steps[x] < rough : isClipped(x));
  if (!(typical > 0)) return undefined;
  let width = columns;
  while (width > 4 && ![1, 2, 3, 4].every(back => isPicture(width - back))) width--;
  return width > columns / 3 ? width : undefined;
}

/** Gives `found`, which has the right stride and packing, the size of the picture. `stated` is the layout in force. */
export async function withTrueExtent(found: Frame, stated: Frame): Promise<Frame> {
  const { stride } = found.layout.spec;
  const widest = widestAt(found, stride);
  const measured = await measuredWidth(
    wholeWords((await amended(found, { width: widest })) ?? found),
    stated.layout.width,
  );
  const { width: statedWidth, spec, frameBytes } = stated.layout;
  // A row's last group may be only partly picture.
  const tolerance = Math.max(WIDTH_TOLERANCE, found.layout.raw?.packing === 'pisp1' ? 7 : 0);
  const keepsWidth = statedWidth <= widest && Math.abs((measured ?? statedWidth) - statedWidth) <= tolerance;
  const width = keepsWidth ? statedWidth : (measured ?? widest) & ~1;
  const sized = (await amended(found, { width })) ?? found;
  if (stride === spec.stride || fitsExactly(sized)) return sized;

  const hint = sizeHint(sized.layout, sized.sequence.bytes);
  if (hint?.changes.stride === stride)
    return (await amended(sized, { frameSize: undefined, ...hint.changes })) ?? sized;
  // A height that was chosen to fill the file was chosen for the wrong stride.
  const height = (spec.height * frameBytes) / sized.layout.frameBytes;
  if (keepsWidth || !fitsExactly(stated) || !Number.isInteger(height)) return sized;
  return (await amended(sized, { height, frameSize: undefined, planeRows: undefined })) ?? sized;
}
