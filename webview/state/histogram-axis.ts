import type { Bins } from '../../src/analysis/measure/tally';
import { codeReaching, decompand } from '../../src/layout/decompand';
import { depthOf, type Layout, linearRange } from '../../src/layout/layout';
import { clamp } from '../../src/numbers';

/** Between black or white levels and places on a histogram, counted in bins from its left edge. */
export interface HistogramAxis {
  levelAt(place: number): number;
  /** It may lie beyond either end. */
  placeOf(level: number): number;
}

type Conversion = [toLevel: (sample: number) => number, toSample: (level: number) => number];

/** The histogram counts stored samples. Levels apply after decompanding, and after limited-range luma is stretched. */
function conversionFor(layout: Layout, view: string): Conversion {
  const { knees, format, spec } = layout;
  const depth = depthOf(layout);
  if (knees) return [code => decompand(knees, code), level => codeReaching(knees, depth, level)];
  if (format.model !== 'yuv' || view !== 'colour' || spec.range === 'full') return [sample => sample, level => level];
  const [foot, slope] = [16 * 2 ** (depth - 8), (2 ** depth - 1) / (219 * 2 ** (depth - 8))];
  return [luma => (luma - foot) * slope, level => foot + level / slope];
}

export function histogramAxis(
  { first, binWidth, inStops }: Omit<Bins, 'length'>,
  layout: Layout,
  view: string,
): HistogramAxis {
  const [toLevel, toSample] = conversionFor(layout, view);
  const isFloat = layout.components[0].sample === 'float';
  return {
    levelAt(place) {
      const edge = first + place * binWidth;
      const level = toLevel(inStops ? Number((2 ** edge).toPrecision(3)) : edge);
      if (isFloat) return level;
      return clamp(inStops || layout.knees ? level : Math.round(level), ...linearRange(layout));
    },
    placeOf(level) {
      const sample = toSample(level);
      return ((inStops ? Math.log2(Math.max(0, sample)) : sample) - first) / binWidth;
    },
  };
}
