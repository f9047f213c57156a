import * as v from 'valibot';

/** A layout as users, scripts and stored data state it. `resolveLayout` checks the values. */
export const LayoutSpecSchema = v.object({
  format: v.string(),
  width: v.number(),
  height: v.number(),
  /** Bytes from row to row. Default: no padding. */
  stride: v.optional(v.number()),
  /** Bytes before the first frame. */
  offset: v.optional(v.number()),
});

export type LayoutSpec = v.InferOutput<typeof LayoutSpecSchema>;
