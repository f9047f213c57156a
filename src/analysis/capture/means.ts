import type { Frame } from '../../decode/frame';
import { readPresent } from '../../decode/present';
import { readRowsIn, readSamples } from '../../decode/rows';
import { siteAt } from '../../formats/mosaic';
import { isWide } from '../../formats/sample';
import { channelsOf, type Component } from '../../layout/layout';
import { clipRect, type Rect } from '../../layout/rect';
import { withWorkspace } from '../../simd/workspace';

/** Takes the sum of `count` samples of the channel that lies at a column and a row. */
type Add = (column: number, row: number, sum: number, count: number) => void;

/** Sums down the columns, apart for each row of the mosaic. */
function sumNarrow(frame: Frame, component: Component, rect: Rect, add: Add): Promise<void> {
  const { width: across = 1, height: down = 1 } = frame.layout.mosaic ?? {};
  const first = Math.floor(rect.x / component.subX);
  const length = Math.ceil((rect.x + rect.width) / component.subX) - first;
  return withWorkspace(async workspace => {
    const sumsAt = workspace.allocate(4 * down * length);
    workspace.bytes(sumsAt, 4 * down * length).fill(0);
    const rows = new Array<number>(down).fill(0);
    const read = readRowsIn.bind(undefined, workspace);
    await readPresent<Uint16Array>(read, frame, component, rect, (samples, _, row) => {
      if (samples.length < length) return samples.forEach((sample, x) => add(first + x, row, sample, 1));
      workspace.kernels.addSamples(samples.byteOffset, sumsAt + 4 * (row % down) * length, length);
      rows[row % down]++;
    });
    const sums = new Uint32Array(workspace.bytes(0, 0).buffer, sumsAt, down * length);
    for (let row = 0; row < down; row++) {
      for (let site = 0; site < Math.min(across, length); site++) {
        let sum = 0;
        for (let x = site; x < length; x += across) sum += sums[row * length + x];
        add(first + site, row, sum, rows[row] * Math.ceil((length - site) / across));
      }
    }
  });
}

function sumWide(frame: Frame, component: Component, rect: Rect, add: Add): Promise<void> {
  const across = frame.layout.mosaic?.width ?? 1;
  return readPresent(readSamples, frame, component, rect, (samples, column, row) => {
    for (let site = 0; site < across; site++) {
      let [sum, count] = [0, 0];
      for (let x = site; x < samples.length; x += across) {
        if (!Number.isFinite(samples[x])) continue;
        sum += samples[x];
        count++;
      }
      add(column + site, row, sum, count);
    }
  });
}

/** The means of `statisticsOf`, at a fraction of its cost. */
export async function meansOf(frame: Frame, rect?: Rect): Promise<Record<string, number>> {
  const { layout } = frame;
  const means: Record<string, number> = {};
  for (const component of layout.components) {
    const totals = channelsOf(layout, component).map(name => ({ name, sum: 0, count: 0 }));
    await (isWide(component) ? sumWide : sumNarrow)(frame, component, clipRect(rect, layout), (x, y, sum, count) => {
      const total = totals[layout.mosaic ? siteAt(layout.mosaic, x, y) : 0];
      total.sum += sum;
      total.count += count;
    });
    for (const { name, sum, count } of totals) if (count > 0) means[name] = sum / count;
  }
  return means;
}
