import type * as v from 'valibot';
import { MATRICES, RANGES } from '../formats/colour';
import { SAMPLE_KINDS } from '../formats/sample';
import type { LayoutSpecSchema } from './spec-schema';

export type LayoutSpec = v.InferOutput<typeof LayoutSpecSchema>;
export type LayoutField = keyof LayoutSpec;

export interface FieldInfo {
  label: string;
  description: string;
  /** A field is one of these choices, or text or a list with this placeholder, or else a whole number. */
  choices?: readonly string[];
  placeholder?: string;
}

/** The form, the command line's options and the JSON schema are all made from this. */
export const LAYOUT_FIELDS: Record<LayoutField, FieldInfo> = {
  format: {
    label: 'Format',
    description: 'FourCC, which is case-sensitive, or another name of the format.',
    placeholder: 'name',
  },
  width: { label: 'Width', description: 'Pixels in a row, without padding.' },
  height: { label: 'Height', description: 'Rows in a frame.' },
  stride: { label: 'Stride', description: 'Bytes from row to row. Default: no padding.' },
  offset: { label: 'Offset', description: 'Bytes before the first frame.' },
  frameSize: { label: 'Frame size', description: 'Bytes from frame to frame. Default: no gap.' },
  shift: { label: 'Shift', description: 'Bits by which a sample sits above the bottom of its word.' },
  packing: {
    label: 'Packing',
    description: "Overrides the format's packing: a name, or bits stated as in 4le:9-0,19-10,29-20.",
    placeholder: 'name',
  },
  depth: { label: 'Depth', description: "Overrides the format's bits per sample." },
  sample: { label: 'Sample', description: "How a sample's bits are read. Default: unsigned.", choices: SAMPLE_KINDS },
  cfa: {
    label: 'CFA order',
    description:
      "Overrides the format's colour filters: mono, an order such as RGGB, or rows as in RRGG/RRGG/GGBB/GGBB.",
    placeholder: 'pattern',
  },
  decompand: {
    label: 'Decompand',
    description: "An HDR sensor's knee points, code:linear, as in 0:0,2048:2048,4095:1048575.",
    placeholder: 'knees',
  },
  skipRows: { label: 'Skip rows', description: 'Leading rows to leave out. The rest keep their colours.' },
  interleave: {
    label: 'Interleave',
    description: 'Pictures stored row by row in turn, such as exposures or fields. Each is a frame.',
  },
  planeRows: { label: 'Plane rows', description: 'Rows allocated to the first plane, such as 1088 for 1080.' },
  planePadding: { label: 'Plane padding', description: 'Bytes between one plane and the next.' },
  planeOffsets: {
    label: 'Plane offsets',
    description: "Where each plane begins, in bytes from the frame's start, as in 0,143344.",
    placeholder: 'list',
  },
  chromaStride: { label: 'Chroma stride', description: 'Bytes from chroma row to chroma row, if unusual.' },
  matrix: { label: 'Matrix', description: 'The YUV matrix. Default: 601.', choices: MATRICES },
  range: { label: 'Range', description: 'The YUV range. Default: limited.', choices: RANGES },
};

export const FIELD_NAMES = Object.keys(LAYOUT_FIELDS) as LayoutField[];
export const REQUIRED_FIELDS: readonly LayoutField[] = ['format', 'width', 'height'];
/** The fields that amend what a format says of its bits. */
export const FORMAT_DETAILS: readonly LayoutField[] = ['packing', 'depth', 'sample', 'shift', 'cfa'];

export function isComplete(layout: Partial<LayoutSpec>): layout is LayoutSpec {
  return REQUIRED_FIELDS.every(field => layout[field] !== undefined);
}
