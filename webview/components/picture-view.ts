import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, query } from 'lit/decorators.js';
import { listenForGestures } from '../canvas/gestures';
import { scenesOf } from '../canvas/scenes';
import { keepPainted } from '../canvas/surface';
import { SIDE_NAMES, type Comparison } from '../state/comparison';
import { StoreComponent, valueOf } from './base';
import { formatText } from '../figures';
import { overTimeCaption } from './over-time';
import { pictureLegend } from './picture-legend';
import './tooltip';
import './welcome';

@customElement('rawbuf-picture-view')
export class PictureView extends StoreComponent {
  /** 1 for the right half of a side-by-side comparison. */
  @property({ type: Number }) view = 0;
  @query('canvas') private readonly canvas!: HTMLCanvasElement;

  override render(): TemplateResult {
    const { store, view } = this;
    const { comparison } = store;
    const pane = (comparison?.shownMode.value ?? 'side') === 'side' ? store.panes[view] : store.pane;
    const stalled = pane.problem.value ?? (pane.feed.file.value && !pane.layout.value);
    return html`
      <canvas
        tabindex="0"
        role="application"
        aria-label="Picture${comparison ? ` ${SIDE_NAMES[view]}` : ''}. Arrow keys move the pinned pixel."
      ></canvas>
      ${comparison && this.comparisonControls(comparison)} ${pictureLegend(scenesOf(store, view))}
      ${overTimeCaption(store)}
      <rawbuf-tooltip .store=${store} .view=${view}></rawbuf-tooltip>
      ${stalled && !pane.picture.value ? html`<rawbuf-welcome .store=${store} .pane=${pane}></rawbuf-welcome>` : nothing}
    `;
  }

  override firstUpdated(): void {
    keepPainted(this.canvas, this.store, this.view);
    listenForGestures(this.canvas, this.store, this.view);
  }

  private comparisonControls({ shownMode, wipe }: Comparison): unknown {
    const { store } = this;
    const sides = { side: [this.view], wipe: [0, 1], flip: [store.side.value], difference: [] }[shownMode.value];
    const badge = (side: number): TemplateResult => {
      const { feed, layout, picture } = store.panes[side];
      const frame = (picture.value?.info.sequence.count ?? 1) > 1 ? `frame ${picture.value?.info.index}` : undefined;
      const label = [feed.name.value, layout.value && formatText(layout.value), frame].filter(Boolean).join(' · ');
      return html`<button
        type="button"
        class=${side === store.side.value ? '' : 'secondary'}
        aria-pressed=${side === store.side.value}
        title="Edit this side: ${label}"
        @click=${() => (store.side.value = side)}
      >
        <strong>${SIDE_NAMES[side]}</strong> ${label}
      </button>`;
    };
    const slider = html`<div class="wipe-line" .style=${`left: ${100 * wipe.value}%`}></div>
      <input
        type="range"
        class="wipe"
        aria-label="Wipe position"
        min="0"
        max="1"
        step="0.001"
        .value=${String(wipe.value)}
        @input=${(event: Event) => (wipe.value = Number(valueOf(event)))}
      />`;
    return html`<div class="badges">${sides.map(badge)}</div>
      ${shownMode.value === 'wipe' ? slider : nothing}`;
  }
}
