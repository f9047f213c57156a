import * as v from 'valibot';
import { ROTATIONS } from '../layout/orientation';
import { OverlaySchema } from '../render/overlay';
import { COLOUR_MAPS, DEMOSAICS } from '../render/tone';
import { Finite, RectSchema, Whole } from '../schemas';

// The extension host checks messages with this, so it imports none of the writers.

const Filters = v.optional(v.record(v.string(), v.optional(Finite)));

const Orientation = v.optional(v.object({ rotate: v.picklist(ROTATIONS), mirror: v.boolean() }));
const ColourMatrix = v.optional(v.pipe(v.array(Finite), v.length(9)));

const Tone = v.object({
  black: Finite,
  white: Finite,
  gain: Finite,
  red: Finite,
  blue: Finite,
  gamma: v.boolean(),
  log: v.optional(Finite),
  filters: Filters,
  haze: v.optional(Finite),
});

const Picture = v.object({
  kind: v.picklist(['png', 'ppm']),
  look: v.object({
    view: v.string(),
    tone: Tone,
    demosaic: v.optional(v.picklist(DEMOSAICS)),
    colourMap: v.optional(v.picklist(COLOUR_MAPS)),
    colourMatrix: ColourMatrix,
  }),
  orientation: Orientation,
  overlay: v.optional(OverlaySchema),
  /** For the picture of the differences from another frame. */
  differenceGain: v.optional(Finite),
});
export type PictureRequest = v.InferOutput<typeof Picture>;

/** Levels in linear sample values, and white balance as in a tone. */
const Dng = v.object({
  kind: v.literal('dng'),
  black: Finite,
  white: Finite,
  red: Finite,
  blue: Finite,
  filters: Filters,
  colourMatrix: ColourMatrix,
  orientation: Orientation,
});
export type DngRequest = v.InferOutput<typeof Dng>;

const Csv = v.object({
  kind: v.literal('csv'),
  rect: v.optional(RectSchema),
});

/** By default the source's FourCC, without padding. The packing, depth and shift amend the format, as in a layout. */
const Repack = v.object({
  kind: v.literal('raw'),
  format: v.optional(v.string()),
  stride: v.optional(Whole),
  packing: v.optional(v.string()),
  depth: v.optional(Whole),
  shift: v.optional(Whole),
});
export type RepackRequest = v.InferOutput<typeof Repack>;

export const ExportRequestSchema = v.variant('kind', [
  Picture,
  v.object({ kind: v.literal('npy') }),
  v.object({ kind: v.literal('tiff') }),
  Dng,
  Csv,
  Repack,
  // The whole source, byte for byte.
  v.object({ kind: v.literal('bytes') }),
]);
export type ExportRequest = v.InferOutput<typeof ExportRequestSchema>;
