import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { describeFormat, describeSamples } from '../../src/formats/table';
import type { Layout } from '../../src/layout/layout';
import { colourCaveat } from '../../src/render/develop';
import { SIDE_NAMES } from '../state/comparison';
import { viewOf } from '../state/display';
import { noticesOf, type Notice } from '../state/notices';
import { StoreComponent } from './base';
import './fold-line';
import { icon } from './icons';

function describeLayout({ raw, format, knees, spec: { interleave = 1 } }: Layout): string {
  return [
    raw ? describeSamples(raw) : describeFormat(format),
    ...(knees ? ['companded'] : []),
    ...(interleave > 1 ? [`${interleave} pictures interleaved`] : []),
  ].join(', ');
}

function evidenceOf({ evidence = [] }: Notice): TemplateResult[] {
  return evidence.map(sentence => html`<p class="evidence">${sentence}</p>`);
}

/** Always there, so that the picture does not jump when something goes wrong. */
@customElement('rawbuf-notice-line')
export class NoticeLine extends StoreComponent {
  override render(): TemplateResult {
    const { pane, display } = this.store;
    const notices = noticesOf(pane);
    const layout = pane.layout.value;
    const caveat = layout && viewOf(display.value, { layout }) === 'colour' ? colourCaveat(layout) : undefined;
    // A test pattern without errors is good news, and is told as quietly as no findings are.
    if (notices.every(({ id, severity }) => id === 'pattern-errors' && severity === 'info')) {
      const description = layout && describeLayout(layout);
      const verdict = notices.at(0)?.message ?? (pane.checked.value?.isLayoutChecked && 'No findings.');
      const remarks = [verdict, caveat].filter(Boolean).join(' ');
      const text = this.sideName + [description, remarks].filter(Boolean).join('. ');
      const line = (unfold: unknown): TemplateResult =>
        html`<div class="notice"><span class="message">${text}</span>${unfold}</div>`;
      return html`<rawbuf-fold-line .line=${line}></rawbuf-fold-line>`;
    }
    if (caveat) notices.push({ severity: 'info', message: caveat });
    const [first, ...others] = notices;
    return html`<rawbuf-fold-line
      role="status"
      .line=${(unfold: unknown) => this.row(first, unfold)}
      .rest=${[...evidenceOf(first), ...others.flatMap(notice => [this.row(notice), ...evidenceOf(notice)])]}
      .more=${others.length}
    ></rawbuf-fold-line>`;
  }

  private get sideName(): string {
    return this.store.comparison ? `${SIDE_NAMES[this.store.side.value]}: ` : '';
  }

  private row({ severity, message, remedy, id, where }: Notice, unfold: unknown = nothing): TemplateResult {
    return html`<div class="notice ${severity}" data-finding=${id ?? nothing}>
      ${icon(severity)}<span class="message">${this.sideName}${message}</span>
      ${where?.length ? html`<button type="button" class="secondary" @click=${() => this.store.showPlaces(where)}>Show</button>` : nothing}
      ${remedy && html`<button type="button" @click=${remedy.apply}>${remedy.label}</button>`} ${unfold}
    </div>`;
  }
}
