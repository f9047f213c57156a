import { format as prettify, resolveConfig } from 'prettier';
import { aliases, type Alias } from '../src/formats/aliases';
import { BAYER_ORDERS } from '../src/formats/cfa';
import { caveatOf, OTHER_MEANINGS } from '../src/formats/collisions';
import { aliasesOf, describeMatch, spelt } from '../src/formats/lookup';
import { PACKINGS } from '../src/formats/packings';
import { describeFormat, FORMATS, unverifiedReading, type Format } from '../src/formats/table';
import { bitRangeText } from '../src/render/pixel-text';
import { expand, FAMILIES } from './format-families';

const code = (text: string): string => `\`${text}\``;

function table(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map(row => `| ${row.join(' | ')} |`).join('\n');
}

const codes = (names: string[]): string => names.map(code).join(' ');

/** The names that a rule gives. ffmpeg also accepts each without its `le`, for the machine's own byte order. */
const BY_RULE = new Set(
  Object.values(FAMILIES)
    .flat()
    .flatMap(({ names }) => expand(names))
    .flatMap(name => [name, name.replace(/le$/, '')]),
);

const nameOf = (format: Format): string => format.name.trim();

function otherNames(format: Format): string {
  return codes(aliasesOf(format).filter(name => name !== nameOf(format) && !BY_RULE.has(name)));
}

function description(format: Format): string {
  return describeFormat(format) + (unverifiedReading(format) && !format.unsupported ? ' **(unverified)**' : '');
}

/** A format that a rule names gets a row only for the names that no rule gives. */
function formatTable(belongs: (format: Format) => boolean): string {
  const rows = FORMATS.filter(format => belongs(format) && !BY_RULE.has(nameOf(format)));
  return table(
    ['Name', 'What it is', 'Other names'],
    rows.map(format => [code(nameOf(format)), description(format), otherNames(format)]),
  );
}

/** The table lists each Bayer format in its four orders together. */
function bayerTable(belongs: (format: Format) => boolean): string {
  const rows = FORMATS.flatMap((format, index) => {
    if (format.model !== 'raw' || format.cfa !== BAYER_ORDERS[0] || !belongs(format)) return [];
    const orders = FORMATS.slice(index, index + BAYER_ORDERS.length).map(one => code(one.name));
    return [[...orders, description(format).replace(` Bayer ${format.cfa}`, ''), otherNames(format)]];
  });
  return table([...BAYER_ORDERS, 'What it is', `Other names, for ${BAYER_ORDERS[0]}`], rows);
}

function familyTables(): string {
  const sections = Object.entries(FAMILIES).map(([heading, families]) => {
    const rows = families.map(({ names, meaning }) => [codes(names.split(' ')), meaning]);
    return `### ${heading}\n\n${table(['Names', 'What they are'], rows)}`;
  });
  return sections.join('\n\n');
}

/** The names that neither a rule nor a format's row gives. */
function remainingNames(): string {
  const byMeaning = new Map<string, Set<string>>();
  for (const alias of aliases()) {
    const { name, format, overrides } = alias;
    const isAmended = Object.keys(overrides).length > 0;
    if (BY_RULE.has(name) || spelt(alias).name !== name || !(isAmended || BY_RULE.has(nameOf(format)))) continue;
    const meaning = isAmended ? describeMatch(alias) + (overrides.range ? ', full range' : '') : code(nameOf(format));
    byMeaning.set(meaning, (byMeaning.get(meaning) ?? new Set<string>()).add(name));
  }
  return table(
    ['Names', 'What they are'],
    [...byMeaning].map(([meaning, names]) => [codes([...names]), meaning]),
  );
}

function depthsText(depths: readonly number[]): string {
  const [least, most] = [depths[0], depths[depths.length - 1]];
  return depths.length > 2 && most - least === depths.length - 1 ? `${least} to ${most}` : depths.join(', ');
}

