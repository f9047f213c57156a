import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { StoreComponent } from './base';
import { differenceLine } from './difference-view';
import './go-to';
import './guess-strip';
import './layout-form';
import './notice-line';
import './picture-view';
import './side-panel';
import './stepper';
import './toolbar';

@customElement('rawbuf-app')
export class App extends StoreComponent {
  override render(): TemplateResult {
    const { store } = this;
    const { comparison } = store;
    const hasRows = !store.panelHoldsRows.value;
    return html`
      <main class=${store.cramped.value ? 'cramped' : nothing}>
        <div class="bars">
          <rawbuf-toolbar .store=${store}></rawbuf-toolbar>
          ${store.hasLayoutBar.value ? this.layoutBar() : nothing}
        </div>
        <div class="notices">
          <rawbuf-notice-line .store=${store}></rawbuf-notice-line>
          ${comparison && differenceLine(store, comparison)}
        </div>
        <div class="stage">
          <div class="views">
            ${store.panes.map((_, view) => html`<rawbuf-picture-view .store=${store} .view=${view} ?hidden=${view > 0 && comparison?.shownMode.value !== 'side'}></rawbuf-picture-view>`)}
            ${store.asking.value ? html`<rawbuf-go-to .store=${store}></rawbuf-go-to>` : nothing}
          </div>
          ${hasRows ? html`<rawbuf-guess-strip .store=${store}></rawbuf-guess-strip>` : nothing}
        </div>
        ${hasRows ? html`<rawbuf-stepper .store=${store}></rawbuf-stepper>` : nothing}
        <div class="remark" role="status">${store.remark.value}</div>
      </main>
      ${store.panelShown.value ? html`<rawbuf-side-panel .store=${store}></rawbuf-side-panel>` : nothing}
    `;
  }

  private layoutBar(): TemplateResult {
    const { store } = this;
    return html`<div class="layout-bar">
      ${store.panes.map(pane => html`<rawbuf-layout-form brief .store=${store} .pane=${pane}></rawbuf-layout-form>`)}
    </div>`;
  }
}
