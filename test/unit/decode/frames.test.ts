import { expect, test } from 'vitest';
import { memorySource } from '../../../src/decode/byte-source';
import { frameCoverage, openFrame, paddingFrame } from '../../../src/decode/frame';
import { probe } from '../../../src/decode/probe';
import { resolveLayout } from '../../../src/layout/resolve';

const GREY = { format: 'GREY', width: 4, height: 2 };
const counting = length => Uint8Array.from({ length }, (_, index) => index);
const open = (bytes, spec, index) => openFrame(memorySource(bytes), resolveLayout(spec), index);
const offsetsAt = async (frame, x, y) => (await probe(frame, x, y)).samples.map(({ sources }) => sources[0].offset);

/** As `v4l2-ctl --stream-to-hdr` writes it: each frame is a list of buffer lengths. */
function withHeaders(frames) {
  const buffer = length => [Uint8Array.of(0, 0, 0, length), new Uint8Array(length)];
  return Buffer.concat(frames.flatMap(lengths => [Buffer.from('rdhV'), ...lengths.flatMap(buffer)]));
}

test('frames with a gap', async () => {
  const frame = await open(counting(3 + 10 + 10 + 8), { ...GREY, offset: 3, frameSize: 10 }, 2);
  expect(frame.sequence).toMatchObject({ count: 3, whole: 3 });
  expect(await offsetsAt(frame, 1, 1)).toEqual([28]);
});

test('a last frame that is cut short can be opened, and none after it', async () => {
  expect(frameCoverage(await open(counting(21), GREY, 2))).toEqual([{ rows: 1, columns: 1 }]);
  await expect(open(counting(21), GREY, 3)).rejects.toThrow('no frame 3: the file holds 3 frames');
});

test.each([
  [[[8], [8], [8]], 2, 40],
  [[[12], [12], [12]], 2, 48],
  [Array(100).fill([8]), 99, 1592],
  [[[8], [7], ...Array(98).fill([8])], 99, 1591],
  [[[8], [5], [8], [8]], 2, 37],
  [[[8], [0], [0], [8]], 3, 40],
])('headers place each frame (case %#)', async (frames, index, offset) => {
  const frame = await open(withHeaders(frames), GREY, index);
  expect(frame.sequence).toMatchObject({ count: frames.length, headers: true });
  expect(await offsetsAt(frame, 0, 0)).toEqual([offset]);
});

test("a short buffer does not borrow the next frame's bytes", async () => {
  const frame = await open(withHeaders([[8], [5], [8]]), GREY, 1);
  expect((await probe(frame, 1, 1)).samples[0].value).toBeNull();
});

test('each plane of a multi-buffer format has a header of its own', async () => {
  const frame = await open(
    withHeaders([
      [8, 4],
      [8, 4],
    ]),
    { ...GREY, format: 'NM12' },
    1,
  );
  expect(await offsetsAt(frame, 2, 1)).toEqual([38, 46, 47]);
});

test('padding is a picture of its bytes', async () => {
  const frame = await open(counting(42), { format: 'NV12', width: 4, height: 2, stride: 7 }, 1);
  expect((await probe(paddingFrame(frame, 0), 2, 1)).samples).toMatchObject([{ channel: 'padding', value: 34 }]);
  expect(await offsetsAt(paddingFrame(frame, 1), 0, 0)).toEqual([39]);
});
