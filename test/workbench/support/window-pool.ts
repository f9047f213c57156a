import { Workbench, type WorkbenchOptions } from './workbench';

/** A window takes ten seconds to start, so the one with no options but its files is kept from test to test. */
export class WindowPool {
  private usual?: Workbench;
  private special?: Workbench;

  get current(): Workbench | undefined {
    return this.special ?? this.usual;
  }

  async open({ files, ...setup }: WorkbenchOptions = {}): Promise<Workbench> {
    await this.closeSpecial();
    if (Object.values(setup).some(Boolean)) return (this.special = await Workbench.open({ ...setup, files }));
    await this.usual?.startOver(files);
    return (this.usual ??= await Workbench.open({ files }));
  }

  async close(): Promise<void> {
    await this.closeSpecial();
    await this.usual?.close();
    this.usual = undefined;
  }

  private async closeSpecial(): Promise<void> {
    await this.special?.close();
    this.special = undefined;
  }
}
