import { distance } from 'fastest-levenshtein';
import { Refusal } from '../errors';
import { listed, quoted } from '../text';
import { describeFormat, FORMATS, type Format } from './table';

const SUGGESTIONS = 4;

export function findFormat(name: string): Format {
  const format = FORMATS.find(({ fourcc, macro }) => name === fourcc || name === macro);
  if (format) return format;
  const nearest = nearestFormats(name).map(({ fourcc }) => fourcc);
  const caseNote = nearest[0].toLowerCase() === name.toLowerCase() ? ' (FourCCs are case-sensitive)' : '';
  throw new Refusal(`Unknown format ${quoted(name)}${caseNote}. Nearest: ${listed(nearest)}.`, 'format');
}

export function nearestFormats(name: string): Format[] {
  const typed = name.slice(0, 64);
  const cost = ({ fourcc }: Format): number =>
    8 * distance(typed.toLowerCase(), fourcc.toLowerCase()) + distance(typed, fourcc);
  return FORMATS.toSorted((a, b) => cost(a) - cost(b)).slice(0, SUGGESTIONS);
}

/** The formats that match every word of the query, an exact FourCC first. */
export function searchFormats(query: string): Format[] {
  const words = query.toLowerCase().split(/\s+/);
  const matches = FORMATS.filter(format => {
    const text = `${format.fourcc} ${format.macro} ${describeFormat(format)}`.toLowerCase();
    return words.every(word => text.includes(word));
  });
  return matches.sort((a, b) => Number(b.fourcc === query.trim()) - Number(a.fourcc === query.trim()));
}
