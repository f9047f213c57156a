import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { describeFormat, describeSamples } from '../../src/formats/table';
import type { Layout } from '../../src/layout/layout';
import { colourCaveat } from '../../src/render/develop';
import { SIDE_NAMES } from '../state/comparison';
import { viewOf } from '../state/display';
import { noticesOf, type Notice } from '../state/notices';
import { StoreComponent } from './base';
import { icon } from './icons';

function describeLayout({ raw, format, knees, spec: { interleave = 1 } }: Layout): string {
  return [
    raw ? describeSamples(raw) : describeFormat(format),
    ...(knees ? ['companded'] : []),
    ...(interleave > 1 ? [`${interleave} pictures interleaved`] : []),
  ].join(', ');
}

/** Always there, so that the picture does not jump when something goes wrong. */
@customElement('rawbuf-notice-line')
export class NoticeLine extends StoreComponent {
  @state() private expanded = false;

  override render(): TemplateResult {
    const { pane, display } = this.store;
    const notices = noticesOf(pane);
    const layout = pane.layout.value;
    const caveat = layout && viewOf(display.value, { layout }) === 'colour' ? colourCaveat(layout) : undefined;
    // A test pattern without errors is good news, and is told as quietly as no findings are.
    if (notices.every(({ id, severity }) => id === 'pattern-errors' && severity === 'info')) {
      const description = layout && describeLayout(layout);
      const remarks = [pane.findings.value && (notices.at(0)?.message ?? 'No findings.'), caveat]
        .filter(Boolean)
        .join(' ');
      return html`<div class="notice">
        <span>${this.sideName}${[description, remarks].filter(Boolean).join('. ')}</span>
      </div>`;
    }
    if (caveat) notices.push({ severity: 'info', message: caveat });
    const [first, ...rest] = notices;
    const more = html`<button
      type="button"
      class="flat"
      aria-expanded=${this.expanded}
      @click=${() => (this.expanded = !this.expanded)}
    >
      ${this.expanded ? 'Less' : `${rest.length} more`}
    </button>`;
    return html`<div role="status">
      ${this.row(first, rest.length > 0 ? more : nothing)}
      ${this.expanded ? rest.map(notice => this.row(notice)) : nothing}
    </div>`;
  }

  private get sideName(): string {
    return this.store.comparison ? `${SIDE_NAMES[this.store.side.value]}: ` : '';
  }

  private row({ severity, message, remedy, id, where }: Notice, more: unknown = nothing): TemplateResult {
    return html`<div class="notice ${severity}" data-finding=${id ?? nothing}>
      ${icon(severity)}<span>${this.sideName}${message}</span>
      ${where?.length ? html`<button type="button" class="secondary" @click=${() => this.store.showPlaces(where)}>Show</button>` : nothing}
      ${remedy && html`<button type="button" @click=${remedy.apply}>${remedy.label}</button>`} ${more}
    </div>`;
  }
}
