import * as v from 'valibot';
import { DEMOSAICS } from '../render/tone';

// The extension host checks messages with this, so it imports none of the writers.

const Finite = v.pipe(v.number(), v.finite());
const Whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

const Tone = v.object({ black: Finite, white: Finite, gain: Finite, red: Finite, blue: Finite, gamma: v.boolean() });

export const Overlay = v.variant('kind', [
  v.object({ kind: v.literal('bit'), bit: Whole, component: Whole }),
  v.object({ kind: v.literal('clipping'), level: Finite }),
]);

const Picture = v.object({
  kind: v.picklist(['png', 'ppm']),
  look: v.object({ view: v.string(), tone: Tone, demosaic: v.optional(v.picklist(DEMOSAICS)) }),
  overlay: v.optional(Overlay),
});
export type PictureRequest = v.InferOutput<typeof Picture>;

/** Levels in sample values, and white balance as gains against green. */
const Dng = v.object({ kind: v.literal('dng'), black: Finite, white: Finite, red: Finite, blue: Finite });
export type DngRequest = v.InferOutput<typeof Dng>;

const Csv = v.object({
  kind: v.literal('csv'),
  rect: v.optional(v.object({ x: Whole, y: Whole, width: Whole, height: Whole })),
});

/** By default the source's FourCC, without padding. */
const Repack = v.object({ kind: v.literal('raw'), format: v.optional(v.string()), stride: v.optional(Whole) });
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
