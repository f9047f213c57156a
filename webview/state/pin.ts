import { batch } from '@lit-labs/preact-signals';
import { Refusal } from '../../src/errors';
import { pixelText } from '../../src/render/pixel-text';
import { extentOf, partAt } from './picture';
import { placeOf, read } from './reading';
import type { Store } from './store';
import type { Point } from './viewport';

export async function goToPixel(store: Store, point: Point): Promise<void> {
  // The host refuses a point outside the picture, and says what its bounds are.
  await (await store.pane.settled()).probe(point);
  const { viewport } = store;
  batch(() => {
    store.pointer.value = undefined;
    store.pin.value = point;
    viewport.centreOn(point);
  });
}

/** With no pin yet, puts one in the middle of the view. */
export function movePin(store: Store, across: number, down: number): void {
  const { viewport } = store;
  const picture = store.pane.current.value;
  if (!picture) return;
  const extent = extentOf(picture);
  const pin = store.pin.value;
  const { width, height } = viewport.canvas.value;
  const wanted = pin ? { x: pin.x + across, y: pin.y + down } : viewport.pixelAt({ x: width / 2, y: height / 2 });
  const moved = {
    x: Math.max(0, Math.min(extent.width - 1, wanted.x)),
    y: Math.max(0, Math.min(extent.height - 1, wanted.y)),
  };
  batch(() => {
    store.pointer.value = undefined;
    store.pin.value = moved;
    viewport.reveal(moved);
  });
}

export function pinAt(store: Store, screen: Point): void {
  const picture = store.pane.current.value;
  const point = store.viewport.pixelAt(screen);
  store.pin.value = picture && partAt(picture, point) ? point : undefined;
}

/** Copies the pinned pixel, or else the hovered one. */
export async function copyPixel(store: Store): Promise<string> {
  const picture = await store.pane.settled();
  const point = store.pin.value ?? store.hovered.value?.at;
  if (!point) throw new Refusal('Click a pixel to pin it first.');
  const reading = await read(picture, point);
  const text = [pixelText(reading.pixel, reading.picture.layout), placeOf(reading)].filter(Boolean).join('\n');
  await store.host.call('copy', { text });
  store.tell(`Copied pixel (${point.x}, ${point.y}).`);
  return text;
}
