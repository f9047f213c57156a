// Faults planted in generated dumps, each with the finding that it must get.

import type { Finding, FindingId } from '../../src/analysis/finding';
import { orRefusal, Refusal } from '../../src/errors';
import { orderAfter } from '../../src/formats/cfa';
import { formatFor } from '../../src/formats/match';
import type { PackingName } from '../../src/formats/packings';
import { resolveLayout } from '../../src/layout/resolve';
import { alignUp } from '../../src/numbers';
import type { LayoutSpec } from '../../src/layout/spec';
import { bytesOf, type Plan, samplesOfPlan } from './dumps';
import type { Random } from './random';
import type { Scene } from './scenes';

export interface Planted {
  bytes: Uint8Array;
  /** The layout that the file is opened with. */
  stated: LayoutSpec;
  /** The layout that the fix must give, if the fault has a fix. */
  truth?: LayoutSpec;
}

interface Fault {
  id: FindingId;
  /** Returns undefined if the fault cannot happen to such a dump. */
  plant(plan: Plan, frames: () => Uint16Array[][], random: Random): Planted | undefined;
}

const inWords = ({ layout }: Plan) => layout.raw?.packing === 'le16' || layout.raw?.packing === 'be16';
const isPlainRaw = ({ layout }: Plan) => layout.raw !== undefined && layout.raw.packing !== 'pisp1';

function misread(plan: Plan, frames: () => Uint16Array[][], changes: Partial<LayoutSpec>): Planted | undefined {
  const stated = orRefusal(() => resolveLayout({ ...plan.layout.spec, frameSize: undefined, ...changes }));
  if (stated instanceof Refusal) return undefined;
  return { bytes: bytesOf(plan, frames()), stated: stated.spec, truth: plan.layout.spec };
}

function withSamples(plan: Plan, frames: Uint16Array[][], change: (samples: Uint16Array) => void): Planted {
  change(frames[0][0]);
  return { bytes: bytesOf(plan, frames), stated: plan.layout.spec };
}

function storageFields({ layout }: Plan, packing: PackingName, depth: number): Partial<LayoutSpec> {
  return { format: formatFor(packing, depth, layout.raw?.cfa ?? 'mono').format.fourcc, packing, depth, shift: 0 };
}

function withStride(plan: Plan, stride: number): Plan {
  return { ...plan, layout: resolveLayout({ ...plan.layout.spec, stride, frameSize: undefined }) };
}

/** A row of register values with the tags that SMIA sensors send, then filler; or a row of random bytes. */
export function embeddedRow(random: Random, length: number, kind = random.pick(['tagged', 'tagged', 'random'])) {
  if (kind === 'random') return random.bytes(length);
  const row = new Uint8Array(length).fill(random.pick([0x07, 0x00, 0x55]));
  const registers = random.bytes(Math.min(random.whole(20, 120), length >> 2));
  row.set([0x0a, 0xaa, 0x00, 0xa5, 0x00, ...Array.from(registers).flatMap(value => [0x5a, value])]);
  return row;
}

function plantEmbeddedRows(added: boolean): Fault['plant'] {
  return (plan, frames, random) => {
    if (!isPlainRaw(plan)) return undefined;
    const { spec, bayer, planes } = plan.layout;
    const rows = random.pick([1, 1, 2, 2, 3, 4]);
    const picture = bytesOf({ ...plan, frames: 1, streamHeaders: false }, frames().slice(0, 1));
    const bytes = new Uint8Array(picture.length + (added ? rows * spec.stride : 0));
    bytes.set(picture, bytes.length - picture.length);
    for (let y = 0; y < rows; y++) bytes.set(embeddedRow(random, planes[0].rowBytes), spec.offset + y * spec.stride);
    if (!added) return { bytes, stated: spec, truth: { ...spec, skipRows: rows } };
    const taller = { ...spec, height: spec.height + rows, frameSize: undefined };
    const truth = { ...taller, skipRows: rows, cfa: bayer ? orderAfter(bayer, 0, rows) : spec.cfa };
    return { bytes, stated: random.pick([spec, taller]), truth };
  };
}

