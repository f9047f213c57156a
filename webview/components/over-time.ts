import { html, nothing } from 'lit';
import { counted } from '../../src/text';
import type { Store } from '../state/store';
import { figureText } from '../figures';

/** The caption of a view over time: what it shows, or why it is not ready. */
export function overTimeCaption({ capture: { overTime, sound, scan } }: Store): unknown {
  const [view, picture, frames] = [overTime.view.value, overTime.picture.value, sound.value];
  if (!view) return nothing;
  const text = (): string => {
    if (overTime.failure.value) return overTime.failure.value;
    if (!frames && scan.obstacle.value) return scan.obstacle.value;
    if (!frames) return `${view.label} over time comes once the frames have been checked, or the check is stopped.`;
    if (frames.count < 2) return `${view.label} over time takes two sound frames.`;
    const title = `${view.label} over ${counted(frames.count, 'frame')}`;
    if (!picture) return `${title}: working it out…`;
    const { white, gain } = overTime.lookFor(picture).tone;
    return view.figure === 'deviation' ? `${title}. Black is 0, and white ${figureText(white / gain, 3)}` : title;
  };
  return html`<p class="over-time-caption" role="status">${text()}</p>`;
}

/**
 * The pixel's mean and deviation, for the tooltip. They come from no bytes, so the current frame's pixel is shown below
 * them.
 */
export function overTimeDetails({ capture: { overTime }, readouts }: Store): unknown {
  const figures = overTime.readout.value;
  if (!overTime.picture.value || readouts.value[0]?.picture.left !== 0) return nothing;
  const [mean, deviation] = [figures?.mean, figures?.deviation].map(value =>
    value === undefined ? '…' : figureText(value),
  );
  return html`<p class="over-time">
    ${overTime.heading}: mean <b class="mean">${mean}</b>, σ
    <b class="deviation">${deviation}</b>
  </p>`;
}
