import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { actionButton } from './action-button';
import { StoreComponent } from './base';
import './display-controls';
import { icon } from './icons';
import './layout-form';
import { pixelDetails } from './pixel-details';

@customElement('rawbuf-side-panel')
export class SidePanel extends StoreComponent {
  override render(): TemplateResult {
    const { store } = this;
    const pictureSections = (): TemplateResult[] => [
      this.section('Display', () => html`<rawbuf-display-controls .store=${store}></rawbuf-display-controls>`),
      this.section('Pinned pixel', () => this.pinnedPixel()),
    ];
    return html`<aside aria-label="Layout and display">
      ${this.section('Layout', () => html`<rawbuf-layout-form .store=${store} .pane=${store.pane}></rawbuf-layout-form>`)}
      ${store.pane.picture.value && pictureSections()}
    </aside>`;
  }

  private section(title: string, body: () => TemplateResult): TemplateResult {
    const open = !this.store.foldedSections.value.includes(title);
    const onToggle = (event: Event): void => {
      this.store.fold(title, !(event.target as HTMLDetailsElement).open);
    };
    return html`<details class="section" .open=${open} @toggle=${onToggle}>
      <summary>${title}</summary>
      <div class="section-body">${open ? body() : undefined}</div>
    </details>`;
  }

  private pinnedPixel(): TemplateResult {
    const pinned = this.store.pinned.value;
    if (!pinned) return html`<p class="hint">Click a pixel to pin it. The arrow keys then move the pin.</p>`;
    return html`<div class="pinned">
      ${pixelDetails(pinned)} ${actionButton(this.store, 'copyPixel', 'Copy the details', icon('copy'))}
    </div>`;
  }
}
