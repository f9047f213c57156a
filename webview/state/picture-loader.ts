import { effect, type ReadonlySignal } from '@lit-labs/preact-signals';
import { Stale } from '../../src/errors';
import type { Point } from '../../src/layout/rect';
import type { Host } from '../host';
import { loadPicture, partAt, partsOf, type Picture, type PictureRequest, transformOf } from './picture';
import { visibleRegions } from './tile-plan';
import type { Viewport } from './viewport';
import { delay, until } from './waiting';

/** How long a new picture waits for its tiles before replacing the old one, which saves a blurred flash. */
const SWAP_PATIENCE_MS = 300;
const RETRY_MS = 100;
const TRIES = 10;
/** A zoom that goes on within this time has no use for the tiles of the step before. */
const ZOOMING_MS = 70;

function wantVisible(picture: Picture, { transform, unturned }: Viewport): void {
  for (const part of partsOf(picture)) {
    part.tiles.want(visibleRegions(part.layout, transformOf(part, transform.value), unturned.value));
  }
}

function release(picture: Picture | undefined): void {
  for (const part of picture ? partsOf(picture) : []) part.tiles.want([]);
}

/** Keeps the tiles under the canvas coming, for as long as a picture is the one in the signal. */
export function keepTilesComing(picture: ReadonlySignal<Picture | undefined>, viewport: Viewport): void {
  effect(() => {
    const current = picture.value;
    return () => release(current);
  });
  let last = { zoom: 0, at: -Infinity };
  effect(() => {
    const current = picture.value;
    if (!current || current.isDraft) return undefined;
    const { zoom } = viewport.transform.value;
    const isZooming = zoom !== last.zoom && performance.now() - last.at < ZOOMING_MS;
    if (zoom !== last.zoom) last = { zoom, at: performance.now() };

    // The zoom that fits follows the picture and the canvas, not the user's hand.
    if (!isZooming || !viewport.camera.value) return wantVisible(current, viewport);
    const timer = setTimeout(() => wantVisible(current, viewport), ZOOMING_MS);
    return () => clearTimeout(timer);
  });
}

/** Tries again when the file is caught in the middle of a write. */
export async function loadSteadily(host: Host, request: PictureRequest, signal: AbortSignal): Promise<Picture> {
  for (let tries = 1; ; tries++) {
    try {
      return await loadPicture(host, request, signal);
    } catch (error) {
      if (!(error instanceof Stale) || tries === TRIES) throw error;
      await delay(RETRY_MS, signal);
    }
  }
}

/** Fetches the visible tiles, and the pixels at `points` so that the tooltip does not blink when the picture is shown. */
export async function preload(
  picture: Picture,
  viewport: Viewport,
  points: Point[],
  signal: AbortSignal,
): Promise<void> {
  const probes = points.filter(point => partAt(picture, point) === picture).map(point => picture.probe(point, signal));
  // A failure shows when the tooltip asks again.
  const probed = Promise.allSettled(probes);
  wantVisible(picture, viewport);
  await until(() => !picture.tiles.busy.value, AbortSignal.any([signal, AbortSignal.timeout(SWAP_PATIENCE_MS)]));
  await probed;
  if (signal.aborted) release(picture);
  signal.throwIfAborted();
}
