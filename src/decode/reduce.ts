import { apronOf, pitchOf, reducedLength, tileIndex, type Tile, type TileRegion } from '../layout/tile';
import { averageWindows } from './average';
import { componentCoverage, type Frame } from './frame';
import { pickSamples } from './pick';
import { middleSample, windowsAlong } from './windows';

/** `average` reads every sample under the tile, so detail cannot alias. `pick` reads one in each window. */
export type Reduction = 'average' | 'pick';

/** Mid-scale, which is also neutral for chroma. */
const ABSENT = 0x8000;

export async function readTile(frame: Frame, region: TileRegion, reduction: Reduction = 'average'): Promise<Tile> {
  const { layout } = frame;
  const period = layout.bayer ? 2 : 1;
  const apron = apronOf(region);
  const planes: Uint16Array[] = [];
  for (const component of layout.components) {
    const coverage = componentCoverage(frame, component);
    const rows = coverage.rows + Math.sign(coverage.columns);
    const { subX, subY, columns } = component;
    const horizontal = { samples: columns, pixels: layout.width, sub: subX, period };
    const vertical = { samples: rows, pixels: Math.min(layout.height, rows * subY), sub: subY, period };
    const across = windowsAlong(horizontal, region.factor, region.x - apron, pitchOf(region));
    const down = windowsAlong(vertical, region.factor, region.y - apron, region.height + 2 * apron);
    const [columnsPicked, rowsPicked] = [across, down].map(windows =>
      windows.map(window => middleSample(window, period)),
    );
    const plane =
      rows === 0
        ? new Uint16Array(across.length * down.length).fill(ABSENT)
        : reduction === 'pick' || region.factor === 1
          ? await pickSamples(frame, component, columnsPicked, rowsPicked, 16 - component.depth)
          : await averageWindows(frame, component, period, across, down);
    // Rows of a later plane that the file lacks show through their stripes, so they must not borrow other rows' colours.
    const firstLacking = reducedLength(vertical.pixels, region.factor) - region.y;
    if (component.plane > 0 && rows < component.rows)
      plane.fill(ABSENT, Math.max(0, tileIndex(region, -apron, firstLacking)));
    planes.push(plane);
  }
  return { ...region, planes };
}
