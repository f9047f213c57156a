import { batch } from '@lit-labs/preact-signals';
import { Refusal } from '../../src/errors';
import { bufferStep } from '../../src/layout/orientation';
import type { Point } from '../../src/layout/rect';
import { clamp } from '../../src/numbers';
import { pixelText } from '../../src/render/pixel-text';
import { partAt } from './picture';
import { placeOf, read } from './readout';
import type { Store } from './store';

export async function goToPixel(store: Store, point: Point): Promise<void> {
  // The host refuses a point outside the picture, and says what its bounds are.
  await (await store.pane.settled()).probe(point);
  store.showPixel(point);
}

/** Moves as seen on the screen. With no pin yet, puts one in the middle of the view. */
export function movePin(store: Store, across: number, down: number): void {
  const { viewport } = store;
  if (!store.pane.current.value) return;
  const extent = store.contentSize();
  const pin = store.pin.value;
  const { width, height } = viewport.canvas.value;
  const step = bufferStep({ x: across, y: down }, viewport.orientation.value);
  const wanted = pin ? { x: pin.x + step.x, y: pin.y + step.y } : viewport.pixelAt({ x: width / 2, y: height / 2 });
  const moved = { x: clamp(wanted.x, 0, extent.width - 1), y: clamp(wanted.y, 0, extent.height - 1) };
  batch(() => {
    store.pointer.value = undefined;
    store.pin.value = moved;
    viewport.reveal(moved);
  });
}

export function pinAt(store: Store, screen: Point): void {
  const point = store.viewport.pixelAt(screen);
  store.pin.value = store.panes.some(({ current }) => current.value && partAt(current.value, point))
    ? point
    : undefined;
}

/** The pixel that a command is about: the given one, or the pinned one, or else the hovered one. */
export function chosenPixel(store: Store, given?: Point): Point {
  const point = given ?? store.pin.value ?? store.hovered[store.side.value].value?.at;
  if (!point) throw new Refusal('Click a pixel to pin it first.');
  return point;
}

export async function copyPixel(store: Store, given?: Point): Promise<string> {
  const picture = await store.pane.settled();
  const point = chosenPixel(store, given);
  const readout = await read(picture, point);
  const overTime = readout.picture.left === 0 && (await store.capture.overTime.textAt(point));
  const text = [pixelText(readout.pixel, readout.picture.layout, picture.info.addresses), placeOf(readout), overTime]
    .filter(Boolean)
    .join('\n');
  await store.host.call('copy', { text });
  store.tell(`Copied pixel (${point.x}, ${point.y}).`);
  return text;
}
