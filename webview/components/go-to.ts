import { html, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { messageOf, Refusal } from '../../src/errors';
import { parseWholeNumber } from '../../src/layout/numbers';
import { focusSoon } from '../actions';
import { goToPixel } from '../state/pin';
import { StoreComponent } from './base';

@customElement('rawbuf-go-to')
export class GoTo extends StoreComponent {
  @state() private error = '';
  @query('input') private readonly input!: HTMLInputElement;

  override render(): TemplateResult {
    return html`<div class="go-to">
      <label>
        Go to pixel
        <input
          placeholder="x, y"
          spellcheck="false"
          @keydown=${this.onKey}
          @blur=${() => (this.store.askingForPixel.value = false)}
        />
      </label>
      <p class="error-text" role="alert">${this.error}</p>
    </div>`;
  }

  private readonly onKey = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') focusSoon('canvas');
    if (event.key === 'Enter') this.go().catch((error: unknown) => (this.error = messageOf(error)));
  };

  private async go(): Promise<void> {
    const numbers = this.input.value.split(/[\s,;()]+/).filter(Boolean);
    if (numbers.length !== 2) throw new Refusal('Give two numbers, such as 640, 480.');
    await goToPixel(this.store, { x: parseWholeNumber(numbers[0], 'x'), y: parseWholeNumber(numbers[1], 'y') });
    focusSoon('canvas');
  }
}
