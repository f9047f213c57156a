import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { describeFormat } from '../../src/formats/table';
import { describeFit } from '../../src/layout/fit';
import { StoreComponent } from './base';
import { icon } from './icons';

function notice(severity: 'error' | 'warning', message: string, action: unknown = nothing): TemplateResult {
  return html`<div class="notice ${severity}" role="alert">${icon(severity)}<span>${message}</span>${action}</div>`;
}

/** Always there, so that the picture does not jump when something goes wrong. */
@customElement('rawbuf-notice-line')
export class NoticeLine extends StoreComponent {
  override render(): TemplateResult {
    const { pane } = this.store;
    const problem = pane.problem.value;
    const layout = pane.layout.value;
    const size = pane.file.value?.size;
    if (problem) {
      const retry = html`<button type="button" @click=${() => pane.open()}>Try again</button>`;
      return notice('error', problem.message, problem.field ? nothing : retry);
    }
    const fit = layout && size !== undefined ? describeFit(layout, size) : undefined;
    if (fit?.kind === 'short') return notice('warning', `${fit.message} The striped part is missing.`);
    return html`<div class="notice"><span>${layout && describeFormat(layout.format)}</span></div>`;
  }
}
