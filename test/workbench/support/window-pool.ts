import { isDeepStrictEqual } from 'node:util';
import { Workbench, type WorkbenchOptions } from './workbench';

export interface PoolOptions extends WorkbenchOptions {
  /** Insists on a new window, with nothing in the extension's memory or storage. */
  fresh?: boolean;
}

/** A window takes ten seconds to start, so the last one is kept for a caller who wants the same but for its files. */
export class WindowPool {
  private kept?: { workbench: Workbench; setup: WorkbenchOptions };

  get current(): Workbench | undefined {
    return this.kept?.workbench;
  }

  async open({ files, fresh = false, ...setup }: PoolOptions = {}): Promise<Workbench> {
    if (this.kept && !fresh && isDeepStrictEqual(this.kept.setup, setup)) {
      await this.kept.workbench.startOver(files);
    } else {
      await this.close();
      this.kept = { workbench: await Workbench.open({ ...setup, files }), setup };
    }
    return this.kept.workbench;
  }

  async close(): Promise<void> {
    const workbench = this.current;
    this.kept = undefined;
    await workbench?.close();
  }
}
