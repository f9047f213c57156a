import * as v from 'valibot';
import { CFAS } from '../formats/cfa';
import { MATRICES, RANGES } from '../formats/colour';
import { PACKING_NAMES } from '../formats/packings';

const OptionalNumber = v.optional(v.number());

/** A layout as users, scripts and stored data state it. `resolveLayout` checks the values. */
export const LayoutSpecSchema = v.object({
  format: v.string(),
  width: v.number(),
  height: v.number(),
  stride: OptionalNumber,
  offset: OptionalNumber,
  frameSize: OptionalNumber,
  shift: OptionalNumber,
  packing: v.optional(v.picklist(PACKING_NAMES)),
  depth: OptionalNumber,
  cfa: v.optional(v.picklist(CFAS)),
  skipRows: OptionalNumber,
  planeRows: OptionalNumber,
  planePadding: OptionalNumber,
  chromaStride: OptionalNumber,
  matrix: v.optional(v.picklist(MATRICES)),
  range: v.optional(v.picklist(RANGES)),
});

export type LayoutSpec = v.InferOutput<typeof LayoutSpecSchema>;
export type LayoutField = keyof LayoutSpec;

export interface FieldInfo {
  label: string;
  description: string;
  /** Without these, every field but the format is a whole number. */
  choices?: readonly string[];
}

/** The form, the command line's options and the JSON schema are all made from this. */
export const LAYOUT_FIELDS: Record<LayoutField, FieldInfo> = {
  format: { label: 'Format', description: 'FourCC, which is case-sensitive, or another name of the format.' },
  width: { label: 'Width', description: 'Pixels in a row, without padding.' },
  height: { label: 'Height', description: 'Rows in a frame.' },
  stride: { label: 'Stride', description: 'Bytes from row to row. Default: no padding.' },
  offset: { label: 'Offset', description: 'Bytes before the first frame.' },
  frameSize: { label: 'Frame size', description: 'Bytes from frame to frame. Default: no gap.' },
  shift: { label: 'Shift', description: 'Bits by which a sample sits above the bottom of its 16-bit word.' },
  packing: { label: 'Packing', description: "Overrides the format's packing.", choices: PACKING_NAMES },
  depth: { label: 'Depth', description: "Overrides the format's bits per sample." },
  cfa: { label: 'CFA order', description: "Overrides the format's colour filter order.", choices: CFAS },
  skipRows: { label: 'Skip rows', description: 'Leading rows to leave out. The rest keep their colours.' },
  planeRows: { label: 'Plane rows', description: 'Rows allocated to the first plane, such as 1088 for 1080.' },
  planePadding: { label: 'Plane padding', description: 'Bytes between one plane and the next.' },
  chromaStride: { label: 'Chroma stride', description: 'Bytes from chroma row to chroma row, if unusual.' },
  matrix: { label: 'Matrix', description: 'The YUV matrix. Default: 601.', choices: MATRICES },
  range: { label: 'Range', description: 'The YUV range. Default: limited.', choices: RANGES },
};

export const FIELD_NAMES = Object.keys(LAYOUT_FIELDS) as LayoutField[];
export const REQUIRED_FIELDS: readonly LayoutField[] = ['format', 'width', 'height'];
/** The fields that amend what a format says of its bits. */
export const FORMAT_DETAILS: readonly LayoutField[] = ['packing', 'depth', 'shift', 'cfa'];

export function isComplete(layout: Partial<LayoutSpec>): layout is LayoutSpec {
  return REQUIRED_FIELDS.every(field => layout[field] !== undefined);
}
