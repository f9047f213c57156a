import { depthOf, type Layout } from '../../src/layout/layout';
import { times } from '../../src/lists';
import { LINEAR_MAX, type Look, screenLevels, shareShownAt } from '../../src/render/tone';

const TICKS = 5;

export interface ColourScale {
  /** The screen level of white, which is under 255 where the gain is under 1. */
  top: number;
  /** The values at even steps from screen level 0 to `top`. */
  values: number[];
}

/** A primary of fewer bits than the others, as in RGB565, is stretched to their range before it is levelled. */
function valuesPerLevel(layout: Layout, view: string): number {
  const component =
    layout.format.model === 'channels' ? undefined : layout.components.find(({ name }) => name === view);
  return component ? (2 ** component.depth - 1) / (2 ** depthOf(layout) - 1) : 1;
}

/** Which value each colour of a grey view stands for. Each has the digits that tell it from the next colour's. */
export function colourScale(layout: Layout, { view, tone }: Look): ColourScale {
  const { black, white, gain } = tone;
  const top = gain < 1 ? Math.max(1, screenLevels({ ...tone, haze: 0 })[LINEAR_MAX]) : 255;
  const valueAt = (level: number): number =>
    (black + ((white - black) * shareShownAt(tone, level / 255)) / gain) * valuesPerLevel(layout, view);
  const isFloat = layout.components[0].sample === 'float';
  const values = times(TICKS, tick => {
    const level = (top * tick) / (TICKS - 1);
    const value = Math.min(valueAt(level), white * valuesPerLevel(layout, view));
    const resolution = isFloat
      ? valueAt(level + 1) - valueAt(level)
      : (valueAt(level + top / TICKS) - valueAt(level)) / 10;
    const decimals = Math.ceil(-Math.log10(resolution));
    return decimals < 100 ? Number(value.toFixed(Math.max(0, decimals))) + 0 : value;
  });
  return { top, values };
}
