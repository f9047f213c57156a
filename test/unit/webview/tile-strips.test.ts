import { expect, test } from 'vitest';
import { overlayMarks } from '../../../src/analysis/marks';
import { readTile } from '../../../src/decode/reduce';
import { fetchInStrips } from '../../../webview/state/tile-strips';
import { frameOf } from '../../support/frames';
import { scatter } from '../../support/reference';

test.each([
  ['pRCC', 1, 12],
  ['pRCC', 1.68, undefined],
  ['NV12', 1, undefined],
  ['NV12', 2.38, undefined],
])('a %s tile of reduction %d is the same in strips, also where the file ends', async (format, factor, apron) => {
  const bytes = Uint8Array.from({ length: 1.5 * 40 * 460 }, (_, at) => scatter(at, 0, 256));
  const frame = await frameOf(bytes, { format, width: 40, height: 600 });
  const fetch = async region => ({
    ...(await readTile(frame, region)),
    marks: await overlayMarks(frame, region, { kind: 'bit', bit: 3, component: 0 }),
  });
  const region = { factor, x: 2, y: 10, width: 13, height: Math.floor(580 / factor), apron };
  expect(await fetchInStrips(fetch, region, new AbortController().signal)).toEqual(await fetch(region));
});
