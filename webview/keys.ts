import { ACTION_NAMES, ACTIONS, type Action } from '../src/actions';
import { trigger } from './actions';
import { movePin } from './state/pin';
import type { Store } from './state/store';

const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Even, so that the pin stays on its channel. */
const LONG_STEP = 10;

function actionOf({ key, target }: KeyboardEvent): Action | undefined {
  // Space and Enter press a focused button.
  if ((key === ' ' || key === 'Enter') && target instanceof Element && target.matches('button, summary'))
    return undefined;
  const name = key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key;
  return ACTION_NAMES.find(action => ACTIONS[action].keys?.includes(name));
}

function handle(store: Store, event: KeyboardEvent): boolean {
  const { key } = event;
  if ((event.ctrlKey || event.metaKey) && !event.altKey) {
    const clipboardActions: Partial<Record<string, Action>> = { c: 'copyPixel', v: 'pasteLayout' };
    const action = event.shiftKey || getSelection()?.isCollapsed === false ? undefined : clipboardActions[key];
    if (action) trigger(store, action);
    return action !== undefined;
  }
  // Many keyboards type brackets with AltGr or Option.
  if (event.altKey && /^\w/.test(key)) return false;
  const arrow = ARROWS[key];
  const action = actionOf(event);
  const step = event.shiftKey ? LONG_STEP : 1;
  if (arrow) movePin(store, arrow[0] * step, arrow[1] * step);
  else if (action) trigger(store, action);
  else return false;
  return true;
}

export function listenForKeys(store: Store): void {
  document.addEventListener('keydown', event => {
    const inControl = event.target instanceof Element && event.target.matches('input, select, textarea');
    const typing = inControl && !(event.key === 'Enter' && event.target.matches('[type=radio]'));
    if (typing || event.defaultPrevented || !handle(store, event)) return;
    event.preventDefault();
    // VS Code listens on the window, and would act on the key as well.
    event.stopPropagation();
  });
}
