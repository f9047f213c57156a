import type { ComponentFormat } from '../../formats/colour';
import { type BitField, lowBits, type Unpacker } from '../../formats/packing';
import type { SampleKind } from '../../formats/sample';
import { rowStep } from '../../layout/planes';
import { range } from '../../lists';

/** The samples of one component in a plane's group, or a run of its spare bits. */
export interface Lane {
  samples: BitField[][];
  bits: number;
  sample?: SampleKind;
  isSpare: boolean;
  /** Rows from a sample to the next of its lane. */
  down: number;
  decompress?: Unpacker;
}

/** How a plane's rows split into lanes, whatever their colours. Every bit of the group is in one lane. */
export interface Reading {
  id: number;
  bytes: number;
  /** The plane's own columns in a group. */
  columns: number;
  /** In memory order, with the spare ones last. */
  lanes: Lane[];
}

/** The lane of picture that has the most samples in a group: luma, where there is one. */
export function densestLane({ lanes }: Reading): Lane {
  return lanes.reduce((a, b) => (b.samples.length > a.samples.length && !b.isSpare ? b : a));
}

const READINGS = new Map<string, Reading>();

const widthOf = (fields: BitField[]): number => fields.reduce((sum, { width }) => sum + width, 0);
const firstBit = (samples: BitField[][]): number => Math.min(...samples[0].map(({ byte, low }) => 8 * byte + low));

/**
 * Lists its properties in the order of every other lane, since one object shape keeps the code that reads lanes fast.
 */
function spareLane(samples: BitField[][], down: number): Lane {
  return { samples, bits: widthOf(samples[0]), sample: undefined, isSpare: true, down, decompress: undefined };
}

/** The bits of the group that these fields leave out, a lane for each run within a byte. */
function spareLanes(bytes: number, fields: BitField[]): Lane[] {
  const used = new Uint8Array(bytes);
  for (const { byte, low, width } of fields) used[byte] |= ((1 << width) - 1) << low;
  const partlyUsed = range(0, bytes).filter(byte => used[byte] !== 255);
  return partlyUsed.flatMap(byte =>
    Array.from(used[byte].toString(2).padStart(8, '0').matchAll(/0+/g), ({ index, 0: { length } }): Lane => {
      const samples = [[{ byte, low: 8 - index - length, width: length, valueLow: 0 }]];
      return spareLane(samples, 1);
    }),
  );
}

/** The word that a component's sample has to itself, and how far up in it the sample sits. */
function ownWordOf(component: ComponentFormat, others: BitField[]): { words: BitField[][]; shift: number } | undefined {
  const [{ samples, word, decompress }] = component.packings;
  const isShared = (field: BitField): boolean => others.some(other => other !== field && other.byte === field.byte);
  if (decompress || samples.flat().some(isShared)) return undefined;
  const rising = (word ? [word.fields] : samples).map(fields => fields.toSorted((a, b) => a.valueLow - b.valueLow));
  const words = rising.map(fields => fields.map(({ byte }, at) => ({ byte, low: 0, width: 8, valueLow: 8 * at })));
  return { words, shift: word?.shift ?? rising[0][0].low };
}

function keyOf({ samples, bits, sample, isSpare, down, decompress }: Lane): string {
  const keyOfField = ({ byte, low, width, valueLow }: BitField): number =>
    ((byte * 8 + low) * 9 + width) * 64 + valueLow;
  return `${bits} ${sample} ${isSpare} ${down} ${!decompress} ${samples.map(fields => fields.map(keyOfField)).join(';')}`;
}

/** Equal readings are one object, so they can be compared with `===` and share their measurements. */
function interned(bytes: number, lanes: Lane[]): Reading {
  const key = `${bytes} ${lanes.map(keyOf).join('/')}`;
  const known = READINGS.get(key);
  if (known) return known;
  const spare = spareLanes(bytes, lanes.flatMap(({ samples }) => samples).flat());
  const columns = Math.max(...lanes.map(({ samples }) => samples.length));
  const reading = { id: READINGS.size, bytes, columns, lanes: [...lanes, ...spare] };
  READINGS.set(key, reading);
  return reading;
}

export interface PlaneReadings {
  /** A sample in a word is read with the bits below it, since a wrong shift loses those but garbles nothing. */
  exact: Reading;
  /** Each sample is read as its whole word, so formats that differ only in depth and shift share this reading. */
  words: Reading;
  /**
   * As `words`, with signed integers and half floats read as unsigned. It is for finding rows and edges, which hardly
   * depend on a sign.
   */
  grid: Reading;
  /** The component in each lane that is not spare, and how far up in its word it sits. */
  held: { component: ComponentFormat; shift: number }[];
}

/** For the components of one plane. Alpha among colours counts as spare bits. */
export function readingsOf(components: ComponentFormat[]): PlaneReadings {
  const fields = components.flatMap(({ packings: [{ samples, fullGreen = [] }] }) => [...samples, ...fullGreen].flat());
  const shown = components
    .filter(({ name, firstRow }) => !firstRow && (name !== 'A' || components.length === 1))
    .sort((a, b) => firstBit(a.packings[0].samples) - firstBit(b.packings[0].samples));
  const parts = shown.map(component => {
    const [{ samples, decompress }] = component.packings;
    const { words, shift } = ownWordOf(component, fields) ?? { words: samples, shift: 0 };
    const sample = component.sample === 'unsigned' ? undefined : component.sample;
    const down = rowStep(component);
    const lane = (samples: BitField[][], bits: number): Lane => ({
      samples,
      bits,
      sample,
      isSpare: false,
      down,
      decompress,
    });
    const top = component.depth + shift;
    return {
      component,
      shift,
      exact: lane(decompress ? samples : words.map(word => lowBits(word, top)), top),
      words: lane(words, decompress ? top : widthOf(words[0])),
    };
  });
  const [{ bytes, fullGreen = [] }] = components[0].packings;
  const greens = fullGreen.filter(green => green.length > 0);
  const extra = greens.length > 0 ? [spareLane(greens, 2)] : [];
  const readingOf = (lanes: Lane[]): Reading => interned(bytes, lanes.concat(extra));
  const whole = parts.map(({ words }) => words);
  const words = readingOf(whole);
  const isAlike = ({ sample, bits }: Lane): boolean => sample !== 'float' || bits <= 16;
  return {
    exact: parts.every(({ exact, words }) => exact.bits === words.bits)
      ? words
      : readingOf(parts.map(({ exact }) => exact)),
    words,
    grid: whole.some(({ sample }) => sample)
      ? readingOf(whole.map(lane => (isAlike(lane) ? { ...lane, sample: undefined } : lane)))
      : words,
    held: parts.map(({ component, shift }) => ({ component, shift })),
  };
}
