import { batch, effect, type Signal } from '@lit-labs/preact-signals';
import * as v from 'valibot';
import { Positive, RectSchema, Whole } from '../../src/schemas';
import { vscode } from '../host';
import { MODE_NAMES } from './comparison';
import { DEFAULT_DISPLAY, type Display, DisplaySchema } from './display';
import { DEFAULT_RATE, RATES } from './playback';
import { followRule } from './ruled-display';
import { sectionsStoredAs, storedName } from './sections';
import type { Store } from './store';

const Point = { x: v.number(), y: v.number() };

const Selection = v.pipe(
  RectSchema,
  v.check(({ width, height }) => width * height > 0),
);

const SavedPane = v.object({
  /** The host reopens a comparison's files from this. */
  key: v.optional(v.string()),
  member: v.fallback(v.optional(v.string()), undefined),
  form: v.fallback(v.record(v.string(), v.string()), {}),
  followsRule: v.fallback(v.boolean(), false),
  frame: v.fallback(Whole, 0),
  showPadding: v.fallback(v.boolean(), false),
  following: v.fallback(v.boolean(), false),
});

/** What VS Code keeps for one tab across a reload. A damaged part falls back alone. */
const SavedState = v.object({
  version: v.literal(1),
  panes: v.fallback(v.array(SavedPane), []),
  comparison: v.fallback(
    v.optional(v.object({ mode: v.picklist(MODE_NAMES), wipe: v.number(), gain: Positive })),
    undefined,
  ),
  display: v.fallback(DisplaySchema, DEFAULT_DISPLAY),
  ruledDisplay: v.fallback(v.optional(DisplaySchema), undefined),
  camera: v.fallback(v.optional(v.object({ ...Point, zoom: Positive })), undefined),
  pin: v.fallback(v.optional(v.object(Point)), undefined),
  selection: v.fallback(v.optional(Selection), undefined),
  side: v.fallback(Whole, 0),
  rate: v.fallback(v.picklist(RATES), DEFAULT_RATE),
  panelOpen: v.fallback(v.boolean(), true),
  foldedSections: v.fallback(v.array(v.string()), []),
});

type SavedState = v.InferOutput<typeof SavedState>;

function restore(store: Store, saved: SavedState): void {
  saved.panes
    .slice(0, store.panes.length)
    .forEach(({ member, form, followsRule, frame, showPadding, following }, side) => {
      const pane = store.panes[side];
      pane.form.texts.value = form;
      pane.form.followsRule.value = followsRule;
      pane.feed.member.value = member;
      pane.frame.value = frame;
      pane.showPadding.value = showPadding;
      pane.feed.following.value = following;
    });
  if (store.comparison && saved.comparison) {
    store.comparison.mode.value = saved.comparison.mode;
    store.comparison.wipe.value = saved.comparison.wipe;
    store.comparison.gain.value = saved.comparison.gain;
  }
  store.display.value = saved.display;
  store.viewport.camera.value = saved.camera;
  store.pin.value = saved.pin;
  store.analysis.selection.value = saved.selection;
  store.side.value = Math.min(saved.side, store.panes.length - 1);
  store.playback.rate.value = saved.rate;
  store.panelOpen.value = saved.panelOpen;
  store.foldedSections.value = sectionsStoredAs(saved.foldedSections);
}

function stateOf({ panes, comparison, playback, ...store }: Store, ruledDisplay: Display | undefined): SavedState {
  // A frame that is only passing is not worth a save of its own.
  const resting = <T>(position: Signal<T>): T => (playback.playing.value ? position.peek() : position.value);
  return {
    version: 1,
    panes: panes.map(({ feed, form, frame, showPadding }) => ({
      key: feed.file.value?.key,
      member: resting(feed.member),
      form: form.keptTexts,
      followsRule: form.followsRule.value,
      frame: resting(frame),
      showPadding: showPadding.value,
      following: feed.following.value,
    })),
    comparison: comparison && { mode: comparison.mode.value, wipe: comparison.wipe.value, gain: comparison.gain.value },
    display: store.display.value,
    ruledDisplay,
    camera: store.viewport.camera.value,
    pin: store.pin.value,
    selection: store.analysis.selection.value,
    side: store.side.value,
    rate: playback.rate.value,
    panelOpen: store.panelOpen.value,
    foldedSections: store.foldedSections.value.map(storedName),
  };
}

export function restoreAndKeep(store: Store): void {
  const saved = v.safeParse(SavedState, vscode.getState());
  if (saved.success) batch(() => restore(store, saved.output));
  const ruledDisplay = followRule(store, saved.success ? saved.output : undefined);
  effect(() => {
    // Saving before the host has answered would lose which files these are.
    if (store.panes.every(({ feed }) => feed.file.value)) vscode.setState(stateOf(store, ruledDisplay.value));
  });
}
