import { effect } from '@lit-labs/preact-signals';
import type { Store } from '../state/store';
import { context2d } from './context';
import { Painter } from './painter';
import { scenesOf, type PlacedScene } from './scenes';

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
  // Without waiting for the observer, so that the picture is in the page's first frame.
  measure();
}

const OUTDATED_OPACITY = 0.25;

/** Returns whether every visible tile was there. */
function paint(context: CanvasRenderingContext2D, painter: Painter, scene: PlacedScene): boolean {
  const { width, height } = context.canvas;
  const [from, to] = scene.span.map(share => Math.round(share * width));
  context.save();
  context.beginPath();
  context.rect(from, 0, to - from, height);
  context.clip();
  const complete = painter.paint(context, scene);
  if (!scene.current) {
    context.globalCompositeOperation = 'destination-in';
    context.globalAlpha = OUTDATED_OPACITY;
    context.fillRect(0, 0, width, height);
  }
  context.restore();
  return complete || !scene.current;
}

/** Paints the store's pictures on the canvas, at most once a screen frame. */
export function keepPainted(canvas: HTMLCanvasElement, store: Store, view: number): void {
  const context = context2d(canvas);
  let painters = new Map<string, Painter>();
  if (view === 0) followSize(canvas, store);
  effect(() => {
    const { width, height } = store.viewport.canvas.value;
    const scenes = scenesOf(store, view);
    const loading = store.panes.some(pane => !pane.upToDate.value);
    // Reading the counts is what repaints when a tile arrives.
    canvas.dataset.tiles = scenes.map(({ picture }) => picture.tiles.arrivals.value).join();
    canvas.ariaBusy = 'true';
    const frame = requestAnimationFrame(() => {
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      context.clearRect(0, 0, width, height);
      const before = painters;
      painters = new Map();
      const drawn = scenes.map(scene => {
        const painter = before.get(scene.slot) ?? new Painter();
        painters.set(scene.slot, painter);
        return paint(context, painter, scene);
      });
      canvas.ariaBusy = String(loading || drawn.includes(false));
    });
    return () => cancelAnimationFrame(frame);
  });
}
