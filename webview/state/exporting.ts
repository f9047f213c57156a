import { Refusal } from '../../src/errors';
import type { DngRequest, ExportRequest, PictureRequest } from '../../src/export/request';
import type { Picture } from './picture';
import { ruleChoices } from './ruled-display';
import type { Store } from './store';
import { delay } from './waiting';

/** The focus comes back from a menu or the palette a moment late, and the clipboard takes a picture only with it. */
const FOCUS_WAIT = { tries: 20, ms: 50 };

/** The frame, or the view over time that stands in its place. */
async function shownPicture({ capture: { overTime }, pane }: Store): Promise<Picture> {
  const picture = overTime.view.value ? overTime.picture.value : await pane.settled();
  if (!picture) throw new Refusal('This view is not ready yet.');
  return picture;
}

function pngRequest(store: Store, picture: Picture): PictureRequest {
  const { view, tone, demosaic, colourMap, colourMatrix } = (
    picture.target.overTime ? store.capture.overTime : store
  ).lookFor(picture);
  const look = { view, tone, demosaic, colourMap, colourMatrix };
  return { kind: 'png', look, overlay: picture.overlay, orientation: store.viewport.orientation.value };
}

async function dngRequest(store: Store, picture: Picture): Promise<DngRequest | false> {
  // The automatic levels only have to look right, where a raw developer subtracts the black and clips at the white.
  const estimates = await store.host.call('dngLevels', { target: picture.target });
  if (!estimates) return false;
  const { tone, colourMatrix } = store.lookFor(picture);
  const { black, white, balance } = store.display.value;
  // A rule's "tone": "none" is about pictures only.
  const unstated: unknown[] = ruleChoices(store)?.tone === 'none' ? ['auto', 'off'] : ['auto'];
  const { red, blue, filters } = balance === 'off' && unstated.includes(balance) ? estimates : tone;
  return {
    kind: 'dng',
    black: (unstated.includes(black) ? estimates : tone).black,
    white: (typeof white === 'number' ? tone : estimates).white,
    red,
    blue,
    filters,
    colourMatrix,
    orientation: store.viewport.orientation.value,
  };
}

/** Offers each export that suits the picture, with the display as it is now. */
export async function exportPicture(store: Store): Promise<void> {
  const picture = await shownPicture(store);
  const isFrame = !picture.target.overTime;
  const offered: (ExportRequest | false)[] = [
    isFrame && !store.pane.feed.file.value?.isFile && { kind: 'bytes' },
    pngRequest(store, picture),
    { kind: 'tiff' },
    { kind: 'npy' },
    isFrame && (await dngRequest(store, picture)),
    { kind: 'csv', rect: store.analysis.selection.value },
    isFrame && { kind: 'raw' },
  ];
  await store.host.call('export', { target: picture.target, offered: offered.filter(request => request !== false) });
}

/** As the CSV export has them, but between tabs, which a spreadsheet splits into cells. */
export async function copyValues(store: Store): Promise<string> {
  const rect = store.analysis.selection.value;
  if (!rect) throw new Refusal('Shift-drag to select some pixels first.');
  const { target } = await shownPicture(store);
  const { bytes, notes } = await store.host.call('forClipboard', { target, request: { kind: 'csv', rect } });
  const text = new TextDecoder().decode(bytes).replaceAll(',', '\t');
  await store.host.call('copy', { text });
  store.tell([`Copied the values of ${rect.width}×${rect.height} pixels.`, ...notes].join(' '));
  return text;
}

/** The whole picture at full size, as the PNG export has it. */
export async function copyPicture(store: Store): Promise<void> {
  const picture = await shownPicture(store);
  store.tell('Copying the picture…');
  const { bytes, notes } = await store.host.call('forClipboard', {
    target: picture.target,
    request: pngRequest(store, picture),
  });
  for (let tries = 0; tries < FOCUS_WAIT.tries && !document.hasFocus(); tries++)
    await delay(FOCUS_WAIT.ms, new AbortController().signal);
  try {
    await navigator.clipboard.write([
      new ClipboardItem({ 'image/png': new Blob([bytes.slice()], { type: 'image/png' }) }),
    ]);
  } catch {
    throw new Refusal('The clipboard did not take the picture. Click in the viewer and try again, or export a PNG.');
  }
  store.tell(['Copied the picture.', ...notes].join(' '));
}
