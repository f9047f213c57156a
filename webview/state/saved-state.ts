import { batch, effect } from '@lit-labs/preact-signals';
import * as v from 'valibot';
import { vscode } from '../host';
import { DEFAULT_DISPLAY, DisplaySchema } from './display';
import type { Store } from './store';

const Point = { x: v.number(), y: v.number() };

/** What VS Code keeps for one tab across a reload. A damaged part falls back alone. */
const SavedState = v.object({
  version: v.literal(1),
  form: v.fallback(v.record(v.string(), v.string()), {}),
  frame: v.fallback(v.pipe(v.number(), v.safeInteger(), v.minValue(0)), 0),
  showPadding: v.fallback(v.boolean(), false),
  display: v.fallback(DisplaySchema, DEFAULT_DISPLAY),
  camera: v.fallback(v.optional(v.object({ ...Point, zoom: v.pipe(v.number(), v.gtValue(0)) })), undefined),
  pin: v.fallback(v.optional(v.object(Point)), undefined),
  panelOpen: v.fallback(v.boolean(), true),
  foldedSections: v.fallback(v.array(v.string()), []),
});

export function restoreAndKeep(store: Store): void {
  const { success, output: saved } = v.safeParse(SavedState, vscode.getState());
  if (success) {
    batch(() => {
      store.pane.form.texts.value = saved.form;
      store.pane.frame.value = saved.frame;
      store.pane.showPadding.value = saved.showPadding;
      store.display.value = saved.display;
      store.viewport.camera.value = saved.camera;
      store.pin.value = saved.pin;
      store.panelOpen.value = saved.panelOpen;
      store.foldedSections.value = saved.foldedSections;
    });
  }
  effect(() => {
    vscode.setState({
      version: 1,
      form: store.pane.form.texts.value,
      frame: store.pane.frame.value,
      showPadding: store.pane.showPadding.value,
      display: store.display.value,
      camera: store.viewport.camera.value,
      pin: store.pin.value,
      panelOpen: store.panelOpen.value,
      foldedSections: store.foldedSections.value,
    } satisfies v.InferInput<typeof SavedState>);
  });
}
