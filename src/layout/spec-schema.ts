// Apart from spec.ts, so that the worker and the command line need not load valibot.

import * as v from 'valibot';
import { MATRICES, RANGES } from '../formats/colour';
import { SAMPLE_KINDS } from '../formats/sample';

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
  packing: v.optional(v.string()),
  depth: OptionalNumber,
  sample: v.optional(v.picklist(SAMPLE_KINDS)),
  cfa: v.optional(v.string()),
  decompand: v.optional(v.string()),
  skipRows: OptionalNumber,
  interleave: OptionalNumber,
  planeRows: OptionalNumber,
  planePadding: OptionalNumber,
  planeOffsets: v.optional(v.array(v.number())),
  chromaStride: OptionalNumber,
  matrix: v.optional(v.picklist(MATRICES)),
  range: v.optional(v.picklist(RANGES)),
});
