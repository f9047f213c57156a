import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { Point, Rect } from '../../src/layout/rect';
import type { Store } from '../state/store';
import { StoreComponent } from './base';
import { comparedPixels } from './compared-pixels';
import { overTimeDetails } from './over-time';
import { pixelDetails } from './pixel-details';

/** In CSS pixels: from a cell to its tooltip, and the least side of a marker. */
const GAP = 14;
const MIN_MARKER = 9;

/** After the cell where there is room, else before it, and inside the view in any case. */
function place(cellStart: number, cellSize: number, length: number, room: number): number {
  const after = cellStart + cellSize + GAP;
  const start = after + length <= room ? after : cellStart - GAP - length;
  return Math.round(Math.max(0, Math.min(start, room - length)));
}

/** Whether the tooltip would cover the cell's middle, having room on neither side of it. */
function covers(cellStart: number, cellSize: number, length: number, room: number): boolean {
  const middle = cellStart + cellSize / 2;
  return length > Math.max(middle, room - middle);
}

/** The markers and the tooltip. The tooltip is tied to the pixel that it describes, not to the pointer. */
@customElement('rawbuf-tooltip')
export class Tooltip extends StoreComponent {
  @property({ type: Number }) view = 0;

  /** The pixel that the tooltip is about, if it belongs in this view. */
  private get anchor(): Point | undefined {
    const { pointer, readouts, viewport, comparison, side } = this.store;
    const at = readouts.value.find(readout => readout)?.at;
    if (pointer.value) return pointer.value.view === this.view ? at : undefined;
    if (!at || this.view !== (comparison?.shownMode.value === 'side' ? side.value : 0)) return undefined;
    const { x, y, width: size } = viewport.boxOf(at);
    const { width, height, density } = viewport.canvas.value;
    return x + size > 0 && y + size > 0 && x < width / density && y < height / density ? at : undefined;
  }

  override render(): TemplateResult {
    const { store } = this;
    const cell = (readouts: Store['hovered']): Rect | undefined => {
      const at = readouts.find(readout => readout.value)?.value?.at;
      return at && { ...at, width: 1, height: 1 };
    };
    // A finding's places go when the finding does.
    const asked = store.highlight.value?.places ?? [];
    const places = store.pane.checked.value?.findings.some(({ where }) => where === asked) ? asked : [];
    return html`
      ${places.map(rect => this.marker('place', rect))} ${this.marker('selection', store.analysis.selection.value)}
      ${this.marker('hover', cell(store.hovered))} ${this.marker('pin', cell(store.pinned))}
      ${this.anchor ? html`<div class="tooltip" role="tooltip" aria-live="polite">${this.details()}</div>` : nothing}
    `;
  }

  override updated(): void {
    const tooltip = this.querySelector<HTMLElement>('.tooltip');
    if (!tooltip || !this.anchor) return;
    const { x, y, width: size } = this.store.viewport.boxOf(this.anchor);
    const coversPixel = (): boolean =>
      covers(x, size, tooltip.offsetWidth, this.clientWidth) &&
      covers(y, size, tooltip.offsetHeight, this.clientHeight);
    // Drops the rows of source bytes where they overflow, or where that uncovers the pixel. Two float RGB pixels have
    // 24 of them. The pinned pixel's section always shows them.
    tooltip.classList.remove('brief');
    const overflows = tooltip.scrollHeight > tooltip.clientHeight || tooltip.scrollWidth > tooltip.clientWidth;
    if (overflows || coversPixel()) tooltip.classList.add('brief');
    if (!overflows && coversPixel()) tooltip.classList.remove('brief');
    const left = place(x, size, tooltip.offsetWidth, this.clientWidth);
    const top = place(y, size, tooltip.offsetHeight, this.clientHeight);
    tooltip.style.translate = `${left}px ${top}px`;
  }

  private details(): unknown {
    const { comparison, readouts } = this.store;
    return comparison
      ? comparedPixels(comparison, readouts.value)
      : readouts.value[0] && [overTimeDetails(this.store), pixelDetails(readouts.value[0])];
  }

  private marker(kind: string, rect: Rect | undefined): unknown {
    if (!rect) return nothing;
    const box = this.store.viewport.boxOf(rect);
    // A tiny hover marker adds nothing under the pointer. In the other view, it shows where the pointer is.
    if (kind === 'hover' && box.width < MIN_MARKER && this.store.pointer.value?.view === this.view) return nothing;
    const [width, height] = [box.width, box.height].map(length => Math.max(MIN_MARKER, length));
    const corner = `${box.x + (box.width - width) / 2}px ${box.y + (box.height - height) / 2}px`;
    // Set as a property: the content security policy forbids style attributes.
    return html`<div
      class="marker ${kind}"
      .style=${`translate: ${corner}; width: ${width}px; height: ${height}px`}
    ></div>`;
  }
}
