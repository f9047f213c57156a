import { expect } from 'vitest';
import { test } from './support/test';

const files = { 'frame.raw': new Uint8Array(96), 'FRAME.BIN': new Uint8Array(96) };

for (const untrusted of [false, true]) {
  test(`a dump asks for its layout in ${untrusted ? 'an untrusted' : 'a trusted'} workspace`, async ({
    openWorkbench,
  }) => {
    const workbench = await openWorkbench({ files, untrusted });
    for (const name of Object.keys(files)) {
      const view = await workbench.openFile(name);
      await expect.poll(() => view.locator('form.layout-form').isVisible()).toBe(true);
    }
  });
}
