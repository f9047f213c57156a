import path from 'node:path';
import { test as base } from 'vitest';
import { outputFolder } from '../../../scripts/support/paths';
import { WindowPool } from './window-pool';
import type { Workbench, WorkbenchOptions } from './workbench';

interface Fixtures {
  pool: WindowPool;
  /** Gives the test its window; a second call replaces the first. A failure leaves a screenshot in out/failures. */
  openWorkbench: (options?: WorkbenchOptions) => Promise<Workbench>;
}

export const test = base.extend<Fixtures>({
  pool: [
    // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's dependencies from this pattern.
    async ({}, use) => {
      const pool = new WindowPool();
      await use(pool);
      await pool.close();
    },
    { scope: 'worker' },
  ],

  openWorkbench: async ({ pool, task }, use) => {
    await use(options => pool.open(options));
    if (task.result?.state !== 'fail') return;

    const screenshot = path.join(outputFolder, 'failures', `${task.name.replace(/\W+/g, '-')}.png`);
    await pool.current?.page.screenshot({ path: screenshot }).catch(() => undefined);
    // Whatever state the window is in, it must not fail the next test too.
    await pool.close();
  },
});
