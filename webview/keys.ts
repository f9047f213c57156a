import type { Action } from '../src/actions';
import { trigger } from './actions';
import { movePin } from './state/pin';
import type { Store } from './state/store';

/** Handled in the page and without modifiers, so they shadow nothing of VS Code's. */
const KEYS: Partial<Record<string, Action>> = {
  '+': 'zoomIn',
  '=': 'zoomIn',
  '-': 'zoomOut',
  '0': 'zoomToFit',
  '1': 'zoomToActualSize',
  g: 'goToPixel',
  l: 'editLayout',
  p: 'togglePanel',
  v: 'nextView',
};

const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Even, so that the pin stays on its channel. */
const LONG_STEP = 10;

export function keyOf(action: Action): string | undefined {
  return Object.keys(KEYS)
    .find(key => KEYS[key] === action)
    ?.toUpperCase();
}

function handle(store: Store, event: KeyboardEvent): boolean {
  const { key } = event;
  if ((event.ctrlKey || event.metaKey) && !event.altKey) {
    const copies = key === 'c' && !event.shiftKey && getSelection()?.isCollapsed !== false;
    if (copies) trigger(store, 'copyPixel');
    return copies;
  }
  // Many keyboards type brackets with AltGr or Option.
  if (event.altKey && /^(?:\w|\w\w+)$/.test(key)) return false;
  const arrow = ARROWS[key];
  const action = KEYS[key.toLowerCase()];
  const step = event.shiftKey ? LONG_STEP : 1;
  if (arrow) movePin(store, arrow[0] * step, arrow[1] * step);
  else if (key === 'Escape') store.pin.value = undefined;
  else if (action) trigger(store, action);
  else return false;
  return true;
}

export function listenForKeys(store: Store): void {
  document.addEventListener('keydown', event => {
    const typing = event.target instanceof Element && event.target.matches('input, select, textarea');
    if (typing || event.defaultPrevented || !handle(store, event)) return;
    event.preventDefault();
    // VS Code listens on the window, and would act on the key as well.
    event.stopPropagation();
  });
}
