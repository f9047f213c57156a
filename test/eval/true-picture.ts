// Whether a layout shows the true picture: the same samples in the same places. What bytes cannot settle is left open:
// red against blue, U against V, alpha against a spare byte, and the bits of a word that the samples leave unused.

import { type BitField, readFields } from '../../src/formats/packing';
import { type Component, type Layout, packingOfRow } from '../../src/layout/layout';
import { resolveLayout } from '../../src/layout/resolve';
import type { LayoutSpec } from '../../src/layout/spec';
import { range, times } from '../../src/lists';

export interface Truth {
  spec: LayoutSpec;
  frames: number;
  bytes: Uint8Array;
  streamHeaders?: boolean;
}

export interface Shown {
  layout: LayoutSpec;
  /** Undefined for a fix, which gives no frame count. */
  frames?: number;
}

const STREAM_HEADER_BYTES = 8;
/** A bit that fewer samples than this set is unused, but for defects. */
const STRAY_SHARE = 1 / 10_000;
const TWINS: Record<string, string | undefined> = { R: 'B', B: 'R', U: 'V', V: 'U' };

const twinOf = (letter: string): string => TWINS[letter] ?? letter;
const shownComponents = ({ components }: Layout): Component[] => components.filter(({ name }) => name !== 'A');

/** A sample's fields, and the byte that they count from, which counts from the frame's start. */
function placeOf(layout: Layout, component: Component, x: number, y: number): [BitField[], number] {
  const { samples, bytes } = packingOfRow(component, y);
  const row = layout.planes[component.plane].start + component.start + y * component.pitch;
  return [samples[x % samples.length], row + Math.floor(x / samples.length) * bytes];
}

/** Where a sample's bits lie, from its top bit down, counted from the start of its plane's row. */
function bitsOf(component: Component, x: number, y: number): number[] {
  const { samples, bytes } = packingOfRow(component, y);
  const group = Math.floor(x / samples.length) * bytes;
  return [...samples[x % samples.length]]
    .sort((a, b) => b.valueLow - a.valueLow)
    .flatMap(({ byte, low, width }) => times(width, bit => 8 * (group + byte) + low + width - 1 - bit));
}

/** How many more bits the guess has at the top of each sample, or undefined if its samples are other ones. */
function extraTopBits(got: Component, wanted: Component): number | undefined {
  const [gotPacking, wantedPacking] = [got.packings[0], wanted.packings[0]];
  if (got.subX !== wanted.subX || got.subY !== wanted.subY) return undefined;
  if (gotPacking.decompress || wantedPacking.decompress) return gotPacking === wantedPacking ? 0 : undefined;
  // Fields narrower than a byte have no unused bits.
  if (got.depth !== wanted.depth && Math.min(got.depth, wanted.depth) < 8) return undefined;
  const [gotFirst, wantedFirst] = [bitsOf(got, 0, 0), bitsOf(wanted, 0, 0)];
  const shared = wantedFirst.findIndex(bit => gotFirst.includes(bit));
  if (shared < 0) return undefined;
  const extra = gotFirst.indexOf(wantedFirst[shared]) - shared;
  const agrees = (x: number, y: number): boolean => {
    const bits = bitsOf(got, x, y);
    return bitsOf(wanted, x, y).every((bit, at) =>
      at + extra in bits ? bits[at + extra] === bit : !bits.includes(bit),
    );
  };
  // After this many columns, both packings begin a group again.
  const columns = range(0, gotPacking.samples.length * wantedPacking.samples.length + 1);
  return columns.every(x => agrees(x, 0) && agrees(x, 1)) ? extra : undefined;
}

/** Whether the first frame leaves this many of a component's top bits unused. */
function leavesUnused(truth: Truth, layout: Layout, component: Component, bits: number): boolean {
  const frame = truth.bytes.subarray(layout.spec.offset + (truth.streamHeaders ? STREAM_HEADER_BYTES : 0));
  const limit = 2 ** (component.depth - bits);
  let bright = 0;
  for (let y = 0; y < component.rows; y++) {
    for (let x = 0; x < component.columns; x++) {
      const [fields, start] = placeOf(layout, component, x, y);
      if (readFields(fields, frame, start) >= limit) bright++;
    }
  }
  return bright < STRAY_SHARE * component.rows * component.columns;
}

function startOf(layout: Layout, component: Component): number {
  return layout.spec.offset + layout.planes[component.plane].start + component.start;
}

/** Each pair is a component of the guess and the true one that it stands for. */
function errorOfPairs(got: Layout, wanted: Layout, pairs: Component[][], truth: Truth): string | undefined {
  const extras = pairs.map(([one, other]) => extraTopBits(one, other));
  if (extras.includes(undefined)) return wanted.raw ? 'packing' : 'format';
  if (pairs.some(([one, other]) => one.sample !== other.sample)) return 'sample';
  if (got.spec.offset + got.planes[0].start !== wanted.spec.offset + wanted.planes[0].start) return 'offset';
  // Compressed rows are stored in whole groups, filled up with pixels like the last.
  const [packing] = wanted.components[0].packings;
  const unit = packing.decompress ? packing.samples.length : 1;
  if (got.width < wanted.width || got.width > unit * Math.ceil(wanted.width / unit)) return 'width';
  if (got.height !== wanted.height) return 'height';
  if (pairs.some(([one, other]) => startOf(got, one) !== startOf(wanted, other) || one.pitch !== other.pitch))
    return 'planes';
  if (extras.every(extra => extra === 0)) return undefined;
  // Chroma is centred on half of full scale, and so shows the depth however dim the scene is.
  const isDim = ([, component]: Component[], index: number): boolean =>
    !component.sample && leavesUnused(truth, wanted, component, Math.max(1, -(extras[index] ?? 0)));
  return wanted.format.model !== 'yuv' && pairs.every(isDim) ? undefined : 'depth';
}

function errorOfSamples(got: Layout, wanted: Layout, truth: Truth): string | undefined {
  const [ours, theirs] = [shownComponents(got), shownComponents(wanted)];
  const isAlike = got.format.model === wanted.format.model && got.planes.length === wanted.planes.length;
  if (!isAlike || ours.length !== theirs.length) return 'format';
  const errors = [theirs, theirs.map(one => theirs.find(({ name }) => name === twinOf(one.name)) ?? one)].map(order =>
    errorOfPairs(
      got,
      wanted,
      ours.map((one, index) => [one, order[index]]),
      truth,
    ),
  );
  if (errors.includes(undefined)) return undefined;
  return errors.find(error => error !== 'format') ?? 'format';
}

/** The first respect in which a guess fails to show the true picture, or undefined where it does show it. */
export function errorOf(guess: Shown | undefined, truth: Truth): string | undefined {
  if (!guess) return 'no candidate';
  const [got, wanted] = [resolveLayout(guess.layout), resolveLayout(truth.spec)];
  if (got.planes[0].pitch !== wanted.planes[0].pitch) return 'stride';
  const error = errorOfSamples(got, wanted, truth);
  if (error) return error;
  const sameSize = got.spec.frameSize === wanted.spec.frameSize;
  const sameCount = (guess.frames ?? truth.frames) === truth.frames;
  // The spare bytes after a single frame may be taken into it, or be long enough to count as more frames.
  if (truth.frames === 1 ? !sameSize && !sameCount : !sameSize || !sameCount) return 'frames';
  const pattern = wanted.mosaic?.pattern;
  return [pattern, pattern?.replace(/[RB]/g, twinOf)].includes(got.mosaic?.pattern) ? undefined : 'cfa';
}
