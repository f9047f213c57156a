import { distance } from 'fastest-levenshtein';
import { Refusal } from '../errors';
import { firstOfEach } from '../lists';
import { hex, listed, quoted } from '../text';
import { type Alias, aliases, type Ecosystem, ECOSYSTEM_NAMES, findAlias } from './aliases';
import { otherMeaning, whyUnknown } from './collisions';
import type { FormatMatch } from './match';
import {
  describeFormat,
  describeSamples,
  type Format,
  formatNamed,
  allFormats,
  formatWithCode,
  fourccNumber,
} from './table';

const SUGGESTIONS = 4;
const PREFIXES: [RegExp, Ecosystem][] = [
  [/^V4L2_PIX_FMT_/i, 'V4L2'],
  [/^(?:MEDIA_BUS|V4L2_MBUS)_FMT_/i, 'media-bus'],
  [/^DRM_FORMAT_/i, 'DRM'],
  [/^(?:libcamera::)?formats::/i, 'libcamera'],
  [/^AV_PIX_FMT_/i, 'ffmpeg'],
  [/^GST_VIDEO_FORMAT_/i, 'GStreamer'],
  [/^(?:(?:ImageFormat|PixelFormat|HardwareBuffer)\.|(?:HAL_PIXEL|AIMAGE|AHARDWAREBUFFER)_FORMAT_)/i, 'Android'],
  [/^(?:(?:sensor_msgs::)?image_encodings::(?:TYPE_)?|CV_)/i, 'ROS'],
  // For any ecosystem, as in ros:yuv422.
  ...ECOSYSTEM_NAMES.map((name): [RegExp, Ecosystem] => [new RegExp(`^${name}:(?!:)`, 'i'), name]),
];

/** A name without its prefix, and the ecosystem that the prefix stands for. */
function splitPrefix(name: string): { bare: string; ecosystem?: Ecosystem } {
  // Each prefix has one of these marks, and compiling the patterns takes a millisecond.
  if (!/[_:.]/.test(name)) return { bare: name };
  const [prefix, ecosystem] = PREFIXES.find(([pattern]) => pattern.test(name)) ?? [];
  return { bare: prefix ? name.replace(prefix, '') : name, ecosystem };
}

function isLibcameraRaw({ ecosystem, format }: Alias): boolean {
  return ecosystem === 'libcamera' && format.model === 'raw';
}

/**
 * FourCCs are case-sensitive; other names are not. Ecosystems give the same names to different formats, so where a
 * prefix or `printedBy` says whose name it is, no other's meaning is taken.
 */
export function lookUpFormat(text: string, printedBy?: Ecosystem): FormatMatch | undefined {
  const name = text.trim();
  const { bare, ecosystem = printedBy } = splitPrefix(name);
  // libcamera's copy of DRM's header adds its Bayer and grey formats.
  const isOwn = (alias: Alias): boolean =>
    ecosystem === undefined || alias.ecosystem === ecosystem || (ecosystem === 'DRM' && isLibcameraRaw(alias));
  const takesFourcc = ecosystem === undefined || ecosystem === 'V4L2';
  const clash = ecosystem ? undefined : otherMeaning(name.toUpperCase());
  const isMacro = /^V4L2_PIX/i.test(name);
  const format = ecosystem ? (takesFourcc && !isMacro ? formatWithCode(bare) : undefined) : formatNamed(name);
  if (format) return { format, overrides: {}, note: clash };
  if (/^(?:0x[\da-f]{1,8}|[\da-f]{8})$/i.test(name)) {
    const code = parseInt(name, 16);
    const coded = takesFourcc ? allFormats().find(candidate => fourccNumber(candidate) === code) : undefined;
    return coded ? { format: coded, overrides: {} } : aliases().find(alias => alias.code === code && isOwn(alias));
  }
  const alias = findAlias(bare, one => (ecosystem ? isOwn(one) : !one.needsEcosystem));
  return alias && { ...alias, note: alias.note ?? clash };
}

/** Refuses a name that is unknown, or that of a format that cannot be decoded. */
export function findFormat(name: string): FormatMatch {
  const match = lookUpFormat(name);
  if (match?.format.unsupported) {
    throw new Refusal(`${match.format.name} is not supported: it is ${match.format.unsupported}.`, 'format');
  }
  if (match) return match;
  const { bare, ecosystem } = splitPrefix(name.trim());
  if (ecosystem && lookUpFormat(bare)) {
    const cause = `Rawbuf knows no format of that name in ${ecosystem}, and ${quoted(bare)} is another ecosystem's`;
    throw new Refusal(`Format ${quoted(name)} is not supported: ${cause}.`, 'format');
  }
  const meant = whyUnknown(bare);
  if (meant) throw new Refusal(`Unknown format ${quoted(name)}: ${meant}.`, 'format');
  const nearest = nearestFormats(name).map(({ name: suggestion }) => suggestion);
  const caseNote = nearest[0].toLowerCase() === name.toLowerCase() ? ' (FourCCs are case-sensitive)' : '';
  throw new Refusal(`Unknown format ${quoted(name)}${caseNote}. Nearest: ${listed(nearest)}.`, 'format');
}

