import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { Candidate } from '../../src/analysis/detect';
import { summarise } from '../../src/layout/field-text';
import { minimal } from '../../src/layout/minimal';
import { counted } from '../../src/text';
import { StoreComponent } from './base';
import './thumbnail';

/** The detected layouts, best first. Choosing one previews it. */
@customElement('rawbuf-guess-strip')
export class GuessStrip extends StoreComponent {
  override render(): unknown {
    const candidates = this.store.pane.guesses.detection.value?.candidates ?? [];
    if (candidates.length === 0) return nothing;
    return html`<div class="guesses" role="radiogroup" aria-label="Guesses">
      ${candidates.map((candidate, index) => this.card(candidate, index))}
    </div>`;
  }

  private card({ layout, confidence, reasons, frames }: Candidate, index: number): TemplateResult {
    const { pane } = this.store;
    const { guesses } = pane;
    const share = confidence < 0.01 ? 'under 1%' : `${Math.floor(100 * confidence)}%`;
    return html`<label class="guess" @dblclick=${() => guesses.accept()}>
      <input
        type="radio"
        name="guess"
        .checked=${index === guesses.selected.value}
        @change=${() => (guesses.selected.value = index)}
      />
      <span class="likeness"><rawbuf-thumbnail .pane=${pane} .spec=${layout}></rawbuf-thumbnail>${share}</span>
      <span class="case" tabindex="0">
        <strong>${summarise(minimal(layout))}${frames > 1 ? `, ${counted(frames, 'frame')}` : ''}</strong>
        ${reasons.map(reason => html`<span>${reason}</span>`)}
      </span>
    </label>`;
  }
}
