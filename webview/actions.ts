import * as v from 'valibot';
import type { Action } from '../src/actions';
import { viewsOf } from '../src/render/develop';
import { viewOf } from './state/display';
import { cycleCfa, nudge, swapBytes, toggleMono } from './state/layout-edits';
import type { LayoutForm } from './state/layout-form';
import { copyPixel, goToPixel } from './state/pin';
import type { Store } from './state/store';

type Performer = (store: Store, argument?: unknown) => unknown;

const PointArgument = v.object({ x: v.number(), y: v.number() });

/** Waits a frame, so that what the action has just shown can take the focus. */
export function focusSoon(selector: string): void {
  requestAnimationFrame(() => document.querySelector<HTMLElement>(selector)?.focus());
}

function editing(edit: (form: LayoutForm) => string): Performer {
  return store => store.tell(edit(store.pane.form));
}

function nextView(store: Store): void {
  const picture = store.pane.picture.value;
  if (!picture) return;
  const views = viewsOf(picture.layout);
  store.adjust({ view: views[(views.indexOf(viewOf(store.display.value, picture)) + 1) % views.length] });
}

async function togglePadding(store: Store): Promise<void> {
  const { pane } = store;
  pane.showPadding.value = !pane.showPadding.value;
  if (pane.showPadding.value && (await pane.settled()).strips.length === 0) store.tell('These rows have no padding.');
}

const PERFORMERS: Record<Action, Performer> = {
  zoomIn: ({ viewport }) => viewport.step(1),
  zoomOut: ({ viewport }) => viewport.step(-1),
  zoomToFit: ({ viewport }) => viewport.fit(),
  zoomToActualSize: ({ viewport }) => viewport.zoomTo(1),
  goToPixel: async (store, argument) => {
    if (v.is(PointArgument, argument)) return goToPixel(store, { x: argument.x, y: argument.y });
    store.askingForPixel.value = true;
    focusSoon('.go-to input');
  },
  copyPixel,
  editLayout: store => {
    store.panelOpen.value = true;
    store.fold('Layout', false);
    focusSoon('[name=format]');
  },
  togglePanel: ({ panelOpen }) => void (panelOpen.value = !panelOpen.value),
  nextView,
  pasteLayout: async ({ host, pane }, text) =>
    pane.form.paste(typeof text === 'string' ? text : await host.call('paste', null)),
  saveLayoutForFolder: async ({ host, pane }, glob) => {
    const { layout } = (await pane.settled()).target;
    await host.call('saveForFolder', { layout, glob: typeof glob === 'string' ? glob : undefined });
  },
  cycleCfa: editing(cycleCfa),
  toggleMono: editing(toggleMono),
  swapBytes: editing(swapBytes),
  increaseStride: editing(form => nudge(form, 'stride', 1)),
  decreaseStride: editing(form => nudge(form, 'stride', -1)),
  increaseWidth: editing(form => nudge(form, 'width', 1)),
  decreaseWidth: editing(form => nudge(form, 'width', -1)),
  togglePadding,
  nextFrame: ({ playback }) => playback.step(playback.mainAxis.value, 1),
  previousFrame: ({ playback }) => playback.step(playback.mainAxis.value, -1),
  nextFile: ({ playback }) => playback.step('file', 1),
  previousFile: ({ playback }) => playback.step('file', -1),
  togglePlay: ({ playback: { playing } }) => void (playing.value = !playing.value),
};

export async function perform(store: Store, action: Action, argument?: unknown): Promise<unknown> {
  return await PERFORMERS[action](store, argument);
}

/** For buttons and keys, which have no caller to tell of a refusal. */
export function trigger(store: Store, action: Action): void {
  perform(store, action).catch(store.tell);
}
