import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { orRefusal, Refusal } from '../../src/errors';
import { findFormat, nearestFormats, searchFormats } from '../../src/formats/lookup';
import { describeFormat, type Format } from '../../src/formats/table';
import type { Pane } from '../state/pane';
import { Component, valueOf } from './base';

/** A combo box over the formats. A search changes the layout only once it names a format, or is left standing. */
@customElement('rawbuf-format-picker')
export class FormatPicker extends Component {
  @property({ attribute: false }) pane!: Pane;
  /** Undefined until the user types. */
  @state() private query?: string;
  @state() private listOpen = false;
  @state() private active = 0;

  private get found(): Format[] {
    return searchFormats(this.query ?? '');
  }

  private get offered(): Format[] {
    const { found } = this;
    return found.length > 0 ? found : nearestFormats(this.query ?? '');
  }

  override render(): TemplateResult {
    const { form, problem } = this.pane;
    return html`<label>
        Format
        <input
          name="format"
          role="combobox"
          autocomplete="off"
          spellcheck="false"
          placeholder="FourCC, or search: 12 mipi rggb"
          aria-autocomplete="list"
          aria-controls="formats"
          aria-expanded=${this.listOpen}
          aria-activedescendant=${this.listOpen && this.active >= 0 ? `format-${this.active}` : nothing}
          aria-invalid=${problem.value?.field === 'format'}
          .value=${live(this.query ?? form.value.format ?? '')}
          @focus=${(event: Event) => {
            (event.target as HTMLInputElement).select();
          }}
          @click=${this.openList}
          @input=${this.onInput}
          @keydown=${this.onKey}
          @blur=${() => {
            this.commit(this.query);
          }}
        />
      </label>
      ${this.listOpen ? this.list() : nothing}`;
  }

  override updated(): void {
    this.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
  }

  private list(): TemplateResult {
    const option = (format: Format, index: number): TemplateResult =>
      html`<li
        id="format-${index}"
        role="option"
        aria-selected=${index === this.active}
        @click=${() => {
          this.commit(format.fourcc);
        }}
      >
        <code>${format.fourcc}</code><span>${describeFormat(format)}</span>
      </li>`;
    // Keeping the focus in the input lets a click land before the list closes.
    const keepFocus = (event: Event): void => {
      event.preventDefault();
    };
    return html`<div class="dropdown" @mousedown=${keepFocus}>
      ${this.found.length === 0 ? html`<p class="hint">No such format. The nearest are:</p>` : nothing}
      <ul id="formats" role="listbox" aria-label="Formats">
        ${this.offered.map(option)}
      </ul>
    </div>`;
  }

  private readonly openList = (): void => {
    this.listOpen = true;
    this.active = this.offered.findIndex(({ fourcc }) => fourcc.trim() === this.pane.form.value.format?.trim());
  };

  private readonly onInput = (event: Event): void => {
    const query = valueOf(event);
    this.query = query;
    this.listOpen = true;
    const known = !(orRefusal(() => findFormat(query.trim())) instanceof Refusal);
    // Enter must not turn "pgcc" into one of pgCC and pGCC by chance.
    const miscased = this.found.some(({ fourcc }) => fourcc.toLowerCase() === query.trim().toLowerCase());
    this.active = known || (this.found.length > 0 && !miscased) ? 0 : -1;
    if (known) this.pane.edit({ format: query });
  };

  private readonly onKey = (event: KeyboardEvent): void => {
    const { offered } = this;
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault();
      if (!this.listOpen) this.openList();
      else this.active = Math.max(0, Math.min(offered.length - 1, this.active + (event.key === 'ArrowDown' ? 1 : -1)));
    } else if (event.key === 'Enter' || event.key === 'Tab') {
      this.commit(this.listOpen && this.active >= 0 ? offered[this.active].fourcc : this.query);
    } else if (event.key === 'Escape') {
      this.commit(undefined);
    }
  };

  private commit(format: string | undefined): void {
    if (format !== undefined && format !== this.pane.form.value.format) this.pane.edit({ format });
    this.query = undefined;
    this.listOpen = false;
  }
}
