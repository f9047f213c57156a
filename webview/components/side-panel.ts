import { signal } from '@lit-labs/preact-signals';
import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { SIDE_NAMES } from '../state/comparison';
import type { Section } from '../state/sections';
import { until } from '../state/waiting';
import { StoreComponent } from './base';
import './bytes-view';
import { differenceSection } from './difference-view';
import './display-controls';
import './guess-strip';
import './layout-form';
import './noise-view';
import './pinned-pixel';
import './statistics-view';
import './stepper';

const TITLES: Record<Section, string> = {
  layout: 'Layout',
  difference: 'Difference',
  display: 'Display',
  statistics: 'Statistics',
  noise: 'Noise',
  pin: 'Pinned pixel',
  bytes: 'Bytes',
};

/** The sections that are about both sides of a comparison. */
const SHARED: Section[] = ['difference', 'display'];

const hasPainted = signal(false);

@customElement('rawbuf-side-panel')
export class SidePanel extends StoreComponent {
  override connectedCallback(): void {
    super.connectedCallback();
    // A panel that is opened later has no first picture to wait for, and its form may be about to take the focus.
    if (this.store.pane.feed.file.value) hasPainted.value = true;
    void until(() => this.store.pane.feed.file.value !== undefined).then(() =>
      requestAnimationFrame(() => setTimeout(() => (hasPainted.value = true))),
    );
  }

  override render(): unknown {
    const { store } = this;
    // The controls take longer to lay out than the picture takes to draw, so they wait for the first paint.
    if (!hasPainted.value && (store.pane.layout.value ?? !store.pane.feed.file.value)) return nothing;
    const { comparison } = store;
    const hasRows = store.panelHoldsRows.value;
    const pictureSections = (): unknown[] => [
      this.section('display', () => html`<rawbuf-display-controls .store=${store}></rawbuf-display-controls>`),
      this.section('statistics', () => html`<rawbuf-statistics .store=${store}></rawbuf-statistics>`),
      store.capture.scan.axis.value && this.section('noise', () => html`<rawbuf-noise .store=${store}></rawbuf-noise>`),
      this.section('pin', () => html`<rawbuf-pinned-pixel .store=${store}></rawbuf-pinned-pixel>`),
      this.section('bytes', () => html`<rawbuf-bytes .store=${store}></rawbuf-bytes>`),
    ];
    return html`<aside
      class=${store.pane.picture.value?.layout.mosaic ? 'has-mosaic' : nothing}
      aria-label="Layout and display"
    >
      ${hasRows ? html`<rawbuf-guess-strip class="cramped" .store=${store}></rawbuf-guess-strip>` : nothing}
      ${this.section('layout', () => html`<rawbuf-layout-form .store=${store} .pane=${store.pane}></rawbuf-layout-form>`)}
      ${hasRows ? html`<rawbuf-stepper .store=${store}></rawbuf-stepper>` : nothing}
      ${comparison && this.section('difference', () => differenceSection(comparison))}
      ${store.pane.picture.value && pictureSections()}
    </aside>`;
  }

  private section(section: Section, body: () => TemplateResult): TemplateResult {
    const open = !this.store.foldedSections.value.includes(section);
    const onToggle = (event: Event): void => {
      this.store.fold(section, !(event.target as HTMLDetailsElement).open);
    };
    return html`<details class="section" .open=${open} @toggle=${onToggle}>
      <summary>
        ${TITLES[section]}${this.store.comparison && !SHARED.includes(section) ? ` of ${SIDE_NAMES[this.store.side.value]}` : ''}
      </summary>
      <div class="section-body">${open ? body() : undefined}</div>
    </details>`;
  }
}
