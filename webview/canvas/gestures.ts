import { batch } from '@lit-labs/preact-signals';
import { clipRect, type Point } from '../../src/layout/rect';
import { menuContext } from '../state/menu';
import { pinAt } from '../state/pin';
import type { Store } from '../state/store';
import { makeWayForHover } from '../state/tile-cache';

/** CSS pixels that a click may wander before it is a drag. */
const CLICK_SLOP = 4;
const WHEEL_PIXELS_PER_OCTAVE = 240;
const WHEEL_PIXELS_PER_LINE = 40;
/** A pinch arrives as Ctrl and small wheel steps. */
const PINCH_BOOST = 4;

function select({ pane, analysis }: Store, from: Point, to: Point): void {
  const layout = pane.current.value?.layout;
  if (!layout) return;
  const x = Math.max(0, Math.min(from.x, to.x));
  const y = Math.max(0, Math.min(from.y, to.y));
  const rect = clipRect(
    { x, y, width: Math.max(from.x, to.x) + 1 - x, height: Math.max(from.y, to.y) + 1 - y },
    layout,
  );
  analysis.selection.value = rect.width * rect.height > 0 ? rect : undefined;
}

export function listenForGestures(canvas: HTMLCanvasElement, store: Store, view: number): void {
  const { viewport } = store;
  let press: { last: Point; dragging: boolean; selectsFrom?: Point } | undefined;

  const screenPoint = (event: MouseEvent): Point => {
    const { left, top } = canvas.getBoundingClientRect();
    const { density } = viewport.canvas.value;
    return { x: (event.clientX - left) * density, y: (event.clientY - top) * density };
  };

  canvas.addEventListener('pointerdown', event => {
    if (store.comparison?.shownMode.value === 'side') store.side.value = view;
    if (event.button > 1) return;
    canvas.setPointerCapture(event.pointerId);
    const last = screenPoint(event);
    press = { last, dragging: false, selectsFrom: event.shiftKey ? viewport.pixelAt(last) : undefined };
  });
  canvas.addEventListener('pointermove', event => {
    const point = screenPoint(event);
    if (!press) makeWayForHover();
    batch(() => {
      store.pointer.value = { ...point, view };
      if (!press) return;
      const moved = [point.x - press.last.x, point.y - press.last.y] as const;
      if (!press.dragging && Math.hypot(...moved) <= CLICK_SLOP * viewport.canvas.value.density) return;
      if (press.selectsFrom) select(store, press.selectsFrom, viewport.pixelAt(point));
      else viewport.panBy(...moved);
      press = { ...press, last: point, dragging: true };
      canvas.classList.toggle('dragging', !press.selectsFrom);
    });
  });
  canvas.addEventListener('pointerup', event => {
    if (press && !press.dragging && event.button === 0) pinAt(store, screenPoint(event));
  });
  // VS Code reads this attribute when the event has bubbled up to it.
  canvas.addEventListener('contextmenu', event => {
    const isByKey = event.button !== 2 && !event.ctrlKey;
    const point = isByKey ? store.pin.value : viewport.pixelAt(screenPoint(event));
    const { comparison } = store;
    if (!isByKey && comparison?.shownMode.value === 'wipe')
      store.side.value = Number(screenPoint(event).x >= comparison.wipe.value * canvas.width);
    store.host.call('menuOpened', null).catch(store.tell);
    canvas.dataset.vscodeContext = JSON.stringify(menuContext(store, point));
  });
  canvas.addEventListener('lostpointercapture', () => {
    press = undefined;
    canvas.classList.remove('dragging');
  });
  canvas.addEventListener('pointerleave', () => (store.pointer.value = undefined));
  canvas.addEventListener(
    'wheel',
    event => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_PIXELS_PER_LINE);
      const boost = event.ctrlKey && Math.abs(pixels) < WHEEL_PIXELS_PER_LINE ? PINCH_BOOST : 1;
      const octaves = (-pixels * boost) / WHEEL_PIXELS_PER_OCTAVE;
      viewport.zoomTo(viewport.transform.value.zoom * 2 ** octaves, screenPoint(event));
    },
    { passive: false },
  );
}
