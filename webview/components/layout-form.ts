import { html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { orRefusal, Refusal } from '../../src/errors';
import { describeFit } from '../../src/layout/fit';
import { parseSize } from '../../src/layout/numbers';
import { counted, listed } from '../../src/text';
import { focusSoon } from '../actions';
import { FIELD_LABELS, unfilledFields, type Field } from '../state/form';
import type { Pane } from '../state/pane';
import { Component, valueOf } from './base';
import './format-picker';

@customElement('rawbuf-layout-form')
export class LayoutForm extends Component {
  @property({ attribute: false }) pane!: Pane;

  override render(): TemplateResult {
    const spec = this.pane.layout.value?.spec;
    return html`<form class="layout-form" @keydown=${this.onKey}>
      <rawbuf-format-picker .pane=${this.pane}></rawbuf-format-picker>
      <div class="fields">
        ${this.field('width', 'pixels')} ${this.field('height', 'pixels')}
        ${this.field('stride', spec ? `${spec.stride} (tight)` : 'no padding')} ${this.field('offset', '0')}
      </div>
      ${this.fitLine()}
    </form>`;
  }

  private field(name: Field, placeholder: string): TemplateResult {
    const { pane } = this;
    const onInput = (event: Event): void => {
      pane.edit({ [name]: valueOf(event) });
    };
    return html`<label>
      ${FIELD_LABELS[name]}
      <input
        name=${name}
        autocomplete="off"
        spellcheck="false"
        placeholder=${placeholder}
        aria-invalid=${pane.problem.value?.field === name}
        .value=${live(pane.form.value[name] ?? '')}
        @input=${onInput}
        @change=${name === 'width' ? this.splitSize : undefined}
      />
    </label>`;
  }

  /** "1920x1080" in the width fills in the height too. */
  private readonly splitSize = (event: Event): void => {
    const size = orRefusal(() => parseSize(valueOf(event)));
    if (!(size instanceof Refusal)) this.pane.edit({ width: String(size.width), height: String(size.height) });
  };

  private fitLine(): TemplateResult {
    const { problem, layout, file, form } = this.pane;
    if (problem.value?.field) return html`<p class="fit error-text">${problem.value.message}</p>`;
    if (!file.value) return html`<p class="fit"></p>`;
    if (layout.value) {
      const { kind, message } = describeFit(layout.value, file.value.size);
      return html`<p class="fit ${kind}" role="status">${message}</p>`;
    }
    const unfilled = listed(unfilledFields(form.value), 'and');
    return html`<p class="fit" role="status">
      The file has ${counted(file.value.size, 'byte')}. Give the ${unfilled}.
    </p>`;
  }

  /** Enter goes to what is still unfilled, and then to the picture. */
  private readonly onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    if (event.target.name === 'width') this.splitSize(event);
    const next = this.pane.problem.value?.field ?? unfilledFields(this.pane.form.value).at(0);
    if (next) this.querySelector<HTMLElement>(`[name=${next}]`)?.focus();
    else focusSoon('canvas');
  };
}
