import { findDataFaults } from '../../../../src/analysis/faults';
import type { Finding, FindingId } from '../../../../src/analysis/finding';
import { memorySource } from '../../../../src/decode/byte-source';
import { openFrame } from '../../../../src/decode/frame';
import { packFrame } from '../../../../src/decode/pack';
import { resolveLayout } from '../../../../src/layout/resolve';
import type { LayoutSpec } from '../../../../src/layout/spec';
import { proceduralScene, samplesOf, seeded, type Camera } from '../../../eval/dumps';

export const SIZE = { width: 320, height: 240 };
const SCENE = proceduralScene(3);
const CAMERA: Camera = {
  exposure: 0.85,
  cast: [0.6, 1, 0.5],
  black: 1 / 16,
  shotNoise: 0.01,
  readNoise: 0.001,
  zoom: 1,
  left: 0,
  top: 0,
};

/** A grid for each component, from a healthy camera. */
export function exposed(spec: LayoutSpec, settings: Partial<Camera> = {}, seed = 1): Uint16Array[] {
  const zoom = Math.max(1.5, spec.width / (SCENE.width - 1), spec.height / (SCENE.height - 1));
  return samplesOf(SCENE, resolveLayout(spec), { ...CAMERA, zoom, ...settings }, seeded(seed));
}

export function packed(spec: LayoutSpec, grids = exposed(spec)): Uint8Array {
  return packFrame(resolveLayout(spec), ...grids);
}

export function drawn({ width, height }: LayoutSpec, paint: (x: number, y: number) => number): Uint16Array[] {
  return [new Uint16Array(width * height).map((_, at) => paint(at % width, Math.floor(at / width)))];
}

export async function faultsOf(bytes: Uint8Array, spec: LayoutSpec, index = 0): Promise<Finding[]> {
  return findDataFaults(await openFrame(memorySource(bytes), resolveLayout(spec), index));
}

export function idsOf(findings: Finding[]): FindingId[] {
  return findings.map(({ id }) => id);
}

export function resolved(spec: LayoutSpec): LayoutSpec {
  return resolveLayout(spec).spec;
}

export function specOf(format: string): LayoutSpec {
  return resolved({ format, ...SIZE });
}

/** A frame that loses `count` bytes at `at`. The start of the next, which is the same, fills its end. */
export function without(bytes: Uint8Array, at: number, count: number): Buffer {
  return Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + count), bytes.subarray(0, count)]);
}
