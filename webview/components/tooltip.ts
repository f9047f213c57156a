import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { Rect } from '../../src/layout/rect';
import type { Reading } from '../state/reading';
import { StoreComponent } from './base';
import { pixelDetails } from './pixel-details';

/** CSS pixels. */
const GAP = 14;
const MIN_MARKER = 9;

/** After the cell where there is room, else before it, and inside the view in any case. */
function place(cellStart: number, cellSize: number, length: number, room: number): number {
  const after = cellStart + cellSize + GAP;
  const start = after + length <= room ? after : cellStart - GAP - length;
  return Math.round(Math.max(0, Math.min(start, room - length)));
}

/** The markers and the tooltip. The tooltip is tied to the pixel that it describes, not to the pointer. */
@customElement('rawbuf-tooltip')
export class Tooltip extends StoreComponent {
  private get shown(): Reading | undefined {
    const { pointer, hovered, pinned, viewport } = this.store;
    if (pointer.value) return hovered.value;
    if (!pinned.value) return undefined;
    const { x, y, size } = viewport.cellOf(pinned.value.at);
    const { width, height, density } = viewport.canvas.value;
    return x + size > 0 && y + size > 0 && x < width / density && y < height / density ? pinned.value : undefined;
  }

  override render(): TemplateResult {
    const { shown, store } = this;
    const cell = (reading?: Reading): Rect | undefined => reading && { ...reading.at, width: 1, height: 1 };
    // A finding's places go when the finding does.
    const asked = store.highlight.value?.places ?? [];
    const places = store.pane.findings.value?.some(({ where }) => where === asked) ? asked : [];
    return html`
      ${places.map(rect => this.marker('place', rect))} ${this.marker('selection', store.analysis.selection.value)}
      ${this.marker('hover', cell(store.hovered.value))} ${this.marker('pin', cell(store.pinned.value))}
      ${shown ? html`<div class="tooltip" role="tooltip" aria-live="polite">${pixelDetails(shown)}</div>` : nothing}
    `;
  }

  override updated(): void {
    const tooltip = this.querySelector<HTMLElement>('.tooltip');
    if (!tooltip || !this.shown) return;
    const { x, y, size } = this.store.viewport.cellOf(this.shown.at);
    const left = place(x, size, tooltip.offsetWidth, this.clientWidth);
    const top = place(y, size, tooltip.offsetHeight, this.clientHeight);
    tooltip.style.translate = `${left}px ${top}px`;
  }

  private marker(kind: string, rect: Rect | undefined): unknown {
    if (!rect) return nothing;
    const { x, y, size } = this.store.viewport.cellOf(rect);
    if (kind === 'hover' && size < MIN_MARKER) return nothing;
    const [width, height] = [rect.width, rect.height].map(pixels => Math.max(MIN_MARKER, pixels * size));
    const corner = `${x + (rect.width * size - width) / 2}px ${y + (rect.height * size - height) / 2}px`;
    // Set as a property: the content security policy forbids style attributes.
    return html`<div
      class="marker ${kind}"
      .style=${`translate: ${corner}; width: ${width}px; height: ${height}px`}
    ></div>`;
  }
}
