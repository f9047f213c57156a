import { Refusal } from '../../src/errors';
import type { ExportRequest } from '../../src/export/request';
import type { Store } from './store';

/** Its samples are floats. */
async function exportOverTime({ capture: { overTime }, analysis, host }: Store): Promise<void> {
  const picture = overTime.picture.value;
  if (!picture) throw new Refusal('This view is not ready to be exported.');
  const offered: ExportRequest[] = [
    { kind: 'png', look: overTime.lookFor(picture) },
    { kind: 'tiff' },
    { kind: 'npy' },
    { kind: 'csv', rect: analysis.selection.value },
  ];
  await host.call('export', { target: picture.target, offered });
}

/** Offers each export that suits the picture, with the display as it is now. */
export async function exportPicture(store: Store): Promise<void> {
  if (store.capture.overTime.view.value) return exportOverTime(store);
  const picture = await store.pane.settled();
  const { view, tone, demosaic } = store.lookFor(picture);
  const { red, blue, filters } = tone;
  // The automatic levels only have to look right, where a raw developer subtracts the black and clips at the white.
  const estimates = await store.host.call('dngLevels', { target: picture.target });
  const { black } = estimates && store.display.value.black === 'auto' ? estimates : tone;
  const { white } = estimates && typeof store.display.value.white !== 'number' ? estimates : tone;
  const offered: (ExportRequest | false)[] = [
    !store.pane.feed.file.value?.isFile && { kind: 'bytes' },
    { kind: 'png', look: { view, tone, demosaic }, overlay: picture.overlay },
    { kind: 'tiff' },
    { kind: 'npy' },
    estimates !== null && { kind: 'dng', black, white, red, blue, filters },
    { kind: 'csv', rect: store.analysis.selection.value },
    { kind: 'raw' },
  ];
  await store.host.call('export', { target: picture.target, offered: offered.filter(request => request !== false) });
}
