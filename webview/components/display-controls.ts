import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { depthOf } from '../../src/layout/layout';
import { times } from '../../src/lists';
import { clamp } from '../../src/numbers';
import { DEMOSAICS, type Tone } from '../../src/render/tone';
import { trigger } from '../actions';
import { type Display, toneOf } from '../state/display';
import { StoreComponent, valueOf } from './base';
import { checkbox } from './checkbox';

interface Slider {
  label: string;
  value: number;
  least: number;
  most: number;
  /** Ratios slide on a logarithmic scale; levels are whole numbers. */
  ratio?: boolean;
  set: (value: number) => Partial<Display>;
}

@customElement('rawbuf-display-controls')
export class DisplayControls extends StoreComponent {
  override render(): unknown {
    const { store } = this;
    const picture = store.panes[0].picture.value ?? store.pane.picture.value;
    if (!picture) return nothing;
    const tone = toneOf(store.display.value, picture);
    const { bitPlane, clipping } = store.display.value;
    const most = 2 ** depthOf(picture.layout) - 1;
    const level = (name: 'black' | 'white', label: string): TemplateResult =>
      html`${this.mode(label, name, tone[name])}
      ${this.slider({ label, value: tone[name], least: 0, most, set: value => ({ [name]: value }) })}`;
    return html`<div class="controls">
      ${level('black', 'Black level')} ${level('white', 'White level')}
      ${picture.layout.bayer ? this.whiteBalance(tone) : nothing}
      <span>Gain</span>
      ${this.slider({ label: 'Gain', value: tone.gain, least: 1 / 16, most: 256, ratio: true, set: gain => ({ gain }) })}
      ${picture.layout.bayer ? this.demosaic() : nothing}
      <label class="wide" for="bit-plane">Bit plane</label>
      <select
        id="bit-plane"
        @change=${(event: Event) => store.adjust({ bitPlane: valueOf(event) ? Number(valueOf(event)) : undefined })}
      >
        <option value="" .selected=${live(bitPlane === undefined)}>Off</option>
        ${times(depthOf(picture.layout), bit => html`<option .selected=${live(bit === bitPlane)}>${bit}</option>`).reverse()}
      </select>
      <span class="wide">
        ${checkbox('sRGB gamma', tone.gamma, gamma => store.adjust({ gamma }))}
        ${checkbox('Mark clipped pixels', clipping, marked => store.adjust({ clipping: marked }))}
      </span>
      <button type="button" class="secondary" @click=${() => trigger(store, 'resetDisplay')}>Reset</button>
    </div>`;
  }

  private demosaic(): TemplateResult {
    const { store } = this;
    const choose = (event: Event): void =>
      store.adjust({ demosaic: DEMOSAICS.find(method => method === valueOf(event)) });
    return html`<label class="wide" for="demosaic">Demosaic</label>
      <select id="demosaic" class="roomy" @change=${choose}>
        ${DEMOSAICS.map(method => html`<option .selected=${live(method === store.display.value.demosaic)}>${method}</option>`)}
      </select>`;
  }

  private whiteBalance({ red, blue }: Tone): TemplateResult {
    const range = { least: 0.125, most: 8, ratio: true };
    return html`${this.mode('White balance', 'balance', { red, blue })} <span class="minor">Red</span>
      ${this.slider({ label: 'Red gain', value: red, ...range, set: value => ({ balance: { red: value, blue } }) })}
      <span class="minor">Blue</span>
      ${this.slider({ label: 'Blue gain', value: blue, ...range, set: value => ({ balance: { red, blue: value } }) })}`;
  }

  private mode<Name extends 'black' | 'white' | 'balance'>(
    label: string,
    name: Name,
    manual: Display[Name],
  ): TemplateResult {
    const setting = this.store.display.value[name];
    const current = typeof setting === 'string' ? setting : 'set';
    const onChange = (event: Event): void => {
      this.store.adjust({ [name]: valueOf(event) === 'set' ? manual : valueOf(event) });
    };
    return html`<span class="wide">${label}</span>
      <select aria-label="${label} mode" @change=${onChange}>
        ${Object.entries({ auto: 'Auto', set: 'Set', off: 'Off' }).map(
          ([mode, text]) => html`<option value=${mode} .selected=${live(mode === current)}>${text}</option>`,
        )}
      </select>`;
  }

  private slider({ label, value, least, most, ratio, set }: Slider): TemplateResult {
    const position = (of: number): number => (ratio ? Math.log2(of) : of);
    const onSlide = (event: Event): void => {
      const at = Number(valueOf(event));
      this.store.adjust(set(ratio ? Number((2 ** at).toPrecision(3)) : at));
    };
    const onType = (event: Event): void => {
      const typed = Number(valueOf(event));
      if (valueOf(event).trim() && !Number.isNaN(typed)) this.store.adjust(set(clamp(typed, least, most)));
      else this.store.tell(`${label} must be a number from ${least} to ${most}.`);
      (event.target as HTMLInputElement).value = String(value);
      this.requestUpdate();
    };
    return html`<input
        type="range"
        class=${ratio ? '' : 'wide'}
        aria-label="${label} slider"
        min=${position(least)}
        max=${position(most)}
        step=${ratio ? 0.02 : 1}
        .value=${live(String(position(value)))}
        @input=${onSlide}
      />
      <input aria-label=${label} spellcheck="false" .value=${live(String(value))} @change=${onType} />`;
  }
}
