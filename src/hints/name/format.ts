import { lookUpFormat } from '../../formats/lookup';
import type { FormatMatch } from '../../formats/match';
import { formatsNamedLike } from '../../formats/table';
import { only } from './words';

/** As in V4L2_PIX_FMT_MTISP_SBGGR10F. */
const MOST_WORDS = 6;
/** Aliases that in a file name say less, or something else: an order alone, a depth alone, a revision, a hash. */
const VAGUE =
  /^(?:rggb|grbg|gbrg|bggr|(?:rggb|grbg|gbrg|bggr)\d{1,2}|raw\d{0,2}|r_?\d{1,2}|0x.*|[\da-f]{8}|\d+|gr[ae]y|mono|raw_sensor|(?:rgb|bgr)(?:888|32_1)?|yuv4(?:22|44))$/i;
/** Names that are also serial numbers, slices, countries, or a colour model with a depth or a subsampling. */
const EVERYDAY =
  /^(?:[abqrs]\d{3}|p030|v216|y312|z16|[a-z]{2}\d\d|gbra?|(?:rgb|bgr)a?(?:1|1[0245]|444)|bgr16|y(?:uv|vu)41[01]|depth16)$/i;
/** The exceptions to EVERYDAY: in a file name, these do mean the format. */
const WELL_KNOWN = /^(?:(?:nv|yv|yu|nm|ym|rg|gr|gb|bg|ba|cr|bd)\d\d|[xa][rb]24|[rb][xa]24)$/i;
/** In lower case these FourCCs are a camera's or a picture's number. */
const NUMBERED = /^(?:rgb|bgr|yuv)[3469]$/;
const PLANAR_NOTE = 'YUV420 is taken to mean three planes, but some use the name for NV12.';

/** The format that the name states outright, and the words that are left. */
export function readFormat(
  words: string[],
  extension: string,
  notes: string[],
): { match?: FormatMatch; several: boolean; rest: string[] } {
  const matches: FormatMatch[] = [];
  const rest: string[] = [];
  let inExtension: FormatMatch | undefined;
  for (let index = 0; index < words.length;) {
    const found = longestAt(words, index);
    if (found) matches.push(found.match);
    else rest.push(words[index]);
    index += found?.length ?? 1;
    if (index === words.length && extension !== '') inExtension = found?.match;
  }
  // `RG10_out.nv12` was made from RG10 and holds NV12.
  const match = inExtension ?? only(matches, 'format', notes, one => one.format.name + JSON.stringify(one.overrides));
  return { match, several: !match && matches.length > 0, rest };
}

/** Letter case matters only where two FourCCs differ by it, as pgAA and pGAA do. */
function inAnyCase(word: string): FormatMatch | undefined {
  if (word.length > 4) return undefined;
  const alike = formatsNamedLike(word);
  return alike.length === 1 ? lookUpFormat(alike[0].name) : undefined;
}

function longestAt(words: string[], index: number): { match: FormatMatch; length: number } | undefined {
  // The second half of a position such as x10_y12.
  if (/^x\d+$/i.test(words[index - 1] ?? '') && /^y\d+$/i.test(words[index])) return undefined;
  for (let length = Math.min(MOST_WORDS, words.length - index); length > 0; length--) {
    const name = words.slice(index, index + length).join('_');
    if (VAGUE.test(name) || NUMBERED.test(name) || (EVERYDAY.test(name) && !WELL_KNOWN.test(name))) continue;
    const match = lookUpFormat(name) ?? inAnyCase(name);
    if (match && /^yuv420$/i.test(name)) return { match: { ...match, note: PLANAR_NOTE }, length };
    if (match) return { match, length };
  }
  return undefined;
}