/** A name that can be put in the format field, with what it stands for. */
export interface NamedMatch extends FormatMatch {
  name: string;
}

/** The aliases that mean what they say without a prefix. */
function standingAlone(some = aliases()): Alias[] {
  return some.filter(alias => lookUpFormat(alias.name)?.format === alias.format);
}

function byName(): NamedMatch[] {
  return allFormats().map(format => ({ name: format.name.trim(), format, overrides: {} }));
}

export function nearestFormats(name: string): NamedMatch[] {
  const typed = name.slice(0, 64);
  const cost = ({ name: known }: NamedMatch): number =>
    8 * distance(typed.toLowerCase(), known.toLowerCase()) + distance(typed, known);
  const known = typed.length > 5 ? standingAlone().filter(alias => !/^[A-Z]+-/.test(alias.name)) : byName();
  const distinct = [...new Map(known.map(match => [match.name, match])).values()];
  return distinct.sort((a, b) => cost(a) - cost(b)).slice(0, SUGGESTIONS);
}

export function describeMatch({ format, overrides }: FormatMatch): string {
  const isAmended = format.model === 'raw' && Object.keys(overrides).length > 0;
  return isAmended ? describeSamples({ ...format, ...overrides }) : describeFormat(format);
}

/** The names that stand for exactly this format. */
export function aliasesOf(format: Format): string[] {
  const exact = aliases().filter(alias => alias.format === format && Object.keys(alias.overrides).length === 0);
  return [...new Set(standingAlone(exact).map(alias => alias.name))];
}

/** The alias as a user must type it: with its ecosystem in front, if the name alone means something else. */
export function spelt(alias: Alias): Alias {
  return standingAlone([alias]).length > 0 ? alias : { ...alias, name: `${alias.ecosystem}:${alias.name}` };
}

/** Spellings that a search takes as one, such as 4:2:0 and 420. A search for planar must not find semi-planar. */
function folded(text: string): string {
  return text
    .toLowerCase()
    .replaceAll('gray', 'grey')
    .replace(/semi[-a-z]*/g, 'semi')
    .replace(/(?<=\d)[:-](?=\d)/g, '');
}

/** What people call a format that its description does not. */
function keywords(format: Format): string {
  if (format.model === 'raw') return '';
  const has = (name: string): boolean => format.components.some(one => one.name === name);
  const [first, second, third] = format.components.map(({ plane }) => plane);
  return [
    format.model,
    first === second ? 'packed' : second === third ? 'semiplanar' : 'planar',
    has('A') ? 'alpha' : '',
    has('Left') ? 'stereo' : '',
  ].join(' ');
}

/** What matches every word of the query: an exact name first, then by description, then by other names. */
export function searchFormats(query: string): NamedMatch[] {
  const words = folded(query).split(/\s+/);
  const matches = (text: string): boolean => {
    const plain = folded(text);
    return words.every(word => plain.includes(word));
  };
  const exact = lookUpFormat(query);
  const described = byName().filter(match =>
    matches(`${match.name} ${describeMatch(match)} ${keywords(match.format)}`),
  );
  const names = query.trim() ? aliases() : [];
  // Float and signed grey are in no row of the table, and are best known by these names.
  const greys = ['ffmpeg', 'ROS']
    .flatMap(ecosystem => names.filter(alias => alias.ecosystem === ecosystem && alias.overrides.sample))
    .filter(alias => matches(describeMatch(alias)));
  const others = names.filter(alias => matches(`${alias.name} ${alias.ecosystem}`)).map(spelt);
  // They go after the table's Bayer and grey formats, and before its YUV and RGB.
  described.splice(
    described.findLastIndex(({ format }) => format.model === 'raw' && !format.unsupported) + 1,
    0,
    ...greys,
  );
  const coded = byName().filter(({ format }) => /^0x/i.test(query) && matches(hex(fourccNumber(format) ?? 0)));
  const found = [...(exact ? [{ ...exact, name: query.trim() }] : []), ...described, ...others, ...coded];
  return firstOfEach(found, ({ format, overrides }) => format.name + JSON.stringify(overrides));
}
