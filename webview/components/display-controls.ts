import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import type { Mosaic } from '../../src/formats/mosaic';
import { depthOf, isWideLayout, linearRange } from '../../src/layout/layout';
import { times } from '../../src/lists';
import { clamp } from '../../src/numbers';
import { takesColourMap, takesColourMatrix } from '../../src/render/develop';
import { hasColour } from '../../src/render/filters';
import { COLOUR_MAPS, DEMOSAICS, type Tone } from '../../src/render/tone';
import { trigger } from '../actions';
import { clipLevelFor, type Display, toneOf } from '../state/display';
import type { Picture } from '../state/picture';
import { BALANCE_RANGE } from '../state/spot-balance';
import { StoreComponent, valueOf } from './base';
import { checkbox } from './checkbox';
import './colour-matrix';
import { figureText } from '../figures';

interface Scale {
  least: number;
  most: number;
  /** Default: 1. */
  step?: number;
  /** What may be typed, where that is more than the slider covers. */
  limits?: [least: number, most: number];
  /** Ratios slide on a logarithmic scale. */
  ratio?: boolean;
}

interface Slider extends Scale {
  label: string;
  value: number;
  /** Whether it takes the label's column too, having no label before it. */
  wide?: boolean;
  set: (value: number) => Partial<Display>;
}

const CURVES: { name: string; gamma: Display['gamma'] }[] = [
  { name: 'linear', gamma: false },
  { name: 'sRGB', gamma: true },
  { name: 'log', gamma: 'log' },
];
const STOPS: Scale = { least: 1, most: 24, step: 0.5 };
/** A scene that spans less than this share of full scale gets level sliders that cover only its range. */
const NARROW_SCENE = 1 / 16;
/** A float's slider has at least this many steps. */
const FLOAT_STEPS = 1000;

/** Where the type's range dwarfs the scene's, the slider covers the scene and half as much again on each side. */
function levelSliderScale({ layout, info: { logTone } }: Picture): Scale {
  const isFloat = layout.components[0].sample === 'float';
  const limits: Scale['limits'] = isFloat ? [-Number.MAX_VALUE, Number.MAX_VALUE] : linearRange(layout);
  const span = logTone.white - logTone.black;
  if (span > NARROW_SCENE * limits[1]) return { least: limits[0], most: limits[1] };
  const step = isFloat ? 10 ** Math.floor(Math.log10(span / FLOAT_STEPS)) : 1;
  const onStep = (level: number): number => Number((step * Math.round(clamp(level, ...limits) / step)).toPrecision(12));
  return { least: onStep(logTone.black - span / 2), most: onStep(logTone.white + span / 2), step, limits };
}

@customElement('rawbuf-display-controls')
export class DisplayControls extends StoreComponent {
  override render(): unknown {
    const { store } = this;
    const picture = store.panes[0].picture.value ?? store.pane.picture.value;
    if (!picture) return nothing;
    const tone = toneOf(store.display.value, picture);
    const { bitPlane, clipping } = store.display.value;
    const { layout } = picture;
    const stacked = store.capture.overTime.picture.value;
    const { view } = stacked
      ? store.capture.overTime.lookFor(stacked)
      : store.lookFor(store.pane.picture.value ?? picture);
    const level = (name: 'black' | 'white', label: string): TemplateResult =>
      html`${this.mode(label, name, tone[name])}
      ${this.slider({ label, value: tone[name], ...levelSliderScale(picture), wide: true, set: value => ({ [name]: value }) })}`;
    return html`<div class="controls ${isWideLayout(layout) ? 'long-values' : ''}">
      ${level('black', 'Black level')} ${level('white', 'White level')}
      ${layout.knees ? html`<p class="hint whole">Levels are linear values, after decompanding.</p>` : nothing}
      ${layout.mosaic && hasColour(layout.mosaic) ? this.whiteBalance(layout.mosaic, tone) : nothing}
      <span>Gain</span>
      ${this.slider({ label: 'Gain', value: tone.gain, least: 1 / 16, most: 256, ratio: true, set: gain => ({ gain }) })}
      ${this.curve(tone)} ${layout.bayer ? this.demosaic() : nothing}
      ${takesColourMap(view) ? this.colourMap() : nothing}
      <label class="wide" for="bit-plane">Bit plane</label>
      <select
        id="bit-plane"
        @change=${(event: Event) => store.adjust({ bitPlane: valueOf(event) ? Number(valueOf(event)) : undefined })}
      >
        <option value="" .selected=${live(bitPlane === undefined)}>Off</option>
        ${times(depthOf(picture.layout), bit => html`<option .selected=${live(bit === bitPlane)}>${bit}</option>`).reverse()}
      </select>
      <span class="wide">
        ${checkbox('Mark clipped pixels', clipping, marked => store.adjust({ clipping: marked }))}
      </span>
      <button type="button" class="secondary" @click=${() => trigger(store, 'resetDisplay')}>Reset</button>
      ${clipping && clipLevelFor(store.display.value, picture) === undefined ? html`<p class="hint whole">Floats have no full scale: set the white level to clip at.</p>` : nothing}
      ${view === 'colour' && takesColourMatrix(layout) ? html`<rawbuf-colour-matrix class="whole" .store=${store}></rawbuf-colour-matrix>` : nothing}
    </div>`;
  }

