import path from 'node:path';
import { test as base } from 'vitest';
import { outputFolder } from '../../../scripts/support/paths';
import { Workbench, type WorkbenchOptions } from './workbench';

interface Fixtures {
  /** Opens a window that closes with the test. A failed test leaves a screenshot in out/failures. */
  openWorkbench: (options?: WorkbenchOptions) => Promise<Workbench>;
}

export const test = base.extend<Fixtures>({
  openWorkbench: async ({ task }, use) => {
    const opened: Workbench[] = [];
    await use(async options => {
      const workbench = await Workbench.open(options);
      opened.push(workbench);
      return workbench;
    });
    for (const [index, workbench] of opened.entries()) {
      if (task.result?.state === 'fail') {
        const file = path.join(outputFolder, 'failures', `${task.name.replace(/\W+/g, '-')}-${index}.png`);
        await workbench.page.screenshot({ path: file }).catch(() => undefined);
      }
      await workbench.close();
    }
  },
});
