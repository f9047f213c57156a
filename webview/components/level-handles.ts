import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { ChannelStatistics } from '../../src/analysis/measure/tally';
import { clamp } from '../../src/numbers';
import { levelScale } from '../state/display';
import { histogramAxis } from '../state/histogram-axis';
import type { Picture } from '../state/picture';
import type { Store } from '../state/store';
import { valueOf } from './base';
import { figureText } from '../figures';

/** The black and the white level, as two sliders that lie over the histogram. A level beyond it waits at its edge. */
export function levelHandles(
  store: Store,
  picture: Picture,
  histogram: ChannelStatistics['histogram'],
): TemplateResult[] {
  const { view, tone } = store.lookFor(picture);
  const axis = histogramAxis(histogram, picture.layout, view);
  const bins = histogram.counts.length;
  // Levels are kept in the depth of side A.
  const toKept = levelScale(picture.layout, (store.panes[0].picture.value ?? picture).layout);
  return (['black', 'white'] as const).map(name => {
    const place = clamp(axis.placeOf(tone[name]), 0, bins);
    const onSlide = (event: Event): void => {
      const [slider, away] = [event.target as HTMLInputElement, name === 'black' ? -1 : 1];
      const crosses = (at: number): boolean =>
        away * (axis.levelAt(at) - tone[name === 'black' ? 'white' : 'black']) <= 0;
      let at = Number(valueOf(event));
      while (crosses(at) && at + away >= 0 && at + away <= bins) at += away;
      slider.value = String(at);
      if (!crosses(at)) store.adjust({ [name]: axis.levelAt(at) * toKept });
    };
    return html`<div
        class="cut-off ${name}"
        .style=${`width: ${100 * (name === 'black' ? place / bins : 1 - place / bins)}%`}
      ></div>
      <input
        type="range"
        class="level ${name}"
        aria-label="Histogram's ${name} point"
        aria-valuetext=${figureText(tone[name])}
        title="Drag the ${name} level, now ${figureText(tone[name])}. Double-click for automatic."
        min="0"
        max=${bins}
        .value=${live(String(Math.round(place)))}
        @input=${onSlide}
        @dblclick=${() => store.adjust({ [name]: 'auto' })}
      />`;
  });
}
