import type { Frame } from '../../decode/frame';
import { readPresent } from '../../decode/present';
import { readRowsIn, readSamples } from '../../decode/rows';
import { siteAt } from '../../formats/mosaic';
import { isWide } from '../../formats/sample';
import { channelsOf, type Component } from '../../layout/layout';
import { clipRect, type Rect } from '../../layout/rect';
import { withWorkspace, type Workspace } from '../../simd/workspace';
import type { RowWatcher } from '../faults/census';
import { mainComponent } from '../faults/patches';

const LANES = 8;

/** The sum and the count of each channel of a component, under a rectangle. */
class Totals {
  readonly channels: { name: string; sum: number; count: number }[];
  private readonly across: number;
  private readonly from: number;
  private readonly to: number;
  /** Whether each row is in the sums already. */
  private readonly isAdded: Uint8Array;

  constructor(
    private readonly frame: Frame,
    private readonly component: Component,
    private readonly rect: Rect,
  ) {
    this.channels = channelsOf(frame.layout, component).map(name => ({ name, sum: 0, count: 0 }));
    this.across = frame.layout.mosaic?.width ?? 1;
    this.from = Math.floor(rect.x / component.subX);
    this.to = Math.ceil((rect.x + rect.width) / component.subX);
    this.isAdded = new Uint8Array(component.rows);
  }

  readonly watcher: RowWatcher = workspace => {
    const { rect, component, from, to, isAdded } = this;
    const add = this.narrowAdder(workspace);
    return (samples, row) => {
      const y = row * component.subY;
      if (isWide(component) || isAdded[row] || y + component.subY <= rect.y || y >= rect.y + rect.height) return;
      add(samples.byteOffset + 2 * from, to - from, row);
    };
  };

  /** Reads the rows that the watcher has not seen. */
  addRest(): Promise<void> {
    const { frame, component, rect, isAdded } = this;
    if (isWide(component)) return this.addWide();
    return withWorkspace(workspace => {
      const add = this.narrowAdder(workspace);
      return readPresent<Uint16Array>(
        (_frame, _component, rows, span, visit) => {
          const rest = rows.filter(row => !isAdded[row]);
          return readRowsIn(workspace, frame, component, rest, span, visit);
        },
        frame,
        component,
        rect,
        (samples, _, row) => add(samples.byteOffset, samples.length, row),
      );
    });
  }

  /** `site` counts from the rectangle's first column. */
  private add(site: number, row: number, sum: number, count: number): void {
    const { mosaic } = this.frame.layout;
    const channel = this.channels[mosaic ? siteAt(mosaic, this.from + site, row) : 0];
    channel.sum += sum;
    channel.count += count;
  }

  /** For 16-bit samples that lie in the workspace. */
  private narrowAdder(workspace: Workspace): (at: number, count: number, row: number) => void {
    const { across } = this;
    const period = LANES % across === 0 ? LANES : LANES * across;
    const sumsAt = workspace.allocate(4 * period);
    let sums: Uint32Array | undefined;
    return (at, count, row) => {
      // The memory may move until the first row comes.
      sums ??= workspace.integers(sumsAt, period);
      workspace.kernels.sumSites(at, count, period, sumsAt);
      for (let site = 0; site < across; site++) {
        let sum = 0;
        for (let lane = site; lane < period; lane += across) sum += sums[lane];
        this.add(site, row, sum, Math.ceil((count - site) / across));
      }
      this.isAdded[row] = 1;
    };
  }

  private addWide(): Promise<void> {
    const { frame, component, rect, across } = this;
    return readPresent(readSamples, frame, component, rect, (samples, _, row) => {
      for (let site = 0; site < across; site++) {
        let [sum, count] = [0, 0];
        for (let x = site; x < samples.length; x += across) {
          if (!Number.isFinite(samples[x])) continue;
          sum += samples[x];
          count++;
        }
        this.add(site, row, sum, count);
      }
    });
  }
}

/** The means of `statisticsOf`, at a fraction of its cost. */
export class Means {
  /** Takes the main component's rows from a check that reads them anyway. */
  readonly watcher: RowWatcher;
  private readonly totals: Totals[];

  constructor(frame: Frame, rect?: Rect) {
    const { layout } = frame;
    this.totals = layout.components.map(component => new Totals(frame, component, clipRect(rect, layout)));
    this.watcher = this.totals[layout.components.indexOf(mainComponent(layout))].watcher;
  }

  async finish(): Promise<Record<string, number>> {
    const means: Record<string, number> = {};
    for (const totals of this.totals) {
      await totals.addRest();
      for (const { name, sum, count } of totals.channels) if (count > 0) means[name] = sum / count;
    }
    return means;
  }
}
