import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { ChannelNoise } from '../../src/analysis/capture/noise';
import { counted, grouped } from '../../src/text';
import { StoreComponent } from './base';
import { type ChannelRow, channelTable } from './channel-table';
import { figureText } from '../figures';

function deviationText(value: number | null): string {
  if (value === null) return '–';
  return value >= 0.01 && value < 1000 ? value.toPrecision(4) : figureText(value, 4);
}

const ROWS = (['temporal', 'fixed', 'rows', 'columns'] as const).map((figure): ChannelRow<ChannelNoise> => [
  figure,
  noise => deviationText(noise[figure]),
]);

@customElement('rawbuf-noise')
export class NoiseView extends StoreComponent {
  override render(): TemplateResult {
    const { capture, analysis } = this.store;
    const { scan } = capture;
    const [sound, noise, rect] = [capture.sound.value, capture.noise.value, analysis.selection.value];
    if (!sound) {
      const wait = scan.obstacle.value ?? 'Measured once the frames have been checked, or the check is stopped.';
      return html`<p class="hint">${wait}</p>`;
    }
    const place = rect ? `${rect.width}×${rect.height} at (${rect.x}, ${rect.y})` : 'The whole frame';
    const hasFigures = noise && Object.keys(noise.channels).length > 0;
    const notes = [
      scan.isGarbled.value && 'The layout is in doubt, so these figures are too.',
      !scan.isComplete.value &&
        `The check was stopped after ${grouped(scan.done.value)} of ${counted(scan.count.value, 'frame')}.`,
      ...sound.notes,
      ...(noise?.notes ?? []),
    ];
    const standing = scan.progress.value?.timeline.standing() ?? [];
    return html`<p class="hint">${place}, over ${counted(sound.count, 'frame')}.</p>
      ${noise ? nothing : html`<p class="hint">Measuring…</p>`}
      ${
        hasFigures
          ? html`${channelTable('noise', noise.channels, ROWS)}
              <p class="hint">
                Standard deviations, as in EMVA 1288. All but the temporal one include the scene: Shift-drag over a flat
                patch.
              </p>`
          : nothing
      }
      ${notes.filter(Boolean).map(note => html`<p class="hint note">${note}</p>`)}
      ${
        standing.length > 0
          ? html`<p class="hint">
              Not marked in the timeline:
              ${standing.map(({ finding, frames }) => `${finding.id} in ${counted(frames.length, 'frame')}`).join(', ')}.
            </p>`
          : nothing
      }`;
  }
}
