import type { ExportRequest } from '../../src/export/request';
import type { Store } from './store';

/** Offers each export that suits the picture, with the display as it is now. */
export async function exportPicture(store: Store): Promise<void> {
  const picture = await store.pane.settled();
  const { view, tone, demosaic } = store.lookFor(picture);
  const { red, blue } = tone;
  // The automatic black only has to look right, where a raw developer subtracts it.
  const estimates = picture.layout.raw && store.display.value.black === 'auto';
  const { black } = estimates ? await store.host.call('dngLevels', { target: picture.target }) : tone;
  const white = store.analysis.clipLevel.value ?? tone.white;
  const offered: (ExportRequest | false)[] = [
    picture.info.address !== undefined && { kind: 'bytes' },
    { kind: 'png', look: { view, tone, demosaic }, overlay: picture.overlay },
    { kind: 'tiff' },
    { kind: 'npy' },
    picture.layout.raw !== undefined && { kind: 'dng', black, white, red, blue },
    { kind: 'csv', rect: store.analysis.selection.value },
    { kind: 'raw' },
  ];
  await store.host.call('export', { target: picture.target, offered: offered.filter(request => request !== false) });
}
