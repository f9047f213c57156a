import { expect, test } from 'vitest';
import { missingColour } from '../../../src/render/missing';
import { plainTone } from '../../../src/render/tone';
import { exported, noise, useReaders } from './support';

const readers = useReaders();

async function pixels(bytes, overlay?, view = 'grey') {
  const request = { kind: 'ppm', look: { view, tone: plainTone(8) }, overlay };
  const { file, notes } = await exported(Uint8Array.from(bytes), { format: 'GREY', width: 2, height: 1 }, request);
  return { rgb: [...file.subarray(-6)], notes };
}

test('overlays are drawn as in the viewer', async () => {
  expect((await pixels([4, 250], { kind: 'bit', bit: 2, component: 0 })).rgb).toEqual([255, 255, 255, 0, 0, 0]);
  expect((await pixels([4, 250], { kind: 'clipping', level: 250 })).rgb).toEqual([4, 4, 4, 255, 0, 48]);
});

test('a missing pixel is striped under an overlay too', async () => {
  expect(await pixels([1], { kind: 'bit', bit: 0, component: 0 })).toEqual({
    rgb: [255, 255, 255, ...missingColour(1, 0).slice(0, 3)],
    notes: [expect.stringContaining('1 byte short'), 'The missing pixels are striped.'],
  });
});

test('a view that the format lacks is refused', async () => {
  await expect(pixels([1, 2], undefined, 'mosaic')).rejects.toThrow(/must be grey, not 'mosaic'/);
});

test.each([
  [1, 1],
  [701, 403],
])('ffmpeg reads a %ix%i PNG of noise as the pixels that went in', async (width, height) => {
  const spec = { format: 'RGB3', width, height };
  const bytes = noise(3 * width * height);
  const { file } = await exported(bytes, spec, { kind: 'png', look: { view: 'colour', tone: plainTone(8) } });
  readers.save('noise.png', file);
  const read = readers.run('ffmpeg -v error -err_detect crccheck+explode -i noise.png -f rawvideo -pix_fmt rgb24 -');
  expect(read.equals(bytes)).toBe(true);
});