  private curve({ gamma, log }: Tone): TemplateResult {
    const current = log === undefined ? gamma : 'log';
    const choose = (event: Event): void =>
      this.store.adjust({ gamma: CURVES.find(({ name }) => name === valueOf(event))?.gamma });
    const stops = (value: number): TemplateResult =>
      html`<span class="minor">Stops</span>
        ${this.slider({ label: 'Stops', value, ...STOPS, set: stops => ({ stops }) })}`;
    return html`<label class="wide" for="curve">Curve</label>
      <select id="curve" class="roomy" @change=${choose}>
        ${CURVES.map(curve => html`<option .selected=${live(curve.gamma === current)}>${curve.name}</option>`)}
      </select>
      ${log === undefined ? nothing : stops(log)}`;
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

  private colourMap(): TemplateResult {
    const { store } = this;
    const choose = (event: Event): void => store.adjust({ colourMap: COLOUR_MAPS.find(map => map === valueOf(event)) });
    return html`<label class="wide" for="colour-map">Colour map</label>
      <select id="colour-map" class="roomy" @change=${choose}>
        ${[undefined, ...COLOUR_MAPS].map(map => html`<option .selected=${live(map === store.display.value.colourMap)}>${map ?? 'grey'}</option>`)}
      </select>`;
  }

  /** Only red and blue filters have gains to set. Any others are balanced automatically, or not at all. */
  private whiteBalance({ pattern }: Mosaic, { red, blue }: Tone): TemplateResult {
    const range = { ...BALANCE_RANGE, ratio: true };
    const gains = [
      { name: 'Red', value: red, set: (value: number) => ({ balance: { red: value, blue } }) },
      { name: 'Blue', value: blue, set: (value: number) => ({ balance: { red, blue: value } }) },
    ].filter(({ name }) => pattern.includes(name[0]));
    return html`${this.mode('White balance', 'balance', gains.length > 0 ? { red, blue } : undefined)}
    ${gains.map(({ name, ...gain }) => html`<span class="minor">${name}</span> ${this.slider({ label: `${name} gain`, ...range, ...gain })}`)}`;
  }

  private mode<Name extends 'black' | 'white' | 'balance'>(
    label: string,
    name: Name,
    manual: Display[Name] | undefined,
  ): TemplateResult {
    const setting = this.store.display.value[name];
    const current = typeof setting === 'string' ? setting : 'set';
    const onChange = (event: Event): void => {
      this.store.adjust({ [name]: valueOf(event) === 'set' ? manual : valueOf(event) });
    };
    return html`<span class="wide">${label}</span>
      <select aria-label="${label} mode" @change=${onChange}>
        ${Object.entries({ auto: 'Auto', set: 'Set', off: 'Off' }).map(
          ([mode, text]) =>
            html`<option
              value=${mode}
              ?hidden=${mode === 'set' && manual === undefined}
              .selected=${live(mode === current)}
            >
              ${text}
            </option>`,
        )}
      </select>`;
  }

  private slider({
    label,
    value,
    least,
    most,
    step = 1,
    limits = [least, most],
    ratio,
    wide,
    set,
  }: Slider): TemplateResult {
    const position = (of: number): number => (ratio ? Math.log2(of) : of);
    const text = figureText(value);
    const onSlide = (event: Event): void => {
      const at = Number(valueOf(event));
      this.store.adjust(set(ratio ? Number((2 ** at).toPrecision(3)) : at));
    };
    const onType = (event: Event): void => {
      const typed = Number(valueOf(event));
      const span = limits[1] < Number.MAX_VALUE ? ` from ${limits[0]} to ${figureText(limits[1])}` : '';
      if (valueOf(event).trim() && !Number.isNaN(typed)) this.store.adjust(set(clamp(typed, ...limits)));
      else this.store.tell(`${label} must be a number${span}.`);
      (event.target as HTMLInputElement).value = text;
      this.requestUpdate();
    };
    return html`<input
        type="range"
        class=${wide ? 'wide' : ''}
        aria-label="${label} slider"
        min=${position(least)}
        max=${position(most)}
        step=${ratio ? 0.02 : step}
        .value=${live(String(position(value)))}
        @input=${onSlide}
      />
      <input aria-label=${label} spellcheck="false" .value=${live(text)} @change=${onType} />`;
  }
}
