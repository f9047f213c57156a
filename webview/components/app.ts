import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { StoreComponent } from './base';
import './guess-strip';
import './notice-line';
import './picture-view';
import './side-panel';
import './stepper';
import './toolbar';

@customElement('rawbuf-app')
export class App extends StoreComponent {
  override render(): TemplateResult {
    const { store } = this;
    return html`
      <main>
        <rawbuf-toolbar .store=${store}></rawbuf-toolbar>
        <rawbuf-notice-line .store=${store}></rawbuf-notice-line>
        <rawbuf-picture-view .store=${store}></rawbuf-picture-view>
        <rawbuf-guess-strip .store=${store}></rawbuf-guess-strip>
        <rawbuf-stepper .store=${store}></rawbuf-stepper>
        <div class="remark" role="status">${store.remark.value}</div>
      </main>
      ${store.panelOpen.value ? html`<rawbuf-side-panel .store=${store}></rawbuf-side-panel>` : nothing}
    `;
  }
}
