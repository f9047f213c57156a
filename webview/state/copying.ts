import { Refusal } from '../../src/errors';
import { pngOffer, shownPicture } from './exporting';
import type { Store } from './store';
import { type Subject, subjectOf } from './subjects';
import { delay } from './waiting';

/** The focus comes back from a menu or the palette a moment late, and the clipboard takes a picture only with it. */
const FOCUS_WAIT = { tries: 20, ms: 50 };

function copied(what: string, { text }: Subject, notes: string[]): string {
  return [`Copied ${what}${text && `: ${text}`}.`, ...notes].join(' ');
}

/** As the CSV export has them, but between tabs, which a spreadsheet splits into cells. */
export async function copyValues(store: Store): Promise<string> {
  const rect = store.analysis.selection.value;
  if (!rect) throw new Refusal('Shift-drag to select some pixels first.');
  const picture = await shownPicture(store);
  const { target } = picture;
  const { bytes, notes } = await store.host.call('forClipboard', { target, request: { kind: 'csv', rect } });
  const text = new TextDecoder().decode(bytes).replaceAll(',', '\t');
  await store.host.call('copy', { text });
  store.tell(copied(`the values of ${rect.width}×${rect.height} pixels`, subjectOf(store, picture), notes));
  return text;
}

/** The whole picture at full size, as the PNG export has it. */
export async function copyPicture(store: Store): Promise<void> {
  const { subject, ...png } = await pngOffer(store);
  store.tell('Copying the picture…');
  const { bytes, notes } = await store.host.call('forClipboard', png);
  for (let tries = 0; tries < FOCUS_WAIT.tries && !document.hasFocus(); tries++) await delay(FOCUS_WAIT.ms);
  try {
    await navigator.clipboard.write([
      new ClipboardItem({ 'image/png': new Blob([bytes.slice()], { type: 'image/png' }) }),
    ]);
  } catch {
    throw new Refusal('The clipboard did not take the picture. Click in the viewer and try again, or export a PNG.');
  }
  store.tell(copied('the picture', subject, notes));
}
