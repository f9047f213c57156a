import * as v from 'valibot';
import type { Action } from '../src/actions';
import { viewsOf } from '../src/render/develop';
import { viewOf } from './state/display';
import { copyPixel, goToPixel } from './state/pin';
import type { Store } from './state/store';

const PointArgument = v.object({ x: v.number(), y: v.number() });

/** Waits a frame, so that what the action has just shown can take the focus. */
export function focusSoon(selector: string): void {
  requestAnimationFrame(() => document.querySelector<HTMLElement>(selector)?.focus());
}

const PERFORMERS: Record<Action, (store: Store, argument?: unknown) => unknown> = {
  zoomIn: ({ viewport }) => {
    viewport.step(1);
  },
  zoomOut: ({ viewport }) => {
    viewport.step(-1);
  },
  zoomToFit: ({ viewport }) => {
    viewport.fit();
  },
  zoomToActualSize: ({ viewport }) => {
    viewport.zoomTo(1);
  },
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
  togglePanel: ({ panelOpen }) => {
    panelOpen.value = !panelOpen.value;
  },
  nextView: store => {
    const picture = store.pane.picture.value;
    if (!picture) return;
    const views = viewsOf(picture.layout);
    store.adjust({ view: views[(views.indexOf(viewOf(store.display.value, picture)) + 1) % views.length] });
  },
};

export async function perform(store: Store, action: Action, argument?: unknown): Promise<unknown> {
  return await PERFORMERS[action](store, argument);
}

/** For buttons and keys, which have no caller to tell of a refusal. */
export function trigger(store: Store, action: Action): void {
  perform(store, action).catch(store.tell);
}
