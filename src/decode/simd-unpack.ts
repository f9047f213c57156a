import type { BitField, Packing } from '../formats/packing';
import { times } from '../lists';
import type { Workspace } from '../simd/workspace';
import { TERM_BYTES, termsOf } from './simd-terms';

const LANES = 8;
const VECTOR_BYTES = 16;

/** Unpacks at least `count` samples from one pointer to another. It may overrun both by `overrunOf` bytes. */
export type SimdUnpacker = (source: number, count: number, target: number) => void;

/** The bytes that an unpacker may overrun: one period, which is at most 8 groups, and one vector. */
export function overrunOf({ samples, bytes }: Packing): number {
  return LANES * Math.max(bytes, 2 * samples.length) + VECTOR_BYTES;
}

/** The terms of each vector in one period: the fewest whole groups that are also whole vectors. */
function planOf({ samples, bytes }: Packing): Uint8Array[][] {
  const vectors = samples.length / Math.min(LANES, samples.length & -samples.length);
  const fieldsOf = (index: number): BitField[] =>
    samples[index % samples.length].map(field => ({
      ...field,
      byte: field.byte + bytes * Math.floor(index / samples.length),
    }));
  return times(vectors, vector => termsOf(times(LANES, lane => fieldsOf(LANES * vector + lane))));
}

/** Keyed by the packing's JSON, since each request builds new `Packing` objects. */
const plans = new Map<string, Uint8Array[][]>();
const MAX_PLANS = 1000;

/** A frame is read in many small pieces, for which the JSON would cost more than the unpacking. */
const plansInUse = new WeakMap<Packing, Uint8Array[][]>();

function keptPlanOf(packing: Packing): Uint8Array[][] {
  const key = JSON.stringify([packing.bytes, packing.samples]);
  const plan = plans.get(key) ?? planOf(packing);
  if (plans.size === MAX_PLANS) plans.clear();
  plans.set(key, plan);
  plansInUse.set(packing, plan);
  return plan;
}

/** For any uncompressed packing: the kernel's swizzles and masks are worked out from its description. */
export function simdUnpackerFor(packing: Packing, workspace: Workspace): SimdUnpacker {
  const plan = plansInUse.get(packing) ?? keptPlanOf(packing);
  const passes = plan.flatMap((terms, vector) =>
    terms.map((bytes, index) => {
      const term = workspace.allocate(TERM_BYTES);
      workspace.bytes(term, TERM_BYTES).set(bytes);
      return { vector, term, adds: Math.min(1, index) };
    }),
  );
  const periodSamples = LANES * plan.length;
  const periodBytes = (periodSamples / packing.samples.length) * packing.bytes;
  const { unpack } = workspace.kernels;
  if (passes.length === 1) {
    const [{ term }] = passes;
    return (source, count, target) =>
      unpack(source, periodBytes, target, VECTOR_BYTES, Math.ceil(count / LANES), term, 0);
  }
  return (source, count, target) => {
    const periods = Math.ceil(count / periodSamples);
    for (const { vector, term, adds } of passes) {
      unpack(source, periodBytes, target + vector * VECTOR_BYTES, 2 * periodSamples, periods, term, adds);
    }
  };
}
