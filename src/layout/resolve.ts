import { Refusal } from '../errors';
import { orderAfter } from '../formats/cfa';
import type { ComponentFormat } from '../formats/colour';
import { findFormat } from '../formats/lookup';
import type { Format } from '../formats/table';
import { grouped } from '../text';
import type { Layout } from './layout';
import { checkRange } from './numbers';
import { placePlanes } from './planes';
import { rawComponent, resolveSamples } from './raw-samples';
import { FIELD_NAMES, FORMAT_DETAILS, LAYOUT_FIELDS, type LayoutSpec } from './spec';

export const MAX_SIDE = 65_536;
const MAX_PIXELS = 1_000_000_000;
// Keeps every file offset an exact integer.
const MAX_OFFSET = 2 ** 50;

interface Arrangement extends Pick<Layout, 'raw' | 'bayer' | 'inference'> {
  components: ComponentFormat[];
  /** The spec's fields for this kind of format, with their defaults. */
  fields: Partial<LayoutSpec>;
}

function arrange(format: Format, spec: LayoutSpec, skipRows: number): Arrangement {
  if (format.model === 'raw') {
    const { inference, ...samples } = resolveSamples(format, spec);
    const bayer = samples.cfa === 'mono' ? undefined : orderAfter(samples.cfa, 0, skipRows);
    const labelled = orderAfter(format.cfa === 'mono' ? 'BGGR' : (format.cfa ?? 'BGGR'), 0, skipRows);
    return { raw: samples, bayer, inference, components: [rawComponent(samples, bayer ?? labelled)], fields: samples };
  }
  const misplaced = FORMAT_DETAILS.find(field => spec[field]);
  if (misplaced) {
    const { label } = LAYOUT_FIELDS[misplaced];
    throw new Refusal(`${label} can be set for Bayer and grey formats only, not for ${format.fourcc}.`, misplaced);
  }
  if (format.components.some(({ subY }) => skipRows % subY !== 0)) {
    throw new Refusal(`Two rows of ${format.fourcc} share their chroma, so skip an even number.`, 'skipRows');
  }
  const fields = format.model === 'yuv' ? { matrix: spec.matrix ?? '601', range: spec.range ?? 'limited' } : {};
  return { components: format.components, fields };
}

/** The fields that have a value, in their usual order. */
function definedFields<Spec extends Partial<LayoutSpec>>(spec: Spec): Spec {
  return Object.fromEntries(
    FIELD_NAMES.flatMap(field => (spec[field] === undefined ? [] : [[field, spec[field]]])),
  ) as Spec;
}

export function resolveLayout(given: LayoutSpec): Layout {
  const { format, overrides } = findFormat(given.format);
  const spec = { ...overrides, ...definedFields(given), format: format.fourcc };
  const width = checkRange(spec.width, 1, MAX_SIDE, 'Width', 'width');
  checkRange(spec.height, 1, MAX_SIDE, 'Height', 'height');
  if (width * spec.height > MAX_PIXELS) {
    const pixels = grouped(width * spec.height);
    throw new Refusal(`${width}x${spec.height} is ${pixels} pixels, over the limit of 1 gigapixel.`, 'height');
  }
  const offset = checkRange(spec.offset ?? 0, 0, MAX_OFFSET, 'Offset', 'offset');
  const skipRows = checkRange(spec.skipRows ?? 0, 0, spec.height - 1, 'Skip rows', 'skipRows');
  const height = spec.height - skipRows;

  const { fields, ...arrangement } = arrange(format, spec, skipRows);
  const components = arrangement.components.map(component => ({
    ...component,
    columns: Math.ceil(width / component.subX),
    rows: Math.ceil(height / component.subY),
  }));
  const { planes, allocated } = placePlanes(components, spec);
  const frameBytes = Math.max(...planes.map(plane => plane.start + plane.rows * plane.stride));
  const frameSize = checkRange(spec.frameSize ?? allocated, 0, MAX_OFFSET, 'Frame size', 'frameSize');
  if (frameSize < frameBytes) {
    throw new Refusal(`Frame size ${frameSize} is below the ${frameBytes} bytes that one frame takes.`, 'frameSize');
  }
  const resolved = definedFields({ ...spec, ...fields, stride: planes[0].stride, offset, frameSize });
  return { ...arrangement, spec: resolved, format, width, height, planes, components, frameBytes };
}
