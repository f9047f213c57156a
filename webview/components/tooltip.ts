import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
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
    return html`
      ${this.marker('hover', store.hovered.value)} ${this.marker('pin', store.pinned.value)}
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

  private marker(kind: 'hover' | 'pin', reading: Reading | undefined): unknown {
    if (!reading) return nothing;
    const { x, y, size } = this.store.viewport.cellOf(reading.at);
    if (kind === 'hover' && size < MIN_MARKER) return nothing;
    const side = Math.max(MIN_MARKER, size);
    const inset = (size - side) / 2;
    // Set as a property: the content security policy forbids style attributes.
    const style = `translate: ${x + inset}px ${y + inset}px; width: ${side}px; height: ${side}px`;
    return html`<div class="marker ${kind}" .style=${style}></div>`;
  }
}
