import { apronOf, pitchOf, reducedLength, type Tile, tileIndex, type TileRegion } from '../layout/tile';
import { averageWindows } from './average';
import { componentCoverage, type Frame } from './frame';
import { pickSamples } from './pick';
import { type Axis, picksAlong, windowsAlong } from './windows';

/** `average` reads every sample under the tile, so detail cannot alias. `pick` reads one in each window. */
export type Reduction = 'average' | 'pick';

/** Mid-scale, which is also neutral for chroma. */
const NEUTRAL = 0x8000;

/** `reuse` is a tile that is done with. Writing over its planes is much quicker than touching new memory. */
export async function readTile(
  frame: Frame,
  region: TileRegion,
  reduction: Reduction = 'average',
  reuse?: Tile,
): Promise<Tile> {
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
    const along = <T>(place: (axis: Axis, factor: number, start: number, count: number) => T): [T, T] => [
      place(horizontal, region.factor, region.x - apron, pitchOf(region)),
      place(vertical, region.factor, region.y - apron, region.height + 2 * apron),
    ];
    const length = pitchOf(region) * (region.height + 2 * apron);
    const spare = reuse?.planes[planes.length];
    const plane = spare?.length === length ? spare : new Uint16Array(length);
    if (rows === 0) plane.fill(NEUTRAL);
    else if (reduction === 'pick' || region.factor === 1)
      await pickSamples(frame, component, ...along(picksAlong), { grid: plane, shift: 16 - component.depth });
    else await averageWindows(frame, component, period, ...along(windowsAlong), plane);
    // Rows of a later plane that the file lacks show through their stripes, so they must not borrow other rows' colours.
    const firstLacking = reducedLength(vertical.pixels, region.factor) - region.y;
    if (component.plane > 0 && rows < component.rows)
      plane.fill(NEUTRAL, Math.max(0, tileIndex(region, -apron, firstLacking)));
    planes.push(plane);
  }
  return { ...region, planes, picked: reduction === 'pick' && region.factor > 1 };
}
