import { effect, type ReadonlySignal, signal } from '@lit-labs/preact-signals';
import type { DisplayChoices } from '../../src/render/choices';
import { RULES_FILE } from '../../src/rules/file';
import { DEFAULT_DISPLAY, type Display, DisplaySchema } from './display';
import { choicesFrom, displayFrom } from './display-choices';
import type { Store } from './store';

/** The sides of a comparison share one display, which is A's. */
export function ruleChoices({ panes }: Store): DisplayChoices | undefined {
  return panes[0].feed.rule.value?.display;
}

/** Each setting that is still as one rule gave it becomes as the next one gives it. */
function carried(display: Display, from: Display, to: Display): Display {
  const settings = Object.keys(DisplaySchema.entries) as (keyof Display)[];
  const followed = settings.filter(name => JSON.stringify(display[name]) === JSON.stringify(from[name]));
  return { ...display, ...Object.fromEntries(followed.map(name => [name, to[name]])) };
}

/**
 * Shows the file as its rule says, now and after any edit, but for the settings that the user has changed. Returns the
 * display that the rule gives, which a tab keeps so that it can tell those settings after a reload.
 */
export function followRule(store: Store, restored?: { ruledDisplay?: Display }): ReadonlySignal<Display | undefined> {
  const { file, ruleError } = store.panes[0].feed;
  const ruled = signal(restored ? restored.ruledDisplay : DEFAULT_DISPLAY);
  let isNew = !restored;
  effect(() => {
    if (!file.value) return;
    const now = ruleError.value ? ruled.peek() : displayFrom(ruleChoices(store));
    const shown = store.display.peek();
    // A new comparison is turned as the viewer that it was opened from.
    const orientation = isNew ? file.value.start?.orientation : undefined;
    const display = { ...(now ? carried(shown, ruled.peek() ?? now, now) : shown), ...orientation };
    if (JSON.stringify(display) !== JSON.stringify(shown)) store.display.value = display;
    ruled.value = now;
    isNew = false;
  });
  return ruled;
}

/** The view is chosen in the toolbar, so it stays unless the rule names one. */
export async function resetDisplay(store: Store): Promise<void> {
  const choices = ruleChoices(store);
  store.display.value = { ...displayFrom(choices), view: choices?.view ?? store.display.value.view };
  // The rule may have been edited since the last poll, and the display then follows it.
  const { feed } = store.panes[0];
  if (feed.file.value?.isFile) await feed.readRule();
}

/** A script that gives the glob is asked nothing, and saves the layout alone. */
export async function saveForFolder(store: Store, glob?: string): Promise<void> {
  const { host, pane } = store;
  const { target, layout } = await pane.settled();
  const rule = pane.feed.rule.value;
  // The new rule will hide one in a folder above, and that one's display with it.
  const kept = rule?.origin === RULES_FILE ? rule.display : undefined;
  const [shown, ruled] = [store.displayFor(layout), displayFrom(kept)].map(display => choicesFrom(display, layout));
  const display = glob === undefined && JSON.stringify(shown) !== JSON.stringify(ruled) ? shown : undefined;
  await host.call('saveForFolder', {
    source: pane.feed.source.value,
    layout: target.layout,
    glob,
    display,
  });
}
