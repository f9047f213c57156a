// Why a layout is believed, in sentences.

import { familyOf } from '../../formats/packings';
import { counted, grouped } from '../../text';
import { type Candidate, framesIn } from './candidate';
import type { Kind } from './kinds';
import type { Appearance } from './picture';
import type { Sample } from './sample';
import type { Scored } from './score';
import { talliesOf, wordUse, type WordUse } from './score/levels';

/** As in "10-bit MIPI packed" or "NV12". */
export function kindNamed({ fields: { format, packing, depth = 8, sample } }: Kind): string {
  if (packing === undefined) return format.trim();
  if (packing === 'u8') return '8-bit';
  const { label, wordBits, depths } = familyOf(packing);
  if (sample === 'float' || sample === 'signed') return `${sample} in ${label}`;
  if (wordBits) return depth === wordBits ? label : `${depth}-bit in ${label}`;
  return depth === 16 && depths.length === 1 ? label : `${depth}-bit ${label}`;
}

/**
 * How the first component uses its words. Undefined unless it is unsigned, and has a 16- or 32-bit word for each
 * sample.
 */
export function wordUseOf(sample: Sample, candidate: Candidate): WordUse | undefined {
  const [{ words, held }] = candidate.choice.kind.planes;
  const [{ bits, sample: type, decompress }] = words.lanes;
  if (bits % 16 !== 0 || type !== undefined || decompress) return undefined;
  return wordUse(talliesOf(sample, candidate)[0][0], held[0].component.depth + held[0].shift);
}

/** What the low bits of the words hold, if they hold nothing. */
export function idleBitsNamed({ idle, zeros }: WordUse): string | undefined {
  if (idle === 0) return undefined;
  return `low ${counted(idle, 'bit')} ${idle > zeros ? 'repeat the top ones' : idle === 1 ? 'is zero' : 'are zero'}`;
}

function rowsReason({ candidate: { choice, planes }, terms }: Scored): string {
  const padding = choice.stride - planes[0].rowBytes;
  const parts = padding > 0 ? `: ${choice.width} pixels, then ${counted(padding, 'byte')} of padding` : '';
  return `Rows are ${choice.stride} bytes apart${parts}.${terms.sides < -4 ? '' : ' No clear seam shows where they end.'}`;
}

function samplesReason({ candidate, noise }: Scored, others: Scored[]): string {
  const { kind } = candidate.choice;
  const rival = others.find(
    other => other.candidate.choice.kind.planes[0].grid !== kind.planes[0].grid && other.noise > noise + 0.05,
  );
  const against = rival ? `; as ${kindNamed(rival.candidate.choice.kind)} it has ${rival.noise.toFixed(1)}` : '';
  return `Read as ${kindNamed(kind)}, the picture has ${noise.toFixed(1)} bits of noise a byte${against}.`;
}

function wordsReason(sample: Sample, candidate: Candidate): string | undefined {
  const { depth, shift = 0 } = candidate.choice.kind.fields;
  const words = shift > 0 ? wordUseOf(sample, candidate) : undefined;
  const idle = words && idleBitsNamed(words);
  return words && `The samples are ${depth} bits shifted by ${shift}${idle ? `: each word's ${idle}` : ''}.`;
}

function coloursReason({ candidate: { choice }, terms }: Scored): string | undefined {
  const { kind, cfa = 'mono' } = choice;
  if (kind.model === 'yuv') return terms.levels < -4 ? 'U and V lie near mid-scale, as chroma does.' : undefined;
  if (kind.model !== 'raw') return undefined;
  if (cfa === 'mono') return 'No mosaic shows, though one would not in a scene without colour.';
  // The pattern goes unnamed, since red and blue may yet change places.
  const rows = cfa.split('/');
  const mosaic = rows.length > 1 ? `${rows[0].length}x${rows.length}` : 'Bayer';
  return terms.mosaic < 0 ? `Neighbouring pixels are brighter and darker as in a ${mosaic} mosaic.` : undefined;
}

function lengthReason(candidate: Candidate, size: number): string {
  const { whole, left } = framesIn(candidate, size);
  const { offset } = candidate.choice;
  const header = offset > 0 ? `${counted(offset, 'byte')} of header and ` : '';
  if (whole === 0) return 'The file ends before the frame does.';
  return `The file holds ${header}${counted(whole, 'frame')}${left > 0 ? `, and ${grouped(left)} bytes more` : ' exactly'}.`;
}

/** `others` are all the layouts that were scored, the best first. */
export function reasonsFor(sample: Sample, scored: Scored, others: Scored[]): string[] {
  const { candidate } = scored;
  return [
    rowsReason(scored),
    samplesReason(scored, others),
    wordsReason(sample, candidate),
    coloursReason(scored),
    lengthReason(candidate, sample.size),
  ].filter(reason => reason !== undefined);
}

/** What a buffer that no layout explains may be. */
export function foreignNamed({ tiles }: Appearance): string {
  return tiles
    ? `The buffer seems to be in tiles, ${tiles.rowBytes} bytes wide and ${tiles.rows} rows high, and Rawbuf reads frames in rows.`
    : 'The buffer may be tiled, compressed or split into planes of bits.';
}
