import { batch, effect } from '@lit-labs/preact-signals';
import { Refusal } from '../../src/errors';
import { pixelText } from '../../src/render/pixel-text';
import type { Pane } from './pane';
import { contains, type Picture } from './picture';
import type { Store } from './store';
import type { Point } from './viewport';

/** CSS pixels a side: enough for the cells to show their values. */
const CELL_AFTER_GO_TO = 48;

/** Waits out a picture that is still loading. */
export async function settledPicture(pane: Pane): Promise<Picture> {
  let stop = (): void => undefined;
  await new Promise<void>(resolve => {
    stop = effect(() => {
      if (pane.current.value ?? pane.problem.value ?? (pane.file.value && !pane.layout.value)) resolve();
    });
  });
  stop();
  if (pane.current.value) return pane.current.value;
  throw pane.problem.value ?? new Refusal('Give the format and the size first.');
}

export async function goToPixel(store: Store, point: Point): Promise<void> {
  // The host refuses a point outside the picture, and says what its bounds are.
  await (await settledPicture(store.pane)).probe(point);
  const { viewport } = store;
  batch(() => {
    store.pointer.value = undefined;
    store.pin.value = point;
    viewport.centreOn(point, Math.max(viewport.transform.value.zoom, CELL_AFTER_GO_TO * viewport.canvas.value.density));
  });
}

/** With no pin yet, puts one in the middle of the view. */
export function movePin(store: Store, across: number, down: number): void {
  const { viewport } = store;
  const layout = store.pane.current.value?.layout;
  if (!layout) return;
  const pin = store.pin.value;
  const { width, height } = viewport.canvas.value;
  const wanted = pin ? { x: pin.x + across, y: pin.y + down } : viewport.pixelAt({ x: width / 2, y: height / 2 });
  const moved = {
    x: Math.max(0, Math.min(layout.width - 1, wanted.x)),
    y: Math.max(0, Math.min(layout.height - 1, wanted.y)),
  };
  batch(() => {
    store.pointer.value = undefined;
    store.pin.value = moved;
    viewport.reveal(moved);
  });
}

export function pinAt(store: Store, screen: Point): void {
  const layout = store.pane.current.value?.layout;
  const point = store.viewport.pixelAt(screen);
  store.pin.value = layout && contains(layout, point) ? point : undefined;
}

/** Copies the pinned pixel, or else the hovered one. */
export async function copyPixel(store: Store): Promise<string> {
  const picture = await settledPicture(store.pane);
  const point = store.pin.value ?? store.hovered.value?.pixel;
  if (!point) throw new Refusal('Click a pixel to pin it first.');
  const text = pixelText(await picture.probe(point), picture.layout);
  await store.host.call('copy', { text });
  store.tell(`Copied pixel (${point.x}, ${point.y}).`);
  return text;
}
