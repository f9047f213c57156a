import { expect, test } from 'vitest';
import { resolveLayout } from '../../../src/layout/resolve';
import { factorFor, overviewRegion, planDraft, visibleRegions } from '../../../webview/state/tile-plan';

test.each([
  [4056, 3040, { format: 'pRCC' }, 2, 2],
  [12_826, 9614, { format: 'pRCC' }, 2, 2],
  [8192, 6144, { format: 'pRAA', cfa: 'RRGG/RRGG/GGBB/GGBB' }, 2, 6],
  [4056, 3040, { format: 'Y16', packing: 'le32', sample: 'float' }, 4, 2],
])('fitting %dx%d of %j takes at most 4 bytes a pixel of any canvas', (width, height, spec, sampleBytes, apron) => {
  const layout = resolveLayout({ ...spec, width, height });
  for (let canvasWidth = 200; canvasWidth < 4000; canvasWidth += 7) {
    const zoom = canvasWidth / width;
    const canvas = { width: canvasWidth, height: Math.ceil(height * zoom) };
    const regions = [overviewRegion(layout, zoom), ...visibleRegions(layout, { zoom, left: 0, top: 0 }, canvas)];
    const bytes = regions.reduce(
      (sum, tile) => sum + sampleBytes * (tile.width + 2 * apron) * (tile.height + 2 * apron),
      0,
    );
    expect(bytes / (canvas.width * canvas.height)).toBeLessThan(3.95);
  }
});

test('from 100% up, tiles hold the exact samples', () => {
  const layout = resolveLayout({ format: 'pRCC', width: 4056, height: 3040 });
  expect([1, 1.01, 64].map(zoom => factorFor(layout, zoom))).toEqual([1, 1, 1]);
});

test.each([
  ['fitted', { zoom: 0.5, left: 0, top: 80 }, [0, 0, 1920, 1080]],
  ['zoomed in on a corner', { zoom: 1, left: -961, top: -381 }, [961, 381, 1920, 1080]],
])(
  'a draft of a frame %s covers what is in sight, in about 6 MB a second',
  (_, transform, [left, top, right, bottom]) => {
    const layout = resolveLayout({ format: 'pRCC', width: 1920, height: 1080 });
    const plan = rate => planDraft(layout, transform, { width: 960, height: 700 }, { rate });
    for (const rate of [15, 30, 60]) {
      const [{ factor, x, y, width, height }, ...others] = plan(rate).regions;
      expect([others, x % 2, y % 2]).toEqual([[], 0, 0]);
      expect([x * factor <= left, y * factor <= top]).toEqual([true, true]);
      expect([(x + width) * factor >= right, (y + height) * factor >= bottom]).toEqual([true, true]);
      expect((2 * width * height * rate) / 6e6).toBeCloseTo(1, 1);
    }
    expect(plan(2)).toMatchObject({
      areSharp: true,
      regions: visibleRegions(layout, transform, { width: 960, height: 700 }),
    });
  },
);
