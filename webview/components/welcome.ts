import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { counted } from '../../src/text';
import { trigger } from '../actions';
import { StoreComponent } from './base';

/** Stands where the picture will be. */
@customElement('rawbuf-welcome')
export class Welcome extends StoreComponent {
  override render(): TemplateResult {
    const { store } = this;
    const size = store.pane.size.value;
    const { running, detection } = store.pane.guesses;
    const notPicture = detection.value?.notPicture;
    const heading = running.value
      ? 'Looking for a picture…'
      : notPicture
        ? 'This does not look like a raw frame'
        : 'What is in this buffer?';
    const question = html`<h1>${heading}</h1>
      <p>${notPicture}</p>
      <p>
        The file has ${counted(size ?? 0, 'byte')}. If you know the format and size, the picture appears as you type
        them.
      </p>`;
    return html`
      ${
        size
          ? question
          : html`<h1>There is nothing to show</h1>
              <p>${store.pane.problem.value?.message}</p>`
      }
      <p class="buttons">
        ${
          size && !store.panelOpen.value
            ? html`<button type="button" @click=${this.editLayout}>Give the layout</button>`
            : nothing
        }
        <button type="button" class="secondary" @click=${() => store.host.call('openWithAnotherEditor', null)}>
          Open with another editor…
        </button>
      </p>
    `;
  }

  override firstUpdated(): void {
    if (document.hasFocus() && document.activeElement === document.body) this.editLayout();
  }

  private readonly editLayout = (): void => {
    trigger(this.store, 'editLayout');
  };
}
