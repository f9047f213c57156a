import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { viewsOf } from '../../src/render/develop';
import { MODE_NAMES, MODES, type Comparison, type Mode } from '../state/comparison';
import { viewOf } from '../state/display';
import type { Picture } from '../state/picture';
import { actionButton } from './action-button';
import { StoreComponent, valueOf } from './base';
import { channelText, formatText } from '../figures';
import { icon } from './icons';

const VIEW_LABELS: Partial<Record<string, string>> = { colour: 'Colour', mosaic: 'Mosaic', grey: 'Grey' };

function percent(zoom: number): string {
  return `${(100 * zoom).toFixed(zoom < 0.1 ? 1 : 0)}%`;
}

@customElement('rawbuf-toolbar')
export class Toolbar extends StoreComponent {
  override render(): TemplateResult {
    const { store } = this;
    const layout = store.pane.layout.value;
    const picture = store.pane.picture.value;
    const summary = layout ? `${formatText(layout)} ${layout.width}×${layout.height}` : 'No layout';
    return html`
      ${store.hasLayoutBar.value || store.cramped.value ? nothing : actionButton(store, 'editLayout', `${summary}: edit the layout`, html`<strong>${summary}</strong>`)}
      ${store.comparison && this.comparisonControls(store.comparison)}
      ${picture ? this.pictureControls(picture) : nothing}
      <span class="spacer"></span>
      <span class="group end">
        ${picture ? actionButton(store, 'export', 'Export…', icon('save')) : nothing}
        ${actionButton(store, 'togglePanel', store.panelShown.value ? 'Hide the panel' : 'Show the panel', icon('panel'))}
      </span>
    `;
  }

  private comparisonControls({ mode }: Comparison): TemplateResult {
    const onChange = (event: Event): void => void (mode.value = valueOf(event) as Mode);
    return html`<select aria-label="Comparison mode" title="Comparison mode (W)" @change=${onChange}>
        ${MODE_NAMES.map(name => html`<option value=${name} .selected=${name === mode.value}>${MODES[name]}</option>`)}
      </select>
      ${actionButton(this.store, 'flipSide', 'A/B flip', 'A/B')}`;
  }

  private pictureControls(picture: Picture): TemplateResult {
    const { store } = this;
    const { overTime } = store.capture;
    const current = overTime.view.value?.name ?? viewOf(store.display.value, picture);
    return html`
      <select
        aria-label="View"
        title="View (V)"
        @change=${(event: Event) => {
          store.adjust({ view: valueOf(event) });
        }}
      >
        ${viewsOf(picture.layout).map(
          view =>
            html`<option value=${view} .selected=${view === current}>
              ${VIEW_LABELS[view] ?? `${channelText(view)} only`}
            </option>`,
        )}
        ${overTime.views.value.map(({ name, label }) => html`<option value=${name} .selected=${name === current}>${label} over time</option>`)}
      </select>
      <span class="group">
        ${actionButton(store, 'zoomOut', 'Zoom out', icon('zoomOut'))}
        <span class="zoom">${percent(store.viewport.transform.value.zoom)}</span>
        ${actionButton(store, 'zoomIn', 'Zoom in', icon('zoomIn'))} ${actionButton(store, 'zoomToFit', 'Fit', 'Fit')}
        ${actionButton(store, 'zoomToActualSize', '1:1', '1:1')}
        ${actionButton(store, 'goToPixel', 'Go to pixel', icon('target'))}
      </span>
    `;
  }
}
