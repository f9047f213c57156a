import { describe, expect, test } from 'vitest';
import { seeded } from '../../../eval/dumps';
import { drawn, expectRepair, faultsOf, idsOf, packed, resolved, SIZE } from './support';

describe('the stated size stands when only the packing is wrong and all rows are alike', () => {
  const random = seeded(3);
  const bars = (x, y) => 1023 * (([7, 3, 6, 2, 5, 1, 4, 0][Math.floor(x / 80)] >> ((x & 1) + (y & 1))) & 1);
  const dark = () => Math.round(64 + 1.5 * random.normal());
  test.each([
    ['colour bars', 'pRAA', 'RG10', bars],
    ['colour bars', 'RG10', 'pRAA', bars],
    ['a dark frame', 'pRAA', 'RG10', dark],
    ['a dark frame', 'RG10', 'pRAA', dark],
  ])('%s in %s, opened as %s', async (_, format, stated, paint) => {
    const truth = { format, width: 640, height: 360 };
    await expectRepair(truth, { ...truth, format: stated }, ['wrong-packing'], packed(truth, drawn(truth, paint)));
  });
});

describe("another sensor mode's size gives way to the true one", () => {
  const truth = { format: 'RG10', width: 480, height: 360 };
  test.each([
    [320, 120],
    [320, 240],
    [640, 480],
  ])('%ix%i', (width, height) => expectRepair(truth, { ...truth, width, height }, ['wrong-stride']));
});

test.each([64, 1000])('a header of %i bytes is found together with the padding', async offset => {
  const truth = { format: 'RG10', ...SIZE, stride: 704, offset };
  const { message } = await expectRepair(truth, { format: 'RG10', ...SIZE }, ['wrong-stride']);
  expect(message).toContain(`begins at offset ${offset}`);
});

test('padding and a capture cut short are two faults', async () => {
  const bytes = packed({ format: 'RG10', ...SIZE, stride: 704 }).subarray(0, 704 * 180);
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
