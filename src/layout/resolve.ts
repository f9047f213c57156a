import { Refusal } from '../errors';
import { orderAfter } from '../formats/cfa';
import type { ComponentFormat } from '../formats/colour';
import { findFormat } from '../formats/lookup';
import { bayerOrderOf, mosaicAfter, parseMosaic } from '../formats/mosaic';
import { lowBits } from '../formats/packing';
import { isWide } from '../formats/sample';
import type { Format, RawSamples } from '../formats/table';
import { grouped } from '../text';
import { type Knee, parseKnees } from './decompand';
import type { Layout } from './layout';
import { checkRange } from './numbers';
import { MAX_OFFSET, placePlanes } from './planes';
import { rawComponent, resolveSamples } from './raw-samples';
import { FIELD_NAMES, FORMAT_DETAILS, LAYOUT_FIELDS, type LayoutSpec } from './spec';

export const MAX_SIDE = 65_536;
const MAX_PIXELS = 1_000_000_000;
const MAX_INTERLEAVE = 16;

interface Arrangement extends Pick<Layout, 'raw' | 'mosaic' | 'bayer' | 'knees' | 'inference'> {
  components: ComponentFormat[];
  rowAlignment?: number;
  /** The spec's fields for this kind of format, with their defaults. */
  fields: Partial<LayoutSpec>;
}

function kneesOf({ decompand }: LayoutSpec, samples: RawSamples): Knee[] | undefined {
  if (decompand === undefined) return undefined;
  if (isWide(samples)) throw new Refusal('Decompanding applies to unsigned samples of up to 16 bits.', 'decompand');
  const knees = parseKnees(decompand);
  // Datasheets often end the curve one past the largest code.
  const beyond = knees.find(({ code }) => code > 2 ** samples.depth);
  if (beyond)
    throw new Refusal(
      `A knee is at code ${beyond.code}, beyond a ${samples.depth}-bit sample. Knees are code:linear.`,
      'decompand',
    );
  return knees;
}

/** Colour formats whose samples fill 16-bit words stand for whatever those words hold, as Y16 does. */
export function takesDepth(format: Format): boolean {
  return (
    format.model === 'raw' ||
    format.components.every(({ depth, sample = 'unsigned' }) => depth === 16 && sample === 'unsigned')
  );
}

function lowBitsOf(component: ComponentFormat, depth: number): ComponentFormat {
  const packings = component.packings.map(packing => ({
    ...packing,
    samples: packing.samples.map(fields => lowBits(fields, depth)),
  }));
  return { ...component, depth, packings };
}

function arrange(format: Format, spec: LayoutSpec, skipRows: number): Arrangement {
  if (format.model === 'raw') {
    const { inference, ...samples } = resolveSamples(format, spec);
    const stated = parseMosaic(samples.cfa);
    const mosaic = stated && mosaicAfter(stated, 0, skipRows);
    const bayer = bayerOrderOf(mosaic);
    const labelled = orderAfter(format.cfa === 'mono' ? 'BGGR' : (format.cfa ?? 'BGGR'), 0, skipRows);
    const components = [rawComponent(samples, bayer ?? labelled)];
    return { raw: samples, mosaic, bayer, knees: kneesOf(spec, samples), inference, components, fields: samples };
  }
  const misplaced = [...FORMAT_DETAILS, 'decompand' as const].find(
    field => spec[field] && !(field === 'depth' && takesDepth(format)),
  );
  if (misplaced) {
    const { label } = LAYOUT_FIELDS[misplaced];
    throw new Refusal(`${label} can be set for Bayer and grey formats only, not for ${format.name}.`, misplaced);
  }
  const shared = Math.max(...format.components.map(({ subY }) => subY));
  if (skipRows % shared !== 0) {
    const [rows, advice] = shared === 2 ? ['Two', 'an even number'] : [shared, `a multiple of ${shared}`];
    throw new Refusal(`${rows} rows of ${format.name} share their chroma, so skip ${advice}.`, 'skipRows');
  }
  const fields = format.model === 'yuv' ? { matrix: spec.matrix ?? '601', range: spec.range ?? 'limited' } : {};
  const depth = spec.depth ? checkRange(spec.depth, 8, 16, 'Depth', 'depth') : 16;
  const components = depth < 16 ? format.components.map(component => lowBitsOf(component, depth)) : format.components;
  return { components, rowAlignment: format.rowAlignment, fields };
}

/** The fields that have a value, in their usual order. */
function definedFields<Spec extends Partial<LayoutSpec>>(spec: Spec): Spec {
  return Object.fromEntries(
    FIELD_NAMES.flatMap(field => (spec[field] === undefined ? [] : [[field, spec[field]]])),
  ) as Spec;
}

export function resolveLayout(given: LayoutSpec): Layout {
  const { format, overrides } = findFormat(given.format);
  const spec: LayoutSpec = { ...overrides, ...definedFields(given), format: format.name };
  const width = checkRange(spec.width, 1, MAX_SIDE, 'Width', 'width');
  checkRange(spec.height, 1, MAX_SIDE, 'Height', 'height');
  if (width * spec.height > MAX_PIXELS) {
    const pixels = grouped(width * spec.height);
    throw new Refusal(`${width}x${spec.height} is ${pixels} pixels, over the limit of 1 gigapixel.`, 'height');
  }
  const offset = checkRange(spec.offset ?? 0, 0, MAX_OFFSET, 'Offset', 'offset');
  const skipRows = checkRange(spec.skipRows ?? 0, 0, spec.height - 1, 'Skip rows', 'skipRows');
  const height = spec.height - skipRows;
  checkRange(spec.interleave ?? 1, 1, MAX_INTERLEAVE, 'Interleave', 'interleave');

  const { fields, rowAlignment, ...arrangement } = arrange(format, spec, skipRows);
  const { planes, components, allocated } = placePlanes(arrangement.components, spec, rowAlignment);
  const frameBytes = Math.max(...planes.map(plane => plane.start + plane.rows * plane.pitch));
  const usedBytes = Math.max(
    ...planes.map(plane => plane.start + plane.rows * plane.pitch - plane.stride + plane.rowBytes),
  );
  const frameSize = checkRange(spec.frameSize ?? allocated, 0, MAX_OFFSET, 'Frame size', 'frameSize');
  if (frameSize < usedBytes) {
    throw new Refusal(`Frame size ${frameSize} is below the ${usedBytes} bytes that one frame takes.`, 'frameSize');
  }
  const resolved = definedFields({ ...spec, ...fields, stride: planes[0].stride, offset, frameSize });
  return { ...arrangement, spec: resolved, format, width, height, planes, components, frameBytes, usedBytes };
}