export const FAULTS: Record<string, Fault> = {
  'padding not stated': {
    id: 'wrong-stride',
    plant(plan, frames, random) {
      const tight = plan.layout.planes[0].rowBytes;
      const padded = withStride(plan, alignUp(tight + 1, random.pick([8, 16, 32, 64, 256])));
      return misread(padded, frames, { stride: tight });
    },
  },
  'width and stride both wrong': {
    id: 'wrong-stride',
    plant(plan, frames, random) {
      const width = plan.layout.width + random.pick([-1, 1]) * 4 * random.whole(1, 20);
      const planted = misread(plan, frames, { width, stride: undefined });
      return planted?.stated.stride === plan.layout.spec.stride ? undefined : planted;
    },
  },
  'another packing, same width': {
    id: 'wrong-packing',
    plant(plan, frames, random) {
      const { raw, spec } = plan.layout;
      if (!raw) return undefined;
      const depth = [10, 12, 14].includes(raw.depth) ? raw.depth : 10;
      const others = (['mipi', 'lsb-stream', 'le16'] as const).filter(
        other => other !== (inWords(plan) ? 'le16' : raw.packing),
      );
      const changes = storageFields(plan, random.pick(others), depth);
      return (
        misread(plan, frames, { ...changes, stride: spec.stride }) ??
        misread(plan, frames, { ...changes, stride: undefined })
      );
    },
  },
  'bytes taken for 8-bit pixels': {
    id: 'wrong-packing',
    plant: (plan, frames) =>
      plan.layout.raw && plan.layout.raw.packing !== 'u8'
        ? misread(plan, frames, { ...storageFields(plan, 'u8', 8), width: plan.layout.spec.stride })
        : undefined,
  },
  'another shift': {
    id: 'wrong-shift',
    plant(plan, frames) {
      const { shift = 0, depth = 16 } = plan.layout.spec;
      return inWords(plan) && depth < 16 ? misread(plan, frames, { shift: shift ? 0 : 16 - depth }) : undefined;
    },
  },
  'the other byte order': {
    id: 'wrong-byte-order',
    plant: (plan, frames) =>
      inWords(plan)
        ? misread(plan, frames, { packing: plan.layout.spec.packing === 'le16' ? 'be16' : 'le16' })
        : undefined,
  },
  'stride and shift together': {
    id: 'wrong-shift',
    plant(plan, frames) {
      const tight = plan.layout.planes[0].rowBytes;
      if (!plan.layout.spec.shift) return undefined;
      return misread(withStride(plan, alignUp(tight + 1, 64)), frames, { stride: tight, shift: 0 });
    },
  },
  'greens crossed': {
    id: 'wrong-cfa',
    plant: (plan, frames) => plan.layout.bayer && misread(plan, frames, { cfa: orderAfter(plan.layout.bayer, 1, 0) }),
  },
  'file cut short': {
    id: 'truncated',
    plant(plan, frames, random) {
      const { spec } = plan.layout;
      const length = spec.offset + Math.floor(spec.frameSize * random.between(0.2, 0.98));
      return { bytes: bytesOf(plan, frames()).subarray(0, length), stated: spec };
    },
  },
  'bytes appended': {
    id: 'trailing-bytes',
    plant(plan, frames, random) {
      if (plan.streamHeaders) return undefined;
      const tail = random.bytes(random.whole(1, 5000));
      return { bytes: Buffer.concat([bytesOf(plan, frames()), tail]), stated: plan.layout.spec };
    },
  },
  'flags above the sample': {
    id: 'high-bits-set',
    plant(plan, frames, random) {
      const { spec, width, height } = plan.layout;
      if (spec.packing !== 'le16' || (spec.depth ?? 16) + (spec.shift ?? 0) > 14) return undefined;
      const bytes = bytesOf({ ...plan, streamHeaders: false }, frames());
      const share = random.pick([0.001, 0.05, 1]);
      for (let at = 0; at < width * height; at++) {
        const top = spec.offset + Math.floor(at / width) * spec.stride + 2 * (at % width) + 1;
        if (random.chance(share)) bytes[top] |= random.whole(1, 3) << 6;
      }
      return { bytes, stated: spec };
    },
  },
  'one bit stuck': {
    id: 'stuck-bit',
    plant(plan, frames, random) {
      if (!isPlainRaw(plan)) return undefined;
      const mask = 1 << random.whole(1, (plan.layout.spec.depth ?? 8) - 2);
      const high = random.chance(0.5);
      return withSamples(plan, frames(), samples =>
        samples.set(samples.map(value => (high ? value | mask : value & ~mask))),
      );
    },
  },
  'transfer stopped': {
    id: 'blank-rows',
    plant(plan, frames, random) {
      const { spec } = plan.layout;
      const stop = spec.offset + Math.floor(spec.frameSize * random.between(0.2, 0.97));
      return { bytes: bytesOf({ ...plan, streamHeaders: false }, frames()).fill(0, stop), stated: spec };
    },
  },
  'data in place of the first rows': { id: 'embedded-rows', plant: plantEmbeddedRows(false) },
  'data above the first row': { id: 'embedded-rows', plant: plantEmbeddedRows(true) },
  'frame written twice': {
    id: 'repeated-frame',
    plant(plan, frames) {
      const [first] = frames();
      return { bytes: bytesOf(plan, [first, first]), stated: plan.layout.spec };
    },
  },
  'brightest twentieth saturated': {
    id: 'clipped',
    plant(plan, frames) {
      if (!isPlainRaw(plan)) return undefined;
      return withSamples(plan, frames(), samples => {
        const gain =
          2 ** (plan.layout.spec.depth ?? 8) / Math.max(1, samples.toSorted()[Math.floor(0.95 * samples.length)]);
        samples.set(samples.map(value => Math.min(2 ** (plan.layout.spec.depth ?? 8) - 1, value * gain)));
      });
    },
  },
  '20 hot or dead pixels': {
    id: 'defect-pixels',
    plant(plan, frames, random) {
      if (!isPlainRaw(plan)) return undefined;
      const levels = [0, 2 ** (plan.layout.spec.depth ?? 8) - 1];
      return withSamples(plan, frames(), samples => {
        for (let count = 0; count < 20; count++) samples[random.whole(0, samples.length - 1)] = random.pick(levels);
      });
    },
  },
};

export function plant(name: string, scene: Scene, plan: Plan, random: Random): Planted | undefined {
  return FAULTS[name].plant(plan, () => samplesOfPlan(scene, plan), random);
}

/** Whether a fix gives the true samples in their true places. Bytes cannot tell red from blue in a `wrong-cfa`. */
export function isTrueFix({ id, fix }: Finding, truth: LayoutSpec): boolean {
  if (!fix) return false;
  const [found, real] = [resolveLayout(fix), resolveLayout(truth)];
  const fields = ['width', 'height', 'stride', 'offset', 'packing', 'depth', 'shift', 'skipRows'] as const;
  const orders = real.bayer && id === 'wrong-cfa' ? [real.bayer, orderAfter(real.bayer, 1, 1)] : [real.bayer];
  return fields.every(field => found.spec[field] === real.spec[field]) && orders.includes(found.bayer);
}
