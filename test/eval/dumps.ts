// Dumps of known layout, made in stages so that a fault can be planted between any two:
//   planDump(seed) -> samplesOfPlan(scene, plan) -> bytesOf(plan, frames)

import { packFrame } from '../../src/decode/pack';
import { BAYER_ORDERS, type Cfa } from '../../src/formats/cfa';
import { formatFor } from '../../src/formats/match';
import type { PackingName } from '../../src/formats/packings';
import type { Layout } from '../../src/layout/layout';
import { resolveLayout } from '../../src/layout/resolve';
import { alignUp } from '../../src/numbers';
import type { LayoutSpec } from '../../src/layout/spec';
import { times } from '../../src/lists';
import { type Camera, randomCamera, samplesOf } from './camera';
import { type Part, partAt } from './cases/case';
import { encodePispRow } from './pisp-encoder';
import { type Random, seeded } from './random';
import { corpus, corpusScene, photoScene, type Scene } from './scenes';

export * from './camera';
export * from './random';
export * from './scenes';

export interface Plan {
  seed: number;
  family?: Family;
  /** The dump's true layout. */
  layout: Layout;
  frames: number;
  /** Random bytes in the row padding, rather than zeros. */
  junk?: boolean;
  /** The bits below a shifted sample repeat its top bits, as on Jetson Xavier. */
  repeatedLowBits?: boolean;
  /** As `v4l2-ctl --stream-to-hdr` writes. */
  streamHeaders?: boolean;
}

export interface Dump extends Plan {
  scene: string;
  bytes: Uint8Array;
}

type Kind = Omit<LayoutSpec, 'width' | 'height'>;

function rawKind(random: Random, packing: PackingName, depths: number[], cfa: Cfa = random.pick(BAYER_ORDERS)): Kind {
  const depth = random.pick(depths);
  return { format: formatFor(packing, depth, cfa).format.fourcc, packing, depth };
}

const KINDS = {
  u8: (random: Random) => rawKind(random, 'u8', [8]),
  le16: (random: Random) => rawKind(random, 'le16', [10, 10, 12, 12, 14, 16]),
  be16: (random: Random) => rawKind(random, 'be16', [10, 12, 14, 16]),
  shifted(random: Random) {
    const [depth, shift] = random.pick([
      [10, 6],
      [10, 6],
      [12, 4],
      [12, 4],
      [14, 2],
      [10, 4],
      [12, 2],
      [10, 5],
    ]);
    return { ...rawKind(random, 'le16', [depth]), shift };
  },
  mipi: (random: Random) => rawKind(random, 'mipi', [10, 12, 14]),
  'lsb-stream': (random: Random) => rawKind(random, 'lsb-stream', [10, 12, 14]),
  ipu3: (random: Random) => rawKind(random, 'ipu3', [10]),
  pisp1: (random: Random) => rawKind(random, 'pisp1', [16]),
  grey(random: Random) {
    const packing = random.pick(['u8', 'le16', 'mipi'] as const);
    return rawKind(random, packing, packing === 'u8' ? [8] : [10, 12], 'mono');
  },
  'packed-yuv': (random: Random) => ({ format: random.pick(['YUYV', 'YUYV', 'UYVY', 'UYVY', 'YVYU']) }),
  'planar-yuv': (random: Random) => ({
    format: random.pick(['NV12', 'NV12', 'NV21', 'YU12', 'YU12', 'NV16', '422P', 'P010']),
  }),
  rgb: (random: Random) => ({ format: random.pick(['RGB3', 'RGB3', 'BGR3', 'XR24', 'AB24', 'BA24', 'RGBP']) }),
} satisfies Record<string, (random: Random) => Kind>;

export type Family = keyof typeof KINDS;
export const FAMILIES = Object.keys(KINDS) as Family[];

function randomSize(random: Random, maxWidth: number): { width: number; height: number } {
  const wide = maxWidth > 1100 && random.chance(0.15);
  const step = random.pick([2, 4, 4, 8, 16]);
  const width = alignUp(wide ? random.scaled(1100, maxWidth) : random.scaled(160, Math.min(1100, maxWidth)), step);
  const aspect = random.chance(0.1) ? random.between(1, 1.4) : random.between(0.5, 0.85);
  return { width, height: alignUp(width * aspect, random.pick([2, 2, 4, 8])) };
}

