import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import type { Axis } from '../state/playback';
import { actionButton } from './action-button';
import { StoreComponent, valueOf } from './base';
import { icon } from './icons';

/** A row for the frames of a file and one for the files of a series, where there is more than one. */
@customElement('rawbuf-stepper')
export class Stepper extends StoreComponent {
  override render(): unknown {
    const { playback, pane } = this.store;
    const axes = (['frame', 'file'] as const).filter(axis => playback.count(axis) > 1);
    return pane.picture.value ? axes.map(axis => this.row(axis)) : nothing;
  }

  private row(axis: Axis): TemplateResult {
    const { store } = this;
    const { playback } = store;
    const position = live(String(playback.position(axis)));
    const last = playback.count(axis) - 1;
    const goTo = (event: Event): void => {
      playback.playing.value = false;
      playback.goTo(axis, Number(valueOf(event)) || 0);
      this.requestUpdate();
    };
    const [previous, next] =
      axis === 'frame' ? (['previousFrame', 'nextFrame'] as const) : (['previousFile', 'nextFile'] as const);
    const playing = playback.playing.value;
    return html`<div class="stepper">
      ${
        axis === playback.mainAxis.value
          ? actionButton(store, 'togglePlay', playing ? 'Pause' : 'Play', icon(playing ? 'pause' : 'play'))
          : nothing
      }
      ${actionButton(store, previous, `Previous ${axis}`, icon('previous'))}
      ${actionButton(store, next, `Next ${axis}`, icon('next'))}
      <input
        type="range"
        aria-label="Scrub through the ${axis}s"
        min="0"
        max=${last}
        .value=${position}
        @input=${goTo}
      />
      ${
        axis === 'frame'
          ? html`<label>Frame <input name="frame" .value=${position} @change=${goTo} /> of 0–${last}</label>`
          : html`<span class="member" title=${store.pane.name.value}>${store.pane.name.value}</span>`
      }
    </div>`;
  }
}
