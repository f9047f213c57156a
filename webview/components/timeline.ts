import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { live } from 'lit/directives/live.js';
import { channelsOf } from '../../src/layout/layout';
import { clamp } from '../../src/numbers';
import { counted, grouped } from '../../src/text';
import type { Store } from '../state/store';
import { actionButton } from './action-button';
import { StoreComponent, valueOf } from './base';
import { channelText, figureText } from '../figures';
import { icon } from './icons';
import { faultMarks, meanLines, PLOT, plotX } from './timeline-plot';

/**
 * A click within this many CSS pixels of a marked frame goes to it, as in a long capture one frame is too narrow to
 * hit.
 */
const SNAP = 4;

/** Beside the timeline: how far the scan has come, and the faults that it has found. */
export function scanControls(store: Store): TemplateResult {
  const { isComplete, stopped, failure, done, count, marks, isGarbled, obstacle } = store.capture.scan;
  if (obstacle.value) {
    const text = store.pane.guesses.previewed.value ? 'Accept to check' : 'Not checked';
    return html`<span class="scan"><span class="hint" title=${obstacle.value}>${text}</span></span>`;
  }
  const faulty = marks.value.size;
  const share = `${Math.floor((100 * done.value) / count.value)}%`;
  const label = `${stopped.value ? 'Go on' : 'Stop'} checking the frames, at ${share}`;
  const toggle = actionButton(
    store,
    'toggleScan',
    failure.value ? `${failure.value} ${label}` : label,
    html`${icon(failure.value ? 'error' : stopped.value ? 'resume' : 'stop')} ${share}`,
  );
  const faults = actionButton(
    store,
    'nextFault',
    `${counted(faulty, 'faulty frame')}: go to the next`,
    html`${icon('warning')} ${grouped(faulty)}`,
  );
  const verdict = html`<span class="hint">${isGarbled.value ? 'Not checked' : 'None marked'}</span>`;
  return html`<span class="scan">
    <span class="faults">${faulty > 0 ? faults : isComplete.value ? verdict : nothing}</span>
    ${isComplete.value ? nothing : toggle}
  </span>`;
}

/** The slider through a capture, with each frame's means and faults as its track. */
@customElement('rawbuf-timeline')
export class TimelineView extends StoreComponent {
  /** The frame under the pointer. */
  @state() private pointed?: number;
  private pressedAt?: number;

  override render(): TemplateResult {
    const { capture, pane } = this.store;
    const { axis, progress, marks, count, position, done, isAtRest } = capture.scan;
    const layout = pane.picture.value?.layout;
    const channels = layout?.components.flatMap(component => channelsOf(layout, component)) ?? [];
    const plot = (): unknown[] => [
      faultMarks(marks.value, count.value),
      meanLines(progress.value?.timeline.rows ?? [], channels, count.value),
    ];
    const unscanned = done.value < count.value ? `M${plotX(done.value, count.value)} 58H${PLOT.width}` : '';
    return html`<svg
        class=${layout?.mosaic ? 'has-mosaic' : nothing}
        aria-hidden="true"
        viewBox="0 0 ${PLOT.width} ${PLOT.height}"
        preserveAspectRatio="none"
      >
        <path class="unscanned" d=${unscanned} />
        ${guard([progress.value, count.value], plot)}
      </svg>
      <input
        type="range"
        aria-label="Scrub through the ${axis.value}s"
        aria-valuetext=${this.describe(position.value).filter(Boolean).join('. ')}
        data-busy=${!isAtRest.value}
        min="0"
        max=${count.value - 1}
        .value=${live(String(position.value))}
        @input=${(event: Event) => capture.goTo(Number(valueOf(event)))}
        @pointerdown=${(event: PointerEvent) => (this.pressedAt = event.clientX)}
        @click=${this.onClick}
        @pointermove=${(event: PointerEvent) => (this.pointed = event.buttons ? undefined : this.frameAt(event))}
        @pointerleave=${() => (this.pointed = undefined)}
      />
      ${this.readout()}`;
  }

  private describe(frame: number): [name: string, means: string, faults: string] {
    const { capture } = this.store;
    const row = capture.scan.progress.value?.timeline.rows.at(frame);
    const means = Object.entries(row?.means ?? {}).map(([name, mean]) => `${channelText(name)} ${figureText(mean, 5)}`);
    return [capture.nameOf(frame), row ? means.join(', ') : 'Not checked yet', capture.faultsOf(frame)];
  }

  private readout(): unknown {
    const count = this.store.capture.scan.count.value;
    if (this.pointed === undefined || this.pointed >= count) return nothing;
    const [name, means, faults] = this.describe(this.pointed);
    const percent = (100 * plotX(this.pointed, count)) / PLOT.width;
    return html`<div class="readout" .style=${`left: ${percent}%; translate: -${percent}%`}>
      <strong>${name}</strong> ${means} ${faults && html`<div>${icon('warning')} ${faults}</div>`}
    </div>`;
  }

  /** A click snaps to a marked frame. The end of a drag, which also fires this, does not. */
  private onClick(event: MouseEvent): void {
    if (Math.abs(event.clientX - (this.pressedAt ?? Infinity)) <= 1) this.store.capture.goTo(this.frameAt(event));
    this.pressedAt = undefined;
  }

  /** The nearest marked frame within reach, or else the nearest frame. */
  private frameAt({ clientX }: MouseEvent): number {
    const { count, marks } = this.store.capture.scan;
    const { left, width } = this.getBoundingClientRect();
    const last = count.value - 1;
    const exact = ((clientX - left) * last) / width;
    let [nearest, reach] = [clamp(Math.round(exact), 0, last), (SNAP * last) / width];
    for (const frame of marks.value.keys())
      if (Math.abs(frame - exact) < reach) [nearest, reach] = [frame, Math.abs(frame - exact)];
    return nearest;
  }
}
