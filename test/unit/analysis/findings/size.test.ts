import { describe, expect, test } from 'vitest';
import { seeded } from '../../../eval/dumps';
import { drawn, expectRepair, exposed, faultsOf, idsOf, packed, resolved, SIZE } from './support';

const random = seeded(3);
const bars = (x, y) => 1023 * (([7, 3, 6, 2, 5, 1, 4, 0][Math.floor(x / 82)] >> ((x & 1) + (y & 1))) & 1);
const dark = () => Math.round(64 + 1.5 * random.normal());
const painted = (spec, paint) => packed(spec, drawn(spec, paint));

describe.each([640, 644])(
  'the stated width of %i stands when only the packing is wrong and all rows are alike',
  width => {
    test.each([
      ['colour bars', 'pRAA', 'RG10', bars],
      ['colour bars', 'RG10', 'pRAA', bars],
      ['a dark frame', 'pRAA', 'RG10', dark],
      ['a dark frame', 'RG10', 'pRAA', dark],
    ])('%s in %s, opened as %s', async (_, format, stated, paint) => {
      const truth = { format, width, height: 360 };
      await expectRepair(truth, { ...truth, format: stated }, ['wrong-packing'], painted(truth, paint));
    });
  },
);

describe("another sensor mode's size gives way to the true one", () => {
  const truth = { format: 'RG10', width: 480, height: 360 };
  test.each([
    [320, 120],
    [320, 240],
    [640, 480],
  ])('%ix%i', (width, height) => expectRepair(truth, { ...truth, width, height }, ['wrong-stride']));
});

test.each(['NV12', 'YUYV', 'RG10'])('%s at half the stated width and height is not called cut short', format =>
  expectRepair({ format, ...SIZE }, { format, width: 640, height: 480 }, ['wrong-stride']),
);

test('a larger planar frame gets its height as well as its width', () =>
  expectRepair({ format: 'NV12', width: 480, height: 360 }, { format: 'NV12', ...SIZE }, ['wrong-stride']));

test('a stride that only fits the length loses to one that joins the rows', () =>
  expectRepair({ format: 'P010', width: 800, height: 600 }, { format: 'P010', width: 1024, height: 768 }, [
    'wrong-stride',
  ]));

test.each([2, 3, 4])('%i frames of padded colour bars are not merged by a multiple of the stride', frames => {
  const stated = { format: 'pRAA', width: 648, height: 200 };
  const truth = { ...stated, stride: 832 };
  return expectRepair(truth, stated, ['wrong-stride'], Buffer.concat(Array(frames).fill(painted(truth, bars))));
});

test('an edge of the scene at half the stride is not taken for the start of a row', () => {
  const stated = { format: 'NV12', width: 424, height: 240 };
  const truth = { ...stated, stride: 512 };
  const [luma, ...chroma] = exposed(truth);
  const halved = luma.map((value, at) => (value >> 1) + (at % 424 < 256 ? 120 : 0));
  return expectRepair(truth, stated, ['wrong-stride'], packed(truth, [halved, ...chroma]));
});

test('four frames are not taken for one of twice the width and height', () => {
  const truth = { format: 'RG10', ...SIZE, stride: 704 };
  const bytes = Buffer.concat([1, 2, 3, 4].map(seed => packed(truth, exposed(truth, {}, seed))));
  return expectRepair(truth, { format: 'RG10', width: 640, height: 480 }, ['wrong-stride'], bytes);
});

test('a dark frame gives its stride away by its padding', () => {
  const truth = { format: 'pRAA', width: 820, height: 616, stride: 1056 };
  return expectRepair(truth, { format: 'pRAA', width: 1332, height: 990 }, ['wrong-stride'], painted(truth, dark));
});

test.each([64, 1000, 32_768])('a header of %i bytes is found together with the padding', async offset => {
  const truth = { format: 'RG10', ...SIZE, stride: 704, offset };
  const { message } = await expectRepair(truth, { format: 'RG10', ...SIZE }, ['wrong-stride']);
  expect(message).toContain(`with offset ${offset}`);
});

test('padding and a capture cut short are two faults', async () => {
  const bytes = packed({ format: 'RG10', ...SIZE, stride: 704 }).subarray(0, 704 * 180 + 300);
  expect(idsOf(await faultsOf(bytes, { format: 'RG10', ...SIZE }))).toEqual(['wrong-stride', 'truncated']);
});

describe.each(['NV12', 'YU12'])('%s in a buffer for 256 rows', format => {
  const stated = { format, width: 320, height: 248 };
  const frameSize = 320 * 256 * 1.5;

  const inBuffer = spec => Buffer.concat([packed(spec)], frameSize);

  const truth = { ...stated, planeRows: 256 };
  test.each([
    ['one frame', () => inBuffer(truth)],
    ['a frame that ends with its last row', () => packed(truth)],
    ['two frames', () => Buffer.concat([inBuffer(truth), inBuffer(truth)])],
  ])('has longer planes where the chroma begins late, in %s', (_, bytes) =>
    expectRepair(truth, stated, ['trailing-bytes'], bytes()),
  );

  test('has frames further apart where several such buffers follow each other', async () => {
    const bytes = Buffer.concat([inBuffer(stated), inBuffer(stated)]);
    expect(await faultsOf(bytes, stated, 1)).toMatchObject([
      { id: 'trailing-bytes', severity: 'error', fix: resolved({ ...stated, frameSize }) },
    ]);
  });

  test('keeps its planes where they lie back to back', async () => {
    expect(await faultsOf(inBuffer(stated), stated)).toMatchObject([
      { id: 'trailing-bytes', severity: 'info', fix: resolved({ ...stated, frameSize }) },
    ]);
  });
});

test('a region of a wider picture, whose padding is the rest of that picture, is no mistake', async () => {
  const start = 3 * (50 * 768 + 97);
  const region = packed({ format: 'BGR3', width: 768, height: 300 }).subarray(start, start + 199 * 2304 + 900);
  expect(await faultsOf(region, { format: 'BGR3', width: 300, height: 200, stride: 2304 })).toEqual([]);
});
