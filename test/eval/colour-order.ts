// How often the scene tells red from blue. The exchanged layout gets 1 minus the chance, so each true one stands for both.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { colourOrder } from '../../src/analysis/infer/colour-order';
import { printTable } from '../../src/cli/terminal';
import { BAYER_ORDERS } from '../../src/formats/cfa';
import type { LayoutSpec } from '../../src/layout/spec';
import { dataPath } from '../support/data';
import { frameOf } from '../support/frames';
import { casesOf, type Part } from './cases';
import { partAt } from './cases/case';
import { seeded } from './random';

interface Scene {
  group: string;
  source: string;
  spec: LayoutSpec;
  bytes: Uint8Array;
}

/** How much of the red, green and blue light each filter of a typical sensor passes. */
const FILTERS = { R: [0.62, 0.33, 0.05], G: [0.13, 0.7, 0.17], B: [0.03, 0.3, 0.67] };
const BANDS = [0.5, 0.7, 0.9, 1];

function convertedByFfmpeg(photo: string, format: string): Buffer {
  const output = ['-f', 'rawvideo', '-pix_fmt', format, '-'];
  return execFileSync('ffmpeg', ['-v', 'error', '-i', photo, ...output], { maxBuffer: 2 ** 26 });
}

/** In 12 bits, with a black level, noise, and the gains of a light from warm to cold. */
function throughSensor(rgb: Buffer, width: number, cfa: string, seed: number): Uint8Array {
  const random = seeded(seed);
  const warmth = Math.exp(0.25 * random.normal());
  const gains = { R: 0.58 * warmth, G: 1, B: 0.58 / warmth };
  const linear = Float32Array.from({ length: 256 }, (_, code) => (code / 255) ** 2.2);
  const samples = new Uint16Array(rgb.length / 3).map((_, at) => {
    const filter = cfa[2 * (Math.floor(at / width) & 1) + (at & 1)];
    const light = FILTERS[filter].reduce((sum, share, primary) => sum + share * linear[rgb[3 * at + primary]], 0);
    const signal = 3500 * gains[filter] * light;
    return Math.min(4095, 256 + signal + Math.sqrt(4 + 0.3 * signal) * random.normal());
  });
  return new Uint8Array(samples.buffer);
}

async function* scenesOf(part: Part): AsyncGenerator<Scene> {
  for (const [set, group] of [
    ['real', 'Real captures'],
    ['derived', 'Crops and repacks'],
  ] as const) {
    for await (const { spec, redBlueKnown, source, bytes } of casesOf(part, set))
      if (spec && redBlueKnown) yield { group, source, spec, bytes };
  }
  const names = fs.readdirSync(dataPath('photos')).filter(name => name.endsWith('.png'));
  for (const [index, source] of names.sort().entries()) {
    if (partAt(index) !== part) continue;
    const photo = dataPath(`photos/${source}`);
    const png = fs.readFileSync(photo);
    const size = { width: png.readUInt32BE(16), height: png.readUInt32BE(20) };
    const rgb = convertedByFfmpeg(photo, 'rgb24');
    for (const [order, cfa] of BAYER_ORDERS.entries()) {
      const bytes = throughSensor(rgb, size.width, cfa, 4 * index + order);
      yield { group: 'Photographs as mosaics', source, spec: { format: 'RG12', cfa, ...size }, bytes };
    }
    yield {
      group: 'Photographs as YUV',
      source,
      spec: { format: 'NV12', ...size },
      bytes: convertedByFfmpeg(photo, 'nv12'),
    };
    yield { group: 'Photographs as RGB', source, spec: { format: 'RGB3', ...size }, bytes: rgb };
  }
}

export async function reportColourOrder(parts: Part[]): Promise<void> {
  for (const part of parts) {
    const results: { group: string; source: string; chance: number }[] = [];
    for await (const { group, source, spec, bytes } of scenesOf(part))
      results.push({ group, source, chance: await colourOrder(await frameOf(bytes, spec)) });
    const rowOf = (label: string, some: typeof results): string[] => {
      const right = some.filter(({ chance }) => chance > 0.5).length;
      const undecided = some.filter(({ chance }) => chance === 0.5).length;
      return [
        label,
        `${right} of ${some.length}`,
        `${Math.round((100 * right) / (some.length || 1))}%`,
        `${undecided}`,
      ];
    };
    const groups = [...new Set(results.map(({ group }) => group))].map(name =>
      rowOf(
        name,
        results.filter(({ group }) => group === name),
      ),
    );
    const bands = BANDS.slice(1).map((to, band) => {
      const isInBand = ({ chance }): boolean =>
        Math.max(chance, 1 - chance) > BANDS[band] && Math.max(chance, 1 - chance) <= to;
      return rowOf(`Stated at ${BANDS[band]} to ${to}`, results.filter(isInBand));
    });
    console.log();
    printTable([[`Red and blue, ${part} (target 85%)`, 'Right', 'Share', 'Undecided'], ...groups, ...bands]);
    for (const { group, source, chance } of results)
      if (group === 'Real captures' && chance <= 0.5) console.log(`Missed: ${source}, at ${chance.toFixed(2)}`);
  }
}
