import { Refusal } from '../../src/errors';
import type { DngRequest, ExportRequest, PictureRequest } from '../../src/export/request';
import type { Offer } from '../../src/protocol';
import type { Look } from '../../src/render/tone';
import type { Picture } from './picture';
import { ruleChoices } from './ruled-display';
import type { Store } from './store';
import { differenceOf, sideOf, subjectOf } from './subjects';
import { until } from './waiting';

/** The frame, or the view over time that stands in its place. */
export async function shownPicture({ capture: { overTime }, pane }: Store): Promise<Picture> {
  const picture = overTime.view.value ? overTime.picture.value : await pane.settled();
  if (!picture) throw new Refusal('This view is not ready yet.');
  return picture;
}

function pngRequest(store: Store, { view, tone, demosaic, colourMap, colourMatrix }: Look): PictureRequest {
  const look = { view, tone, demosaic, colourMap, colourMatrix };
  return { kind: 'png', look, orientation: store.viewport.orientation.value };
}

/** The difference where that is on show. Side by side and in a wipe it is the lit side alone, and says so. */
export async function pngOffer(store: Store): Promise<Offer> {
  const { comparison, panes, capture } = store;
  await until(() => panes.every(pane => pane.upToDate.value));
  const [a, b] = [comparison?.differencePicture.value, panes.at(1)?.current.value];
  if (comparison && a && b) {
    const request = { ...pngRequest(store, comparison.lookOfDifference(a)), differenceGain: comparison.gain.value };
    return { target: a.target, other: b.target, request, subject: differenceOf(a, b) };
  }
  const picture = await shownPicture(store);
  const look = (picture.target.overTime ? capture.overTime : store).lookFor(picture);
  const request = { ...pngRequest(store, look), overlay: picture.overlay };
  return { target: picture.target, request, subject: subjectOf(store, picture) };
}

async function dngRequest(store: Store, picture: Picture): Promise<DngRequest | false> {
  // A raw developer subtracts the black level and clips at the white. The display's automatic levels only look right,
  // so the host estimates the true ones.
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
  // The frame that is written stays on show behind the dialog.
  store.playback.playing.value = false;
  const png = await pngOffer(store);
  const picture = await shownPicture(store);
  const { target } = picture;
  const isFrame = !target.overTime;
  const ofSamples: (ExportRequest | false)[] = [
    { kind: 'tiff' },
    { kind: 'npy' },
    isFrame && (await dngRequest(store, picture)),
    { kind: 'csv', rect: store.analysis.selection.value },
    isFrame && { kind: 'raw' },
  ];
  const subject = subjectOf(store, picture);
  const offered = [
    png,
    ...ofSamples.filter(request => request !== false).map(request => ({ target, request, subject })),
  ];
  if (!store.pane.feed.file.value?.isFile)
    offered.unshift({ target, request: { kind: 'bytes' }, subject: sideOf(store, picture) });
  await store.host.call('export', { offered });
}
