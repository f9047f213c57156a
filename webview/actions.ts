import * as v from 'valibot';
import { type Action, KeyArgument } from '../src/actions';
import { Refusal } from '../src/errors';
import { depthOf } from '../src/layout/layout';
import { mirrored, type Orientation, turned } from '../src/layout/orientation';
import type { Point } from '../src/layout/rect';
import { viewsOf } from '../src/render/develop';
import { goToOffset } from './state/bytes';
import { MODE_NAMES, type Comparison } from './state/comparison';
import { copyPicture, copyValues } from './state/copying';
import { viewOf } from './state/display';
import { exportPicture } from './state/exporting';
import { cycleCfa, nudge, swapBytes, toggleMono } from './state/layout-edits';
import type { LayoutForm } from './state/layout-form';
import { noticesOfTab } from './state/notices';
import { copyPixel, goToPixel, movePin } from './state/pin';
import { setFollowing } from './state/position';
import { resetDisplay, saveForFolder } from './state/ruled-display';
import { balanceOnSpot } from './state/spot-balance';
import type { Store } from './state/store';
import { noteCustomCommand, typeHeldKeys } from './type-ahead';

type Performer = (store: Store, argument?: unknown) => unknown;

const PointArgument = v.object({ x: v.number(), y: v.number() });
const StepArgument = v.object({ step: v.pipe(v.number(), v.integer()) });

/** Waits a frame, so that what the action has just shown can take the focus. */
export function focusSoon(selector: string): void {
  requestAnimationFrame(() => {
    document.querySelector<HTMLElement>(selector)?.focus();
    if (document.activeElement instanceof HTMLInputElement) typeHeldKeys();
  });
}

function ask(store: Store, what: 'pixel' | 'offset'): void {
  store.asking.value = what;
  focusSoon('.go-to input');
}

function comparing(act: (comparison: Comparison, store: Store) => unknown): Performer {
  return store => {
    if (!store.comparison) throw new Refusal('That applies to a comparison only.');
    return act(store.comparison, store);
  };
}

function editing(edit: (form: LayoutForm) => string): Performer {
  return store => {
    store.pane.guesses.accept();
    store.tell(edit(store.pane.form));
  };
}

function movingPin(across: number, down: number): Performer {
  return (store, argument) => {
    const step = v.is(StepArgument, argument) ? argument.step : 1;
    movePin(store, across * step, down * step);
  };
}

function pointIn(argument: unknown): Point | undefined {
  return v.is(PointArgument, argument) ? { x: argument.x, y: argument.y } : undefined;
}

function orienting(change: (from: Orientation) => Orientation): Performer {
  return store => store.adjust(change(store.viewport.orientation.value));
}

function nextView(store: Store): void {
  const picture = store.pane.picture.value;
  if (!picture) return;
  const { overTime } = store.capture;
  const views = [...viewsOf(picture.layout), ...overTime.views.value.map(({ name }) => name)];
  const current = overTime.view.value?.name ?? viewOf(store.display.value, picture);
  store.adjust({ view: views[(views.indexOf(current) + 1) % views.length] });
}

async function togglePadding(store: Store): Promise<void> {
  const { pane } = store;
  pane.showPadding.value = !pane.showPadding.value;
  if (pane.showPadding.value && (await pane.settled()).strips.length === 0) store.tell('These rows have no padding.');
}

/** From the top bit down, and then back to the picture. */
async function nextBitPlane(store: Store): Promise<void> {
  const layout = store.pane.layout.value ?? (await store.pane.settled()).layout;
  const bit = (store.display.value.bitPlane ?? depthOf(layout)) - 1;
  store.adjust({ bitPlane: bit < 0 ? undefined : bit });
  store.tell(bit < 0 ? 'All bits' : `Bit ${bit}`);
}

/**
 * Clears one thing for each press, as Escape does elsewhere: a search, a finding's places, the selection, the pin, then
 * the guesses.
 */
function clearSelection({ analysis, highlight, pin, pane, comparison }: Store): void {
  if (comparison?.frameSearch.cancel()) return;
  const marked = [highlight, analysis.selection, pin].find(mark => mark.value);
  if (marked) marked.value = undefined;
  else pane.guesses.dismiss();
}

