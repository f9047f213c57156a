import { decode } from 'fast-png';
import fs from 'node:fs';
import { memorySource } from '../../src/decode/byte-source';
import { openFrame } from '../../src/decode/frame';
import { pickSamples } from '../../src/decode/pick';
import { channelAt } from '../../src/formats/cfa';
import { resolveLayout } from '../../src/layout/resolve';
import type { LayoutSpec } from '../../src/layout/spec';
import { times } from '../../src/lists';
import { dataPath } from '../support/data';
import { seeded } from './random';

/** Linear light from 0 to 1, as red, green and blue for each pixel. */
export interface Scene {
  name: string;
  width: number;
  height: number;
  rgb: Float32Array;
}

export interface CorpusEntry {
  file: string;
  layout: LayoutSpec;
  kind: 'sensor' | 'synthetic';
  /** False for the dark frame. */
  cfaCertain?: boolean;
}

export function corpus(): CorpusEntry[] {
  return JSON.parse(fs.readFileSync(dataPath('corpus/manifest.json'), 'utf8'));
}

export function corpusBytes({ file }: CorpusEntry): Uint8Array {
  return new Uint8Array(fs.readFileSync(dataPath(`corpus/${file}`)));
}

const LINEAR = times(256, code => (code <= 10 ? code / 255 / 12.92 : ((code / 255 + 0.055) / 1.055) ** 2.4));

/** One of the 24 photographs of the Kodak Lossless True Color Image Suite (Eastman Kodak), from 1. */
export function photoScene(number: number): Scene {
  const name = `kodim${String(number).padStart(2, '0')}`;
  const { width, height, data, channels } = decode(fs.readFileSync(dataPath(`photos/${name}.png`)));
  const rgb = new Float32Array(3 * width * height).map(
    (_, at) => LINEAR[data[Math.floor(at / 3) * channels + (at % 3)]],
  );
  return { name, width, height, rgb };
}

/** A Bayer capture at half size, one pixel for each cell, with its levels stretched and its cast taken out. */
export async function corpusScene(entry: CorpusEntry): Promise<Scene> {
  const layout = resolveLayout(entry.layout);
  const frame = await openFrame(memorySource(corpusBytes(entry)), layout);
  // Some captures have blank or junk borders.
  const [width, height] = [(layout.width >> 1) - 8, (layout.height >> 1) - 2];
  const [columns, rows] = [times(2 * width, x => x), times(2 * height, y => y + 2)];
  const samples = await pickSamples(frame, layout.components[0], columns, rows);
  const sorted = samples.filter((_, at) => at % 37 === 0).sort();
  const black = 0.9 * sorted[sorted.length >> 9];
  const rgb = new Float32Array(3 * width * height);
  const sums = [0, 0, 0];
  for (let y = 0; y < 2 * height; y++) {
    for (let x = 0; x < 2 * width; x++) {
      const colour = 'RGB'.indexOf(channelAt(layout.bayer ?? 'RGGB', x, y)[0]);
      const light = Math.max(0, samples[2 * y * width + x] - black) / (colour === 1 ? 2 : 1);
      rgb[3 * ((y >> 1) * width + (x >> 1)) + colour] += light;
      sums[colour] += light;
    }
  }
  return {
    name: entry.file,
    width,
    height,
    rgb: rgb.map((v, at) => Math.min(1, (0.18 * v * width * height) / sums[at % 3])),
  };
}

/** Shaded, textured discs of all sizes laid over each other, which has the statistics of a photograph. Needs no data. */
export function proceduralScene(seed: number, width = 480, height = 360): Scene {
  const random = seeded(seed);
  const rgb = new Float32Array(3 * width * height).fill(0.2);
  for (let disc = 0; disc < 500; disc++) {
    const radius = (0.6 * width) / (1 + disc) ** 0.62;
    const [centreX, centreY] = [random.between(0, width), random.between(0, height)];
    const level = random.scaled(0.04, 0.6);
    const colour = times(3, () => level * random.between(0.75, 1.25));
    const [slopeX, slopeY, grain] = [random.between(-0.2, 0.2), random.between(-0.2, 0.2), random.between(0, 0.04)];
    for (let y = Math.max(0, Math.ceil(centreY - radius)); y < Math.min(height, centreY + radius); y++) {
      for (let x = Math.max(0, Math.ceil(centreX - radius)); x < Math.min(width, centreX + radius); x++) {
        const [across, down] = [x - centreX, y - centreY];
        const cover = Math.min(1, (radius - Math.sqrt(across * across + down * down)) / 1.5);
        if (cover <= 0) continue;
        const shade = 1 + (slopeX * across + slopeY * down) / radius + grain * random.normal();
        for (let c = 0, at = 3 * (y * width + x); c < 3; c++, at++) rgb[at] += cover * (colour[c] * shade - rgb[at]);
      }
    }
  }
  return { name: `procedural ${seed}`, width, height, rgb };
}

function paintedScene(name: string, width: number, height: number, paint: (x: number, y: number) => number[]): Scene {
  const rgb = new Float32Array(3 * width * height);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) rgb.set(paint(x / width, y / height), 3 * (y * width + x));
  return { name, width, height, rgb };
}

export const PATTERNS = ['bars', 'ramp', 'flat', 'dark', 'patches'] as const;

/** What sensors' pattern generators and calibration benches show. */
export function patternScene(pattern: (typeof PATTERNS)[number], width: number, height: number): Scene {
  const random = seeded(width);
  const patches = times(24, () => times(3, () => random.between(0.05, 0.8)));
  const painters = {
    bars: (x: number) => [2, 4, 1].map(bit => (Math.floor(8 * x) & bit ? 0 : 1)),
    ramp: (x: number) => [x, x, x],
    flat: (x: number, y: number) => times(3, () => 0.5 - 0.3 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)),
    dark: () => [0, 0, 0],
    patches: (x: number, y: number) =>
      (6 * x) % 1 < 0.15 || (4 * y) % 1 < 0.15
        ? [0.03, 0.03, 0.03]
        : patches[6 * Math.floor(4 * y) + Math.floor(6 * x)],
  };
  return paintedScene(pattern, width, height, painters[pattern]);
}
