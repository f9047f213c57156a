import fs from 'node:fs';
import path from 'node:path';
import { packFrame } from '../../src/decode/pack';
import { sampleChart } from '../../src/export/sample-chart';
import { resolveLayout } from '../../src/layout/resolve';

export const FRAME = { format: 'pRCC', width: 4056, height: 3040 };
const FRAME_BYTES = 1.5 * FRAME.width * FRAME.height;
export const HUGE = { format: 'pRCC', width: 4 * FRAME.width, height: 4 * FRAME.height };
export const LAST_FRAME = Math.ceil(20e9 / FRAME_BYTES) - 1;
const FLOAT = { ...FRAME, format: 'grayf32le', cfa: 'RGGB' };
const QUAD = { format: 'pRCC', cfa: 'RRGG/RRGG/GGBB/GGBB', width: 8192, height: 6144 };

let samples: Uint16Array | undefined;

export function frameBytes(format = FRAME.format): Uint8Array {
  samples ??= sampleChart(FRAME.width, FRAME.height);
  return packFrame(resolveLayout({ ...FRAME, format }), samples);
}

/** A quad Bayer frame: each sample of a Bayer frame, repeated 2 by 2. */
function quadBytes(): Uint8Array {
  const { width, height } = QUAD;
  const bayer = sampleChart(width / 2, height / 2);
  const quad = new Uint16Array(width * height);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) quad[y * width + x] = bayer[(y >> 1) * (width / 2) + (x >> 1)];
  return packFrame(resolveLayout(QUAD), quad);
}

/**
 * Writes frame.raw (12 MP), float.raw (the same in float32), quad.raw (50 MP), huge.raw (197 MP: the frame 4 by 4) and
 * video.raw (20 GB, sparse but for its last frame).
 */
export function writeDumps(folder: string): void {
  const bytes = frameBytes();
  fs.writeFileSync(path.join(folder, 'frame.raw'), bytes);
  fs.writeFileSync(
    path.join(folder, 'float.raw'),
    new Float32Array(samples).map(value => value / 4095),
  );
  fs.writeFileSync(path.join(folder, 'quad.raw'), quadBytes());

  const stride = 1.5 * FRAME.width;
  const rows = Array.from({ length: 4 * FRAME.height }, (_, index) =>
    bytes.subarray((index >> 2) * stride, ((index >> 2) + 1) * stride),
  );
  const band = Buffer.concat(rows);
  for (let copy = 0; copy < 4; copy++) fs.appendFileSync(path.join(folder, 'huge.raw'), band);

  const video = fs.openSync(path.join(folder, 'video.raw'), 'w');
  fs.writeSync(video, bytes, 0, bytes.length, LAST_FRAME * FRAME_BYTES);
  fs.closeSync(video);

  const layouts = {
    '*.raw': FRAME,
    'float*.raw': FLOAT,
    'quad*.raw': QUAD,
    'huge*.raw': HUGE,
    'video*.raw': { ...FRAME, offset: LAST_FRAME * FRAME_BYTES },
  };
  fs.writeFileSync(path.join(folder, '.rawbuf.json'), JSON.stringify({ version: 1, layouts }));
  // A capture that was finished a while ago, not one that is being written.
  for (const name of ['frame.raw', 'float.raw', 'quad.raw', 'huge.raw', 'video.raw'])
    fs.utimesSync(path.join(folder, name), 1e9, 1e9);
}

/** Writes crowd/: a series of 200,000 files, under a rules file at its limits. Returns a member's path. */
export function writeCrowd(folder: string): string {
  const nameOf = (index: number) => path.join(folder, `crowd/frame-${String(index).padStart(6, '0')}.raw`);
  fs.mkdirSync(path.join(folder, 'crowd'));
  for (let index = 1; index < 200_000; index++) fs.closeSync(fs.openSync(nameOf(index), 'w'));
  fs.linkSync(path.join(folder, 'frame.raw'), nameOf(0));
  const others = Array.from({ length: 4999 }, (_, index) => [`*${'x'.repeat(120)}${index}.raw`, FRAME]);
  const layouts = Object.fromEntries([['*.raw', FRAME], ...others]);
  fs.writeFileSync(path.join(folder, 'crowd/.rawbuf.json'), JSON.stringify({ version: 1, layouts }));
  return nameOf(0);
}
