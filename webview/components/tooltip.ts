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

/** After the cell where there is room, else before it, and inside the room in any case. */
function place(cellStart: number, cellSize: number, length: number, room: number): number {
  const after = cellStart + cellSize + GAP;
  const start = after + length <= room ? after : cellStart - GAP - length;
  return Math.max(0, Math.min(start, room - length));
}

/** Whether the tooltip would cover the cell's middle, having room on neither side of it. */
function covers(cellStart: number, cellSize: number, length: number, room: number): boolean {
  const middle = cellStart + cellSize / 2;
  return length > Math.max(middle, room - middle);
}

interface Shape {
  form: 'full' | 'brief' | 'bare';
  room: Rect;
}

/** Gives the tooltip its rows, and a width to wrap at. Returns whether it then fits the room. */
function tryShape(tooltip: HTMLElement, { form, room }: Shape): boolean {
  tooltip.dataset.form = form;
  tooltip.style.maxWidth = `${room.width}px`;
  return tooltip.offsetWidth <= Math.ceil(room.width) && tooltip.offsetHeight <= room.height;
}

/**
 * Leaves the tooltip in the first shape that fits, clear of the cell if any is, and returns its room. A cut value would
 * be a wrong one, so it drops whole rows, and spreads from its view over the editor.
 */
function shapeTooltip(tooltip: HTMLElement, cell: Rect, view: Rect): Rect {
  const editor = { x: 0, y: 0, width: innerWidth, height: innerHeight };
  const shapes: Shape[] = [
    { form: 'full', room: view },
    { form: 'brief', room: view },
    { form: 'brief', room: editor },
  ];
  const isClear = ({ room }: Shape): boolean =>
    !covers(cell.x - room.x, cell.width, tooltip.offsetWidth, room.width) ||
    !covers(cell.y - room.y, cell.height, tooltip.offsetHeight, room.height);
  const chosen =
    shapes.find(shape => tryShape(tooltip, shape) && isClear(shape)) ?? shapes.find(shape => tryShape(tooltip, shape));
  if (!chosen) tryShape(tooltip, { form: 'bare', room: editor });
  return chosen?.room ?? editor;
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
    const [box, view] = [this.store.viewport.boxOf(this.anchor), this.getBoundingClientRect()];
    const cell = { ...box, x: view.x + box.x, y: view.y + box.y };
    const room = shapeTooltip(tooltip, cell, view);
    // The last resort, for an editor that is too small even for the values.
    const scale = Math.min(1, Math.ceil(room.width) / tooltip.offsetWidth, room.height / tooltip.offsetHeight);
    const left = room.x + place(cell.x - room.x, cell.width, scale * tooltip.offsetWidth, room.width);
    const top = room.y + place(cell.y - room.y, cell.height, scale * tooltip.offsetHeight, room.height);
    tooltip.style.scale = String(scale);
    tooltip.style.translate = `${Math.floor(left)}px ${Math.floor(top)}px`;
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
