import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { ALIGNMENTS } from '../../src/layout/size-hints';
import { LAYOUT_FIELDS, type LayoutField } from '../../src/layout/spec';
import { alignStride, nudge } from '../state/layout-edits';
import { EXPRESSION_FIELDS } from '../state/layout-expressions';
import type { Pane } from '../state/pane';
import { valueOf } from './base';
import { mosaicSwatch, packingDiagram } from './layout-diagrams';
import './open-choice';

const NUDGED = ['width', 'height', 'stride', 'offset'] as const;
const LONG_NUDGE = 16;
/** Characters that fit in a box half as wide as the panel. */
const HALF_WIDTH = 17;

function textBox(pane: Pane, name: LayoutField, usual: string): TemplateResult {
  const { form } = pane;
  const onKey = (event: KeyboardEvent): void => {
    const field = NUDGED.find(nudged => nudged === name);
    if (!field || event.defaultPrevented || (event.key !== 'ArrowUp' && event.key !== 'ArrowDown')) return;
    event.preventDefault();
    nudge(form, field, (event.key === 'ArrowUp' ? 1 : -1) * (event.shiftKey ? LONG_NUDGE : 1));
  };
  return html`<input
    name=${name}
    class=${name === 'decompand' ? 'notation' : nothing}
    autocomplete="off"
    spellcheck="false"
    placeholder=${usual}
    aria-invalid=${pane.problem.value?.field === name}
    .value=${live(form.texts.value[name] ?? '')}
    @keydown=${onKey}
    @input=${(event: Event) => {
      form.edit({ [name]: valueOf(event) });
    }}
  />`;
}

function choiceBox({ form }: Pane, name: LayoutField, choices: readonly string[], usual: string): TemplateResult {
  const current = form.texts.value[name] ?? '';
  // "Default: unsigned" would be cut off in half of the panel.
  const unset = current || !usual ? 'Default' : name === 'sample' ? `(${usual})` : `Default: ${usual}`;
  return html`<select
    name=${name}
    @change=${(event: Event) => {
      form.edit({ [name]: valueOf(event) });
    }}
  >
    <option value="" .selected=${live(current === '')}>${unset}</option>
    ${choices.map(choice => html`<option value=${choice} .selected=${live(choice === current)}>${choice}</option>`)}
  </select>`;
}

/** An empty field shows the default that is in force. */
export function layoutField(pane: Pane, name: LayoutField): TemplateResult {
  const { label, description, choices } = LAYOUT_FIELDS[name];
  const layout = pane.layout.value;
  const defaults = {
    sample: layout?.raw?.sample ?? 'unsigned',
    decompand: 'code:linear, code:linear, …',
    skipRows: 0,
    interleave: 1,
    planeOffsets: layout?.planes.map(({ start, skipped }) => start - skipped),
    planePadding: 0,
    planeRows: layout?.spec.height,
    chromaStride: layout?.planes.at(1)?.stride,
  };
  const usual = String({ ...defaults, ...layout?.spec }[name] ?? '');
  const origin = pane.form.origins.value[name];
  const { expressions } = pane.form;
  const computable = expressions.allowed.value ? EXPRESSION_FIELDS.find(field => field === name) : undefined;
  const title = [description, computable && 'A number, or an expression and Enter.', origin && `From ${origin}.`]
    .filter(Boolean)
    .join(' ');
  const value = computable && expressions.valueOf(computable);
  if (name === 'packing' || name === 'cfa') {
    return html`<div class="wide with-swatch">
      <rawbuf-open-choice title=${title} .pane=${pane} .field=${name} .usual=${usual}></rawbuf-open-choice>
      ${name === 'cfa' && layout ? mosaicSwatch(layout) : nothing}
    </div>`;
  }
  const isLong =
    name === 'decompand' ||
    name === 'planeOffsets' ||
    (computable && (pane.form.texts.value[name] ?? '').length > HALF_WIDTH);
  return html`<label title=${title} class=${isLong ? 'wide' : nothing}>
    ${typeof value === 'number' ? `${label} = ${value}` : label}
    ${choices ? choiceBox(pane, name, choices, usual) : textBox(pane, name, usual)}
  </label>`;
}

/** A field of the overrides, followed by why it is refused, or by what it leads to. */
export function overrideField(pane: Pane, name: LayoutField): TemplateResult {
  const problem = pane.problem.value;
  const layout = pane.layout.value;
  return html`${layoutField(pane, name)}
  ${problem?.field === name ? html`<p class="hint error-text field-error wide" role="alert">${problem.message}</p>` : nothing}
  ${name === 'packing' && layout?.raw ? packingDiagram(layout) : nothing}`;
}

export function alignmentField({ form, layout }: Pane): unknown {
  if (!layout.value) return nothing;
  const onChange = (event: Event): void => {
    alignStride(form, Number(valueOf(event)));
    (event.target as HTMLSelectElement).value = '';
  };
  return html`<label title="Sets the stride to the row length, rounded up.">
    Align rows to
    <select name="alignment" @change=${onChange}>
      <option value="" hidden>Choose…</option>
      <option value="1">No padding</option>
      ${ALIGNMENTS.map(bytes => html`<option value=${bytes}>${bytes} bytes</option>`)}
    </select>
  </label>`;
}
