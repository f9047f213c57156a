import { batch } from '@lit-labs/preact-signals';
import { pinAt } from '../state/pin';
import type { Store } from '../state/store';
import type { Point } from '../state/viewport';

/** CSS pixels that a click may wander before it is a drag. */
const CLICK_SLOP = 4;
const WHEEL_PIXELS_PER_OCTAVE = 240;
const WHEEL_PIXELS_PER_LINE = 40;
/** A pinch arrives as Ctrl and small wheel steps. */
const PINCH_BOOST = 4;

export function listenForGestures(canvas: HTMLCanvasElement, store: Store): void {
  const { viewport } = store;
  let press: { last: Point; dragging: boolean } | undefined;

  const screenPoint = (event: MouseEvent): Point => {
    const { left, top } = canvas.getBoundingClientRect();
    const { density } = viewport.canvas.value;
    return { x: (event.clientX - left) * density, y: (event.clientY - top) * density };
  };

  canvas.addEventListener('pointerdown', event => {
    if (event.button > 1) return;
    canvas.setPointerCapture(event.pointerId);
    press = { last: screenPoint(event), dragging: false };
  });
  canvas.addEventListener('pointermove', event => {
    const point = screenPoint(event);
    batch(() => {
      store.pointer.value = point;
      if (!press) return;
      const moved = [point.x - press.last.x, point.y - press.last.y] as const;
      if (!press.dragging && Math.hypot(...moved) <= CLICK_SLOP * viewport.canvas.value.density) return;
      viewport.panBy(...moved);
      press = { last: point, dragging: true };
      canvas.classList.add('dragging');
    });
  });
  canvas.addEventListener('pointerup', event => {
    if (press && !press.dragging && event.button === 0) pinAt(store, screenPoint(event));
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
