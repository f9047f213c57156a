import { times, type BitField, type Packing } from '../formats/packing';
import type { Workspace } from '../simd/workspace';

// The SIMD kernel makes 8 samples as a sum of terms, each of which takes one bit field for each sample. Its swizzles,
// masks and multipliers are worked out here from the packing's description.

const LANES = 8;
const VECTOR_BYTES = 16;
const TERM_BYTES = 64;
const NO_BYTE = 0x80;

/** Unpacks at least `count` samples from one pointer to another, and at most MAX_OVERRUN more. */
export type SimdUnpacker = (source: number, count: number, target: number) => void;

/** In samples, and so in bytes at most twice that: the longest period is IPU3's. */
export const MAX_OVERRUN = 200;

type Term = (BitField | undefined)[];

/** Shifts up are multiplications, one for each lane; a shift down is shared by the term. */
function shiftDownOf(term: Term): number {
  return Math.max(0, ...term.map(field => (field ? field.low - field.valueLow : 0)));
}

function firstByteOf(term: Term): number {
  return Math.min(...term.map(field => field?.byte ?? Infinity));
}

function isPossible(term: Term): boolean {
  const [shift, first] = [shiftDownOf(term), firstByteOf(term)];
  return term.every(
    field => !field || (field.byte - first < VECTOR_BYTES && field.valueLow + field.width + shift <= 16),
  );
}

function termsOf(lanes: BitField[][]): Term[] {
  const terms: Term[] = [];
  lanes.forEach((fields, lane) => {
    for (const field of fields.toSorted((a, b) => a.valueLow - b.valueLow)) {
      const home = terms.find(term => !term[lane] && isPossible(term.with(lane, field)));
      if (home) home[lane] = field;
      else terms.push(times(LANES, index => (index === lane ? field : undefined)));
    }
  });
  return terms;
}

/** The kernel takes terms in pairs. One of all zeros adds nothing. */
function encoded(terms: Term[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * Math.ceil(terms.length / 2) * TERM_BYTES));
  terms.forEach((term, index) => {
    const [at, shift, first] = [index * TERM_BYTES, shiftDownOf(term), firstByteOf(term)];
    term.forEach((field, lane) => {
      if (!field) return;
      view.setUint16(at + 2 * lane, (field.byte - first) | (NO_BYTE << 8), true);
      view.setUint16(at + 16 + 2 * lane, ((1 << field.width) - 1) << field.low, true);
      view.setUint16(at + 32 + 2 * lane, 1 << (field.valueLow + shift - field.low), true);
    });
    view.setUint32(at + 48, shift, true);
    view.setUint32(at + 52, first, true);
  });
  return new Uint8Array(view.buffer);
}

/** The terms of each vector in one period: the fewest whole groups that are also whole vectors. */
function planOf({ samples, bytes }: Packing): Uint8Array[] {
  const vectors = samples.length / Math.min(LANES, samples.length & -samples.length);
  const fieldsOf = (index: number): BitField[] =>
    samples[index % samples.length].map(field => ({
      ...field,
      byte: field.byte + bytes * Math.floor(index / samples.length),
    }));
  return times(vectors, vector => encoded(termsOf(times(LANES, lane => fieldsOf(LANES * vector + lane)))));
}

/** By description, since each request resolves its layout afresh. There are a few hundred packings at most. */
const plans = new Map<string, Uint8Array[]>();

/** For any uncompressed packing. */
export function simdUnpackerFor(packing: Packing, workspace: Workspace): SimdUnpacker {
  const key = JSON.stringify([packing.bytes, packing.samples]);
  const plan = plans.get(key) ?? planOf(packing);
  plans.set(key, plan);
  const passes = plan.flatMap((terms, vector) => {
    const at = workspace.allocate(terms.length);
    workspace.bytes(at, terms.length).set(terms);
    return times(terms.length / TERM_BYTES / 2, pair => ({
      vector,
      terms: at + 2 * pair * TERM_BYTES,
      adds: Math.min(1, pair),
    }));
  });
  const periodSamples = LANES * plan.length;
  const periodBytes = (periodSamples / packing.samples.length) * packing.bytes;
  const { unpack } = workspace.kernels;
  return (source, count, target) => {
    const periods = Math.ceil(count / periodSamples);
    for (const { vector, terms, adds } of passes) {
      unpack(source, periodBytes, target + vector * VECTOR_BYTES, 2 * periodSamples, periods, terms, adds);
    }
  };
}
