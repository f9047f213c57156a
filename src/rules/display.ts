// The "display" of a rule.

import { closest } from 'fastest-levenshtein';
import { Refusal } from '../errors';
import { ROTATIONS } from '../layout/orientation';
import type { DisplayChoices } from '../render/choices';
import { checkedColourMatrix } from '../render/colour-matrix';
import { COLOUR_MAPS, DEMOSAICS, TONES } from '../render/tone';
import { listed, quoted } from '../text';

export const DISPLAY_KEY = 'display';

type Key = keyof DisplayChoices;

interface DisplayField {
  description: string;
  schema: object;
  /** Completes "must be ...". */
  wanted: string;
  /** Undefined for a value of the wrong kind. */
  read(value: unknown): unknown;
}

const GAINS = { minimum: 0.001, maximum: 1000 };

const isNumbers = (value: unknown): value is number[] => Array.isArray(value) && value.every(Number.isFinite);

function oneOf(values: readonly unknown[], description: string): DisplayField {
  const wanted = listed(values.map(value => JSON.stringify(value)));
  return { description, schema: { enum: values }, wanted, read: value => (values.includes(value) ? value : undefined) };
}

function level(description: string): DisplayField {
  const read = (value: unknown): unknown => (Number.isFinite(value) ? value : undefined);
  return { description, schema: { type: 'number' }, wanted: 'a number', read };
}

export const DISPLAY_CHOICES: Record<Key, DisplayField> = {
  black: level('The sample value that is shown as black.'),
  white: level('The sample value that is shown as white.'),
  tone: oneOf(TONES, '"none" only scales the samples; "log" shows shadows and lamps together.'),
  balance: {
    description: 'White balance: the gains of red and of blue against green.',
    schema: { type: 'array', items: { type: 'number', ...GAINS }, minItems: 2, maxItems: 2 },
    wanted: `the gains of red and blue, from ${GAINS.minimum} to ${GAINS.maximum}, such as [1.9, 1.6]`,
    read: value =>
      isNumbers(value) && value.length === 2 && value.every(gain => gain >= GAINS.minimum && gain <= GAINS.maximum)
        ? value
        : undefined,
  },
  colourMatrix: {
    description: 'From white-balanced camera RGB to linear sRGB: nine numbers, row by row.',
    schema: { type: 'array', items: { type: ['number', 'array'], items: { type: 'number' } } },
    wanted: 'a list of nine numbers',
    read(value) {
      const numbers: unknown = Array.isArray(value) && value.flat();
      return isNumbers(numbers) ? checkedColourMatrix(numbers) : undefined;
    },
  },
  colourMap: oneOf(COLOUR_MAPS, 'Colours for grey, depth and thermal frames, and for one channel alone.'),
  view: {
    description: '"colour", "mosaic", "grey", or a channel such as "Gr". Files that lack it keep their usual view.',
    schema: { type: 'string' },
    wanted: 'a string in double quotes',
    read: value => (typeof value === 'string' ? value : undefined),
  },
  demosaic: oneOf(DEMOSAICS, '"best" is directional.'),
  rotate: oneOf(ROTATIONS, "Degrees clockwise. Coordinates stay the buffer's."),
  mirror: oneOf([true, false], 'Left to right, before any turn.'),
};

export function isDisplayKey(key: string): key is Key {
  return Object.hasOwn(DISPLAY_CHOICES, key);
}

export function unknownDisplayKey(key: string): string {
  return `Unknown key ${quoted(key)}. Nearest: '${closest(key.slice(0, 64), Object.keys(DISPLAY_CHOICES))}'.`;
}

/** `written` is the value as the file spells it. */
export function readDisplayChoice(key: Key, value: unknown, written: string): unknown {
  const choice = DISPLAY_CHOICES[key];
  const read = choice.read(value);
  if (read === undefined) throw new Refusal(`"${key}" must be ${choice.wanted}, not ${quoted(written)}.`);
  return read;
}
