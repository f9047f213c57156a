import { effect } from '@lit-labs/preact-signals';
import { plainTone } from '../../src/render/tone';
import { toneOf, viewOf } from '../state/display';
import { partsOf, transformOf } from '../state/picture';
import type { Store } from '../state/store';
import type { Scene } from './cells';
import { context2d } from './context';
import { Painter } from './painter';

/** Keeps one canvas pixel on each screen pixel, also when the window moves to another screen. */
function followSize(canvas: HTMLCanvasElement, { viewport }: Store): void {
  const measure = (entry?: ResizeObserverEntry): void => {
    const density = devicePixelRatio;
    const box = canvas.getBoundingClientRect();
    // Safari has no exact size, and an emulated density gives a wrong one.
    const exact = (entry?.devicePixelContentBoxSize as ResizeObserverSize[] | undefined)?.[0];
    const trusted = exact && Math.abs(exact.inlineSize - box.width * density) <= 1;
    const width = trusted ? exact.inlineSize : Math.round(box.width * density);
    const height = trusted ? exact.blockSize : Math.round(box.height * density);
    if (width > 0 && height > 0) viewport.canvas.value = { width, height, density };
  };
  const watchDensity = (): void => {
    const onChange = (): void => {
      measure();
      watchDensity();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', onChange, { once: true });
  };
  new ResizeObserver(([entry]) => {
    measure(entry);
  }).observe(canvas);
  watchDensity();
}

const PADDING_LOOK = { view: 'grey', tone: plainTone(8) };

function scenesOf({ pane, display, viewport }: Store): Scene[] {
  const whole = pane.picture.value;
  if (!whole) return [];
  const transform = viewport.transform.value;
  const look = {
    view: viewOf(display.value, whole),
    tone: toneOf(display.value, whole),
    blended: transform.zoom < 1,
    marks: whole.overlay,
  };
  return partsOf(whole).map(picture => ({
    picture,
    look: picture === whole ? look : PADDING_LOOK,
    transform: transformOf(picture, transform),
    density: viewport.canvas.value.density,
  }));
}

/** Paints the store's picture on the canvas, at most once a screen frame. */
export function keepPainted(canvas: HTMLCanvasElement, store: Store): void {
  const context = context2d(canvas);
  const painters: Painter[] = [];
  followSize(canvas, store);
  effect(() => {
    const { width, height } = store.viewport.canvas.value;
    const scenes = scenesOf(store);
    const loading = !store.pane.upToDate.value;
    // Reading the counts is what repaints when a tile arrives.
    canvas.dataset.tiles = scenes.map(({ picture }) => picture.tiles.arrivals.value).join();
    canvas.ariaBusy = 'true';
    const frame = requestAnimationFrame(() => {
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      context.clearRect(0, 0, width, height);
      const complete = scenes
        .map((scene, index) => (painters[index] ??= new Painter()).paint(context, scene))
        .every(Boolean);
      canvas.ariaBusy = String(loading || (!complete && store.pane.current.value !== undefined));
    });
    return () => {
      cancelAnimationFrame(frame);
    };
  });
}