const PERFORMERS: Record<Action, Performer> = {
  zoomIn: ({ viewport }) => viewport.step(1),
  zoomOut: ({ viewport }) => viewport.step(-1),
  zoomToFit: ({ viewport }) => viewport.fit(),
  zoomToActualSize: ({ viewport }) => viewport.zoomTo(1),
  goToPixel: async (store, argument) => {
    const point = pointIn(argument);
    if (point) return goToPixel(store, point);
    ask(store, 'pixel');
  },
  movePinLeft: movingPin(-1, 0),
  movePinRight: movingPin(1, 0),
  movePinUp: movingPin(0, -1),
  movePinDown: movingPin(0, 1),
  copyPixel: (store, argument) => copyPixel(store, pointIn(argument)),
  copyValues,
  copyPicture,
  balanceOnSpot: (store, argument) => balanceOnSpot(store, pointIn(argument)),
  turnRight: orienting(from => turned(from, 90)),
  turnLeft: orienting(from => turned(from, -90)),
  mirrorLeftRight: orienting(from => mirrored(from, 'across')),
  mirrorTopBottom: orienting(from => mirrored(from, 'down')),
  editLayout: store => {
    store.showPanel(true);
    store.fold('layout', false);
    focusSoon(`aside [name=${store.pane.form.unfilled.value.at(0) ?? 'format'}]`);
  },
  togglePanel: store => store.showPanel(!store.panelShown.value),
  nextView,
  toggleDemosaic: store => store.adjust({ demosaic: store.display.value.demosaic === 'best' ? 'bilinear' : 'best' }),
  resetDisplay,
  pasteLayout: async ({ host, pane }, text) =>
    pane.form.paste(typeof text === 'string' ? text : await host.call('paste', null)),
  saveLayoutForFolder: (store, glob) => saveForFolder(store, typeof glob === 'string' ? glob : undefined),
  detectLayout: ({ pane }) => pane.guesses.start(),
  acceptGuess: ({ pane }) => void (pane.guesses.accept() && focusSoon('canvas')),
  applyFix: store =>
    noticesOfTab(store)
      .find(({ remedy }) => remedy)
      ?.remedy?.apply(),
  toggleClipping: store => store.adjust({ clipping: !store.display.value.clipping }),
  nextBitPlane,
  clearSelection,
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
  nextFault: ({ capture }) => capture.goToFault(1),
  previousFault: ({ capture }) => capture.goToFault(-1),
  toggleScan: ({ capture }) => capture.scan.toggle(),
  toggleFollow: store => {
    const following = !store.pane.feed.following.value;
    for (const pane of store.panes) setFollowing(pane, following);
    store.tell(following ? 'Following the newest frame and file' : 'No longer following');
  },
  goToOffset: (store, offset) => (typeof offset === 'number' ? goToOffset(store, offset) : ask(store, 'offset')),
  export: exportPicture,
  flipSide: comparing((_, { side }) => void (side.value = 1 - side.value)),
  nextCompareMode: comparing(
    ({ mode }) => void (mode.value = MODE_NAMES[(MODE_NAMES.indexOf(mode.value) + 1) % MODE_NAMES.length]),
  ),
  nextDifference: comparing(comparison => comparison.goToDifference(1)),
  previousDifference: comparing(comparison => comparison.goToDifference(-1)),
  nextDifferingFrame: comparing(({ frameSearch }, { playback, panes }) => {
    playback.playing.value = false;
    for (const pane of panes) setFollowing(pane, false);
    return frameSearch.goToNext();
  }),
  togglePlay: ({ playback: { playing } }) => void (playing.value = !playing.value),
};

async function run(store: Store, action: Action, argument: unknown): Promise<unknown> {
  return await PERFORMERS[action](store, argument);
}

/** For buttons and keys, which have no caller to tell of a refusal. */
export function trigger(store: Store, action: Action, argument?: unknown): void {
  run(store, action, argument).catch(store.tell);
}

/** Runs a command that VS Code has sent. */
export async function perform(store: Store, action: Action, argument?: unknown): Promise<unknown> {
  if (v.is(KeyArgument, argument)) return trigger(store, action, argument);
  noteCustomCommand(action);
  return run(store, action, argument);
}
