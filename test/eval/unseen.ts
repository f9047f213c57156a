// The checks for faults on the way from the sensor, on scenes that no weight is fitted to. Keep it so.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { captureOf } from '../../src/analysis/capture/capture';
import { scanFrame } from '../../src/analysis/capture/scan';
import { evenlySpaced } from '../../src/analysis/spacing';
import { packFrame } from '../../src/decode/pack';
import { resolveLayout } from '../../src/layout/resolve';
import { isCondition } from '../../src/timeline';
import { frameOf } from '../support/frames';
import { picturesIn } from './debian-pictures';
import { seeded } from './random';
import { reportLookalikes, reportPlanted } from './transport';
import type { Healthy } from './transport-faults';

/** Grey video from the cameras of a robotics lab, by Inria. */
const VIDEOS = ['cube', 'mire-2', 'mbt/cube', 'line', 'ellipse-1', 'mbt-depth/castel/castel'];
const SCENES_A_VIDEO = 10;
/** Without the drawings among them. */
const PHOTOS = {
  'lomiri-wallpapers-16.04': /\/backgrounds\/(?!umang)[^/]+\.jpg$/,
  'lomiri-wallpapers-20.04': /\/backgrounds\/Kleiber[^/]+\.jpg$/,
  'palapeli-data': /\/collection\/[^/]+\.jpg$/,
};
const SIZES = [
  [320, 240],
  [640, 480],
  [800, 600],
  [1024, 768],
  [1280, 720],
  [1920, 1080],
];
const FORMATS = ['nv12', 'yuyv422', 'rgb24', 'RG10', 'pRAA', 'pRCC'];

async function videoOf(name: string): Promise<Healthy> {
  const files = await picturesIn('visp-images-data', new RegExp(`/ViSP-images/${name}/[^/]+\\.pgm$`));
  const [width, height] = (/^P5\s+(\d+)\s+(\d+)/.exec(fs.readFileSync(files[0], 'latin1')) ?? []).slice(1).map(Number);
  const frames = files.map(file => new Uint8Array(fs.readFileSync(file).subarray(-width * height)));
  return { source: name, layout: resolveLayout({ format: 'GREY', width, height }), frames };
}

/** YUV and RGB are ffmpeg's. A mosaic is of linear light, with a black level and noise. */
function shotOf(file: string, format: string, [width, height]: number[], seed: number): Healthy {
  const layout = resolveLayout({ format, width, height });
  const filter = `scale=${width}:${height}:force_original_aspect_ratio=increase,crop=${width}:${height}`;
  const args = ['-v', 'error', '-i', file, '-vf', filter, '-pix_fmt', layout.raw ? 'rgb24' : format];
  const bytes = new Uint8Array(execFileSync('ffmpeg', [...args, '-f', 'rawvideo', '-'], { maxBuffer: 2 ** 24 }));
  if (!layout.raw) return { source: path.basename(file), layout, frames: [bytes] };
  const random = seeded(seed);
  const [top, noise] = [2 ** layout.raw.depth - 1, random.scaled(0.004, 0.03)];
  const mosaic = new Uint16Array(width * height).map((_, at) => {
    const primary = (at % 2) + (Math.floor(at / width) % 2);
    const light = [0.5, 0.9, 0.55][primary] * (bytes[3 * at + primary] / 255) ** 2.2;
    const level = 1 / 16 + light + noise * Math.sqrt(light + 0.01) * random.normal();
    return Math.round(top * Math.min(1, Math.max(0, level)));
  });
  return { source: path.basename(file), layout, frames: [packFrame(layout, mosaic)] };
}

/** Prints each frame that has a fault, and gives how many have. */
async function alarmsIn({ source, layout, frames }: Healthy): Promise<number> {
  const capture = captureOf(await frameOf(Buffer.concat(frames), layout.spec));
  let alarms = 0;
  for (let index = 0; index < frames.length; index++) {
    const faults = (await scanFrame(capture, index, { isGarbled: false })).findings.filter(one => !isCondition(one));
    for (const { id, message } of faults) console.log(`  ${source} frame ${index}: ${id}: ${message}`);
    if (faults.length > 0) alarms++;
  }
  return alarms;
}

export async function reportUnseen(match?: string): Promise<void> {
  const isWanted = (name: string) => new RegExp(match ?? '').test(name);
  const videos: Healthy[] = [];
  for (const name of VIDEOS) videos.push(await videoOf(name));
  const shots: Healthy[] = [];
  for (const [name, pattern] of Object.entries(PHOTOS))
    for (const file of await picturesIn(name, pattern))
      for (const size of SIZES)
        shots.push(
          shotOf(
            file,
            FORMATS[(shots.length + Math.floor(shots.length / SIZES.length)) % FORMATS.length],
            size,
            shots.length,
          ),
        );
  const stills = videos.flatMap(video =>
    evenlySpaced(SCENES_A_VIDEO, video.frames.length - 1).map(at => ({
      ...video,
      frames: video.frames.slice(at, at + 2),
    })),
  );
  console.log(
    `\nFaults on the way from the sensor, in ${stills.length} frames of video and ${shots.length} of photographs\n`,
  );
  await reportPlanted([...stills, ...shots], isWanted, true);
  const rows: string[] = [];
  for (const [name, captures] of Object.entries({ videos, photographs: shots }).filter(([one]) => isWanted(one))) {
    let alarms = 0;
    for (const capture of captures) alarms += await alarmsIn(capture);
    rows.push(`| ${name} | ${captures.flatMap(({ frames }) => frames).length} | ${alarms} |`);
  }
  await reportLookalikes([...stills, ...shots], isWanted, rows);
}
