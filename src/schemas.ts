import * as v from 'valibot';

export const Finite = v.pipe(v.number(), v.finite());
export const Positive = v.pipe(v.number(), v.gtValue(0));
export const Whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const PointSchema = v.object({ x: Whole, y: Whole });
export const RectSchema = v.object({ ...PointSchema.entries, width: Whole, height: Whole });
