import type { BitField } from '../formats/packing';

// The SIMD kernel makes 8 samples as a sum of terms. For each sample, a term swizzles up to two bytes into a 16-bit
// word and gives ((word & kept) | (word & moved) * multiplier) >> shift, with one shift for all. Most packings need one.

const VECTOR_BYTES = 16;
const NO_BYTE = 0x80;
/** The kernel has a loop for each. */
const SHIFTS = [0, 2, 4, 6, 8];

export const TERM_BYTES = 80;

/** The fields that go in the low and the high half of a word. */
type Halves = [low: BitField | undefined, high: BitField | undefined];

interface Term {
  shift: number;
  firstByte: number;
  lanes: Halves[];
}

/** How far up a field has to move from its half of the word, before the shift down. */
function lift(field: BitField, half: number, shift: number): number {
  return field.valueLow + shift - field.low - 8 * half;
}

function fits(halves: Halves, shift: number): boolean {
  const lifts = halves.flatMap((field, half) =>
    field ? [field.valueLow + field.width + shift <= 16 ? lift(field, half, shift) : -1] : [],
  );
  return lifts.every(bits => bits >= 0) && new Set(lifts.filter(bits => bits > 0)).size <= 1;
}

/** Two fields if they can share a word, or else one, or none. */
function bestHalves(fields: BitField[], shift: number): Halves {
  const pairs = fields.flatMap(low => fields.filter(high => high !== low).map((high): Halves => [low, high]));
  const singles = fields.map((low): Halves => [low, undefined]);
  return [...pairs, ...singles].find(halves => fits(halves, shift)) ?? [undefined, undefined];
}

function fieldCount({ lanes }: Term): number {
  return lanes.flat().filter(Boolean).length;
}

/** The term that takes the most of the fields that are left. */
function nextTerm(left: BitField[][]): Term {
  const firstByte = Math.min(...left.flat().map(field => field.byte));
  const inReach = left.map(fields => fields.filter(field => field.byte - firstByte < VECTOR_BYTES));
  const terms = SHIFTS.map(shift => ({ shift, firstByte, lanes: inReach.map(fields => bestHalves(fields, shift)) }));
  return terms.reduce((best, term) => (fieldCount(term) > fieldCount(best) ? term : best));
}

/** As the kernel reads it: the swizzle, the two masks, the multipliers, the shift and the offset of the load. */
function encoded({ shift, firstByte, lanes }: Term): Uint8Array {
  const bytes = new Uint8Array(TERM_BYTES).fill(NO_BYTE, 0, VECTOR_BYTES);
  const words = new Uint16Array(bytes.buffer);
  lanes.forEach((halves, lane) => {
    halves.forEach((field, half) => {
      if (!field) return;
      const bits = lift(field, half, shift);
      bytes[2 * lane + half] = field.byte - firstByte;
      words[(bits === 0 ? 8 : 16) + lane] |= ((1 << field.width) - 1) << (field.low + 8 * half);
      if (bits > 0) words[24 + lane] = 1 << bits;
    });
  });
  words.set([shift, firstByte], 32);
  return bytes;
}

/** The terms of one vector, given the fields of its 8 samples. */
export function termsOf(samples: BitField[][]): Uint8Array[] {
  const terms: Uint8Array[] = [];
  for (let left = samples; left.some(fields => fields.length > 0);) {
    const term = nextTerm(left);
    if (fieldCount(term) === 0) throw new Error('This packing has a bit field that the SIMD kernel cannot place.');
    terms.push(encoded(term));
    left = left.map((fields, lane) => fields.filter(field => !term.lanes[lane].includes(field)));
  }
  return terms;
}
