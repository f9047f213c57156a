import type { ComponentFormat } from '../../formats/colour';
import type { BitField, Unpacker } from '../../formats/packing';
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

const READINGS = new Map<string, Reading>();

const widthOf = (fields: BitField[]): number => fields.reduce((sum, { width }) => sum + width, 0);
const firstBit = (samples: BitField[][]): number => Math.min(...samples[0].map(({ byte, low }) => 8 * byte + low));

/** The bits of the group that these fields leave out, a lane for each run within a byte. */
function spareLanes(bytes: number, fields: BitField[]): Lane[] {
  const used = new Uint8Array(bytes);
  for (const { byte, low, width } of fields) used[byte] |= ((1 << width) - 1) << low;
  return range(0, bytes).flatMap(byte =>
    Array.from(used[byte].toString(2).padStart(8, '0').matchAll(/0+/g), ({ index, 0: { length } }): Lane => {
      const samples = [[{ byte, low: 8 - index - length, width: length, valueLow: 0 }]];
      return { samples, bits: length, isSpare: true, down: 1 };
    }),
  );
}

/** The word that a component's sample has to itself, and how far up in it the sample sits. */
function wordsOf(component: ComponentFormat, others: BitField[]): { words: BitField[][]; shift: number } | undefined {
  const [{ samples, word, decompress }] = component.packings;
  const isShared = (field: BitField): boolean => others.some(other => other !== field && other.byte === field.byte);
  if (decompress || samples.flat().some(isShared)) return undefined;
  const rising = (word ? [word.fields] : samples).map(fields => fields.toSorted((a, b) => a.valueLow - b.valueLow));
  const words = rising.map(fields => fields.map(({ byte }, at) => ({ byte, low: 0, width: 8, valueLow: 8 * at })));
  return { words, shift: word?.shift ?? rising[0][0].low };
}

function lowBits(fields: BitField[], bits: number): BitField[] {
  return fields
    .filter(({ valueLow }) => valueLow < bits)
    .map(field => ({ ...field, width: Math.min(field.width, bits - field.valueLow) }));
}

/** The loops that read lanes run several times faster if all objects have their fields in one order. */
function inOneShape({ samples, bits, sample, isSpare, down, decompress }: Lane): Lane {
  const fields = samples.map(some => some.map(({ byte, low, width, valueLow }) => ({ byte, low, width, valueLow })));
  return { samples: fields, bits, sample, isSpare, down, decompress };
}

function interned(bytes: number, lanes: Lane[]): Reading {
  const all = [...lanes, ...spareLanes(bytes, lanes.flatMap(({ samples }) => samples).flat())];
  const key = JSON.stringify([bytes, all, lanes[0].decompress !== undefined]);
  const columns = Math.max(...lanes.map(({ samples }) => samples.length));
  const reading = READINGS.get(key) ?? { id: READINGS.size, bytes, columns, lanes: all.map(inOneShape) };
  READINGS.set(key, reading);
  return reading;
}

export interface PlaneReadings {
  /** A sample in a word is read with the bits below it, since a wrong shift loses those but garbles nothing. */
  exact: Reading;
  /** With whole words, so that formats which differ only in depth and shift have the same. */
  words: Reading;
  /** The same, with the words of integers and half floats read alike: rows and their edges hardly depend on a sign. */
  grid: Reading;
  /** For each lane that is not spare. */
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
    const { words, shift } = wordsOf(component, fields) ?? { words: samples, shift: 0 };
    const lane = {
      sample: component.sample === 'unsigned' ? undefined : component.sample,
      isSpare: false,
      down: rowStep(component),
      decompress,
    };
    const top = component.depth + shift;
    return {
      component,
      shift,
      exact: { ...lane, samples: decompress ? samples : words.map(word => lowBits(word, top)), bits: top },
      words: { ...lane, samples: words, bits: decompress ? top : widthOf(words[0]) },
    };
  });
  const [{ bytes, fullGreen = [] }] = components[0].packings;
  const greens = fullGreen.filter(green => green.length > 0);
  const extra = greens.length > 0 ? [{ samples: greens, bits: widthOf(greens[0]), isSpare: true, down: 2 }] : [];
  return {
    exact: interned(bytes, [...parts.map(({ exact }) => exact), ...extra]),
    words: interned(bytes, [...parts.map(({ words }) => words), ...extra]),
    grid: interned(bytes, [
      ...parts.map(({ words }) => ({
        ...words,
        sample: words.sample === 'float' && words.bits > 16 ? words.sample : undefined,
      })),
      ...extra,
    ]),
    held: parts.map(({ component, shift }) => ({ component, shift })),
  };
}