function packingTable(): string {
  const rows = Object.entries(PACKINGS).map(([name, family]) => {
    const depth = family.depths.includes(12) ? 12 : family.depths[0];
    const packing = family.build({ depth, shift: family.aligned === 'high' ? 16 - depth : 0, greenFirst: false });
    const first = packing.samples[0]
      .toSorted((a, b) => b.valueLow - a.valueLow)
      .map(({ byte, low, width }) => `b${byte}[${bitRangeText([low + width - 1, low])}]`);
    return [
      code(name),
      family.label,
      depthsText(family.depths),
      `${depth} bits: ${packing.samples.length} in ${packing.bytes}`,
      packing.decompress ? 'compressed' : code(first.join(' ')),
      family.unverified ?? '',
    ];
  });
  return table(
    ['Packing', 'What it is', 'Depths', 'Pixels in bytes', 'First pixel, top bit first', 'Unverified'],
    rows,
  );
}

function notes(): string {
  const noted = new Map<string, Alias[]>();
  for (const alias of aliases()) if (alias.note) noted.set(alias.note, [...(noted.get(alias.note) ?? []), alias]);
  const ofNames = [...noted].map(
    ([note, [first, ...rest]]) => `${code(first.name)}${rest.length > 0 ? ' and the like' : ''}: ${note}`,
  );
  const ofCodes = FORMATS.filter(({ name }) => ['BA12', 'CR10'].includes(name)).map(caveatOf);
  return [...Object.values(OTHER_MEANINGS), ...ofCodes, ...ofNames].map(line => `- ${line}`).join('\n');
}

/** The text of docs/formats.md. */
export async function formatsPage(): Promise<string> {
  const page = `# Formats

<!-- Made from the format table by "npm run generate". -->

FourCCs are case-sensitive, and may be given as their number, such as \`0x43435270\`. Other names, which are those of
V4L2's macros, libcamera, DRM, the media bus, Android, GenICam, GStreamer, ffmpeg and ROS, may be in any case. Where two of
those share a name, a prefix says whose is meant: its own, such as \`AV_PIX_FMT_\` or \`DRM_FORMAT_\`, or one such as \`ros:\`.
\`rawbuf formats\` lists every format on a line of its own.

The readings follow the kernel's and the vendors' documents, and none has been checked against camera hardware.
**Unverified** marks one that those documents leave in doubt; the table of packings says why. The tests compare the samples
of every format that ffmpeg both reads and writes with those of its \`libavutil\`, and the picture with its own, to within 2
levels. They allow for ffmpeg showing white as 240 in \`rgb444\` and 252 in \`rgb8\`, and for its stretching the chroma of a
frame of odd size, where Rawbuf gives each chroma sample its whole block.

## Packings

${packingTable()}

PiSP values include an offset of 2048, which is not in the file: it is the one that libcamera programs.

## Bayer

${bayerTable(format => !format.unsupported)}

Qualcomm's \`BA14\` is \`GR14\`.

## Grey, depth and stereo

${formatTable(format => format.model === 'channels' || (format.model === 'raw' && (format.cfa ?? 'mono') === 'mono'))}

## YUV

Bytes and planes are given in memory order, and bit fields, such as 5-6-5, from the top of their word. X is unused.
Alpha has its own view and statistics, and is not applied to the picture.

${formatTable(format => format.model === 'yuv')}

\`v210\` rows are padded to 128 bytes by default.

## RGB

${formatTable(format => format.model === 'rgb')}

## Families

Braces list choices, as in a shell: \`yuv{420,422}p10{le,be}\` is four names. \`le\` and \`be\` are the byte order, which is
\`le\` where it is left out, and \`f16\` and \`f32\` are IEEE floats.

${familyTables()}

### Further names

${remainingNames()}

## Names to take care with

${notes()}

## Recognised and refused

${bayerTable(format => format.unsupported !== undefined)}

Palettes, XYZ, tiled and compressed frames, 64-bit samples and formats with several pixels in a byte are not read.
`;
  return prettify(page, { ...(await resolveConfig(__filename)), parser: 'markdown' });
}
