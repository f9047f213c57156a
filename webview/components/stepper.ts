import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { SIDE_NAMES } from '../state/comparison';
import type { Axis, Pane } from '../state/pane';
import { type Playback, RATES } from '../state/playback';
import { countAlong, moveAlong, positionAlong, setFollowing } from '../state/position';
import { actionButton } from './action-button';
import { StoreComponent, valueOf } from './base';
import { checkbox } from './checkbox';
import { icon } from './icons';
import { scanControls } from './timeline';

const STEPS = { frame: ['previousFrame', 'nextFrame'], file: ['previousFile', 'nextFile'] } as const;

/** Which of the interleaved pictures a frame is, and of which stored frame. */
function interleaveNote(pane: Pane): unknown {
  const pictures = pane.picture.value?.layout.spec.interleave ?? 1;
  if (pictures === 1) return nothing;
  const frame = positionAlong(pane, 'frame');
  const [stored, row] = [Math.floor(frame / pictures), frame % pictures];
  return html`<span class="hint" title="Its rows in stored frame ${stored}">rows ${row}, ${row + pictures}, …</span>`;
}

function rateControl({ rate, shownRate }: Playback): TemplateResult {
  const shown = shownRate.value;
  const dropping = `Frames are being dropped to keep time: ${shown} of ${rate.value} a second are shown.`;
  return html`<span class="rate">
    ${shown === undefined ? nothing : html`<span class="dropping" title=${dropping}>${icon('warning')} ${shown} of</span>`}
    <select
      name="rate"
      aria-label="Frames a second"
      title="Frames a second"
      @change=${(event: Event) => (rate.value = Number(valueOf(event)))}
    >
      ${RATES.map(each => html`<option value=${each} .selected=${each === rate.value}>${each} fps</option>`)}
    </select>
  </span>`;
}

/** A row for the frames of a file and one for the files of a series, where there is more than one. */
@customElement('rawbuf-stepper')
export class Stepper extends StoreComponent {
  override render(): unknown {
    const { store } = this;
    return (['frame', 'file'] as const).map(axis => {
      const panes = store.panes.filter(pane => pane.picture.value && countAlong(pane, axis) > 1);
      if (panes.length === 0) return nothing;
      const playing = store.playback.playing.value;
      const isMain = axis === store.playback.mainAxis.value;
      const hasTimeline = axis === store.capture.scan.axis.value;
      const follow = (following: boolean): void => panes.forEach(pane => setFollowing(pane, following));
      return html`<div class="stepper ${panes.length > 1 ? 'paired' : ''}">
        ${isMain ? actionButton(store, 'togglePlay', playing ? 'Pause' : 'Play', icon(playing ? 'pause' : 'play')) : nothing}
        ${actionButton(store, STEPS[axis][0], `Previous ${axis}`, icon('previous'))}
        ${actionButton(store, STEPS[axis][1], `Next ${axis}`, icon('next'))}
        ${hasTimeline ? html`<rawbuf-timeline .store=${store}></rawbuf-timeline>${scanControls(store)}` : nothing}
        ${panes.map(pane => html`<span class="scrubber">${this.scrubber(pane, axis, hasTimeline)}</span>`)}
        ${isMain ? rateControl(store.playback) : nothing}
        ${isMain ? checkbox('Follow newest', panes[0].feed.following.value, follow) : nothing}
      </div>`;
    });
  }

  private scrubber(pane: Pane, axis: Axis, hasTimeline: boolean): TemplateResult {
    const position = live(String(positionAlong(pane, axis)));
    const last = countAlong(pane, axis) - 1;
    const side = this.store.comparison ? `${SIDE_NAMES[pane.feed.side]}: ` : '';
    const goTo = (event: Event): void => {
      this.store.playback.playing.value = false;
      moveAlong(pane, axis, Number(valueOf(event)) || 0);
      this.requestUpdate();
    };
    const name = pane.feed.name.value;
    const slider = html`<input
      type="range"
      aria-label="${side}Scrub through the ${axis}s"
      min="0"
      max=${last}
      .value=${position}
      @input=${goTo}
    />`;
    const box = html`<input
      name="frame"
      aria-label="${side}Frame"
      .style=${`width: ${Math.max(2, String(last).length) + 2}ch`}
      .value=${position}
      @change=${goTo}
    />`;
    const place =
      axis === 'frame'
        ? html`<label>${side}<span class="word">Frame </span>${box} of 0–${last}</label>${interleaveNote(pane)}`
        : html`<span class="member" title=${name}>${side}${name}</span>`;
    return html`${place}${hasTimeline ? nothing : slider}`;
  }
}
