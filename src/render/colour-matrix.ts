// A colour matrix takes white-balanced linear camera RGB to linear sRGB. Its nine numbers run row by row.

import { Refusal } from '../errors';
import { times } from '../lists';
import { counted, quoted } from '../text';

/** The largest coefficient allowed. No calibration comes near it. */
const LARGEST = 16;
const LEAST_DETERMINANT = 0.001;
/** The least number that stands for 1 in a matrix from an ISP's registers. */
const LEAST_UNIT = 32;

const rowSums = (matrix: number[]): number[] =>
  times(3, row => matrix[3 * row] + matrix[3 * row + 1] + matrix[3 * row + 2]);

function cofactor(matrix: number[], row: number, column: number): number {
  const at = (down: number, across: number): number => matrix[3 * ((row + down) % 3) + ((column + across) % 3)];
  return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
}

function determinant(matrix: number[]): number {
  return matrix[0] * cofactor(matrix, 0, 0) + matrix[1] * cofactor(matrix, 0, 1) + matrix[2] * cofactor(matrix, 0, 2);
}

export function inverse(matrix: number[]): number[] {
  return times(9, at => cofactor(matrix, at % 3, Math.floor(at / 3)) / determinant(matrix));
}

/** The number that stands for 1. Whole numbers whose rows all sum to about the same power of two are fixed-point. */
function unitOf(numbers: number[]): number {
  const sums = rowSums(numbers);
  const unit = 2 ** Math.round(Math.log2(sums[1]));
  const isFixedPoint = numbers.every(Number.isInteger) && sums.every(sum => Math.abs(sum / unit - 1) < 0.1);
  return isFixedPoint && unit >= LEAST_UNIT ? unit : 1;
}

export function checkedColourMatrix(numbers: number[]): number[] {
  if (numbers.length !== 9) {
    throw new Refusal(`A colour matrix has 9 numbers, row by row, and this has ${counted(numbers.length, 'number')}.`);
  }
  const matrix = numbers.map(number => number / unitOf(numbers));
  const wild = matrix.find(number => !(Math.abs(number) <= LARGEST));
  if (wild !== undefined)
    throw new Refusal(
      `A colour matrix has numbers from -${LARGEST} to ${LARGEST}, not ${wild}. Scale it so that 1 is unity.`,
    );
  if (Math.abs(determinant(matrix)) < LEAST_DETERMINANT)
    throw new Refusal('This colour matrix has no inverse: its rows must differ by more than a factor.');
  return matrix;
}

/** A number as C writes it, with any suffix for its type. `Number` alone takes no sign before hexadecimal. */
function numberOf(word: string): number {
  const digits = word.replace(/^[-+]/, '');
  const size = Number(digits.replace(/^0x/i.test(digits) ? /[ul]+$/i : /(?:f|[ul]+)$/i, ''));
  if (Number.isNaN(size)) throw new Refusal(`A colour matrix has only numbers, and ${quoted(word)} is not one.`);
  return word.startsWith('-') ? -size : size;
}

/** Reads nine numbers in any brackets, as tuning files, C and numpy print them. A name before them is skipped. */
export function parseColourMatrix(text: string): number[] {
  // numpy and torch follow the last bracket with settings, such as dtype=float32.
  const named = text.replace(/\],\s*\w+=[^[]*$/, ']');
  const body = named.slice(Math.max(named.lastIndexOf('='), named.lastIndexOf(':')) + 1).replaceAll('\u2212', '-');
  const words = body.split(/[\s,;()[\]{}]+/);
  return checkedColourMatrix(words.filter(word => /^[-+]?\.?\d/.test(word)).map(numberOf));
}
