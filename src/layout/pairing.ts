import { depthOf, type Component, type Layout } from './layout';

/** A component that two layouts have in common, with the shifts that align them at the top bit. */
export interface ComponentPair {
  a: Component;
  b: Component;
  shiftA: number;
  shiftB: number;
  depth: number;
}

export interface Pairing {
  /** Empty where the layouts have no samples in common. */
  pairs: ComponentPair[];
  /** The top-left overlap. */
  width: number;
  height: number;
  /** What was done to make them comparable. */
  notes: string[];
}

const MODEL_NAMES = { raw: 'Bayer or grey', yuv: 'YUV', rgb: 'RGB' };

export function pairUp(a: Layout, b: Layout): Pairing {
  const width = Math.min(a.width, b.width);
  const height = Math.min(a.height, b.height);
  if (a.format.model !== b.format.model) {
    const kinds = `A is ${MODEL_NAMES[a.format.model]} and B is ${MODEL_NAMES[b.format.model]}`;
    return { pairs: [], width, height, notes: [`${kinds}: they have no samples in common.`] };
  }
  const pairs = a.components.flatMap(ofA =>
    b.components
      .filter(ofB => ofB.name === ofA.name)
      .map(ofB => {
        const depth = Math.max(ofA.depth, ofB.depth);
        return { a: ofA, b: ofB, shiftA: depth - ofA.depth, shiftB: depth - ofB.depth, depth };
      }),
  );
  const notes = [
    (a.width !== b.width || a.height !== b.height) &&
      `The sizes differ (${a.width}x${a.height} and ${b.width}x${b.height}), so their top-left ${width}x${height} overlap is compared.`,
    pairs.some(({ shiftA, shiftB }) => shiftA !== shiftB) &&
      `The depths differ (${depthOf(a)} and ${depthOf(b)} bits), so samples are aligned at the top bit and compared in the deeper one's units.`,
    a.bayer !== b.bayer &&
      `The CFA orders differ (${a.bayer ?? 'mono'} and ${b.bayer ?? 'mono'}); channels are named as in A.`,
    pairs.some(pair => pair.a.subX !== pair.b.subX || pair.a.subY !== pair.b.subY) &&
      "The chroma subsampling differs, so each pixel's chroma is compared.",
    a.components.length !== b.components.length && 'Only one has alpha, which is left out.',
  ];
  return { pairs, width, height, notes: notes.filter(note => note !== false) };
}
