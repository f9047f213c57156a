import * as v from 'valibot';
import { Finite, Whole } from '../schemas';

/** Marks that are worked out from the exact samples and drawn over the picture. */
export const OverlaySchema = v.variant('kind', [
  v.object({ kind: v.literal('bit'), bit: Whole, component: Whole }),
  v.object({ kind: v.literal('clipping'), level: Finite }),
]);
export type Overlay = v.InferOutput<typeof OverlaySchema>;