/** Consecutive seeds take the format families in turn. */
export function planDump(seed: number, { family = FAMILIES[seed % FAMILIES.length], maxWidth = 3000 } = {}): Plan {
  const random = seeded(seed);
  const kind: Kind = KINDS[family](random);
  const tight = resolveLayout({ ...kind, ...randomSize(random, maxWidth) });
  const alignment = family === 'ipu3' ? 64 : random.pick([1, 1, 1, 16, 32, 32, 64, 64, 128, 256]);
  const offset = random.chance(0.2) ? random.pick([16, 32, 64, 100, 128, 512, 1024, 4096, random.whole(8, 600)]) : 0;
  const stride = alignUp(tight.spec.stride, alignment);
  return {
    seed,
    family,
    layout: resolveLayout({ ...tight.spec, stride, offset, frameSize: undefined }),
    frames: tight.width < 1100 && random.chance(0.25) ? random.whole(2, 5) : 1,
    junk: random.chance(0.35),
    repeatedLowBits: (kind.shift ?? 0) + (kind.depth ?? 0) === 16 && random.chance(0.4),
    streamHeaders: offset === 0 && random.chance(0.06),
  };
}

/** For each frame, a grid for each component. The view drifts a little from frame to frame. */
export function samplesOfPlan(
  scene: Scene,
  { seed, layout, frames }: Plan,
  settings: Partial<Camera> = {},
): Uint16Array[][] {
  const random = seeded(seed + 0x10000000);
  const camera = { ...randomCamera(random, scene, layout.width, layout.height), ...settings };
  if (layout.raw?.packing === 'pisp1') camera.black = 1 / 16;
  const drift = random.pick([0, 0, 1, 3]) / camera.zoom;
  return times(frames, frame => samplesOf(scene, layout, { ...camera, left: camera.left + frame * drift }, random));
}

function frameBytes(plan: Plan, grids: Uint16Array[], random: Random): Uint8Array {
  const layout = resolveLayout({ ...plan.layout.spec, offset: 0 });
  const { width, height, spec } = layout;
  const { shift = 0, depth = 8 } = spec;
  const bytes = new Uint8Array(spec.frameSize);
  if (spec.packing === 'pisp1') {
    for (let y = 0; y < height; y++)
      encodePispRow(grids[0].subarray(y * width, (y + 1) * width), bytes.subarray(y * spec.stride));
  } else if (plan.repeatedLowBits && shift > 0) {
    const words = grids[0].map(sample => (sample << shift) | (sample >> (depth - shift)));
    bytes.set(packFrame(resolveLayout({ ...spec, depth: 16, shift: 0 }), words));
  } else bytes.set(packFrame(layout, ...grids));
  for (const { start, stride, rowBytes, rows } of plan.junk ? layout.planes : []) {
    for (let y = 0; y < rows; y++) bytes.set(random.bytes(stride - rowBytes), start + y * stride + rowBytes);
  }
  return bytes;
}

/** Either random bytes, or a few fields and then zeros. */
function fileHeader({ layout }: Plan, random: Random): Uint8Array {
  const { offset, width, height, stride } = layout.spec;
  if (random.chance(0.5)) return random.bytes(offset);
  const header = new Uint8Array(offset);
  header.set(new Uint8Array(Uint32Array.of(0x504d5544, width, height, stride).buffer).subarray(0, offset));
  return header;
}

export function bytesOf(plan: Plan, frames: Uint16Array[][]): Uint8Array {
  const random = seeded(plan.seed + 0x20000000);
  const streamHeader = Buffer.from('rdhV....');
  streamHeader.writeUInt32BE(plan.layout.spec.frameSize, 4);
  const parts = frames.flatMap(grids => [
    ...(plan.streamHeaders ? [streamHeader] : []),
    frameBytes(plan, grids, random),
  ]);
  return new Uint8Array(Buffer.concat([fileHeader(plan, random), ...parts]));
}

export function makeDump(scene: Scene, plan: Plan, settings?: Partial<Camera>): Dump {
  return { ...plan, scene: scene.name, bytes: bytesOf(plan, samplesOfPlan(scene, plan, settings)) };
}

/** A dump of just this layout. */
export function dumpOf(scene: Scene, spec: LayoutSpec, details: Partial<Plan> = {}, settings?: Partial<Camera>): Dump {
  return makeDump(scene, { seed: 1, layout: resolveLayout(spec), frames: 1, ...details }, settings);
}

export type { Part };

/** Every third photograph and sensor capture is held out. Needs the reference data. */
export async function scenesOf(part: Part): Promise<Scene[]> {
  const belongs = (_: unknown, index: number) => partAt(index) === part;
  const captures = corpus().filter(({ kind, cfaCertain }) => kind === 'sensor' && cfaCertain);
  const photos = times(24, index => index + 1).filter(belongs);
  return [...photos.map(photoScene), ...(await Promise.all(captures.filter(belongs).map(corpusScene)))];
}

/** The two parts share no scene and no seed. */
export function* plansOf(part: Part, scenes: Scene[], count: number): Generator<{ scene: Scene; plan: Plan }> {
  for (let index = 0; index < count; index++) {
    const seed = index + (part === 'held-out' ? 120_000 : 0);
    yield { scene: seeded(seed + 0x30000000).pick(scenes), plan: planDump(seed) };
  }
}
