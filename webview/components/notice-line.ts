import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { describeFormat, describeSamples } from '../../src/formats/table';
import type { Layout } from '../../src/layout/layout';
import type { Rect } from '../../src/layout/rect';
import { colourCaveat } from '../../src/render/develop';
import { SIDE_NAMES } from '../state/comparison';
import { viewOf } from '../state/display';
import { type Notice, noticesOfTab, type SidedNotice } from '../state/notices';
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
    const lit = this.store.side.value;
    const notices = noticesOfTab(this.store);
    const layout = pane.layout.value;
    const caveat = layout && viewOf(display.value, { layout }) === 'colour' ? colourCaveat(layout) : undefined;
    // A test pattern without errors is good news, and is told as quietly as no findings are.
    if (notices.every(({ id, severity }) => id === 'pattern-errors' && severity === 'info')) {
      const description = layout && describeLayout(layout);
      const verdict = notices.at(0)?.message ?? (pane.checked.value?.isLayoutChecked && 'No findings.');
      const remarks = [verdict, caveat].filter(Boolean).join(' ');
      const text = this.nameOf(lit) + [description, remarks].filter(Boolean).join('. ');
      const line = (unfold: unknown): TemplateResult =>
        html`<div class="notice"><span class="message">${text}</span>${unfold}</div>`;
      return html`<rawbuf-fold-line .line=${line}></rawbuf-fold-line>`;
    }
    if (caveat) notices.push({ severity: 'info', message: caveat, side: lit });
    const [first, ...others] = notices;
    return html`<rawbuf-fold-line
      role="status"
      .line=${(unfold: unknown) => this.row(first, unfold)}
      .rest=${[...evidenceOf(first), ...others.flatMap(notice => [this.row(notice), ...evidenceOf(notice)])]}
      .more=${others.length}
    ></rawbuf-fold-line>`;
  }

  private nameOf(side: number): string {
    return this.store.comparison ? `${SIDE_NAMES[side]}: ` : '';
  }

  private row({ severity, message, remedy, id, where, side }: SidedNotice, unfold: unknown = nothing): TemplateResult {
    const { store } = this;
    const show = (places: Rect[]): void => {
      // Only the lit side's places are marked.
      store.side.value = side;
      store.showPlaces(places);
    };
    const key = remedy?.key && side === store.side.value ? ` (${remedy.key})` : '';
    return html`<div class="notice ${severity}" data-finding=${id ?? nothing}>
      ${icon(severity)}<span class="message">${this.nameOf(side)}${message}</span>
      ${where?.length ? html`<button type="button" class="secondary" @click=${() => show(where)}>Show</button>` : nothing}
      ${remedy && html`<button type="button" @click=${remedy.apply}>${remedy.label + key}</button>`} ${unfold}
    </div>`;
  }
}
