import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/** Estimates, wording and lists that grow. Their names and types are promised; their values may improve. */
const OPEN_FIELDS = `candidates unknowns notPicture findings clipLevel clipped histogram levels warnings notes`.split(
  ' ',
);
/** Outputs that hold nothing but samples. */
const EXACT_OUTPUT = /\.(npy|csv|raw|bin)$/;

/** Every path in a JSON value, with its type, such as `samples[].value: number`. */
function fieldsOf(value, at = ''): string[] {
  if (value === null) return [at];
  if (typeof value !== 'object') return [at, `${at}: ${typeof value}`];
  const isList = Array.isArray(value);
  const inner = Object.entries(value).flatMap(([key, item]) => fieldsOf(item, isList ? `${at}[]` : `${at}.${key}`));
  return [at, ...new Set(inner)];
}

/** Rounded, so that the order of a sum does not count. */
function exactValues(text: string) {
  return JSON.parse(text, (key, value) => {
    if (OPEN_FIELDS.includes(key)) return undefined;
    return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(9)) : value;
  });
}

function digestOf(file: string): string {
  return createHash('sha256').update(fs.readFileSync(file)).digest('hex').slice(0, 16);
}

/** What a script can rely on from one command line. `cli` runs it in `cli.folder`. */
export function outcomeOf(cli, line: string) {
  const [subcommand, input, output] = line.split(' ');
  const piped = line.includes('--from - ') ? fs.readFileSync(path.join(cli.folder, 'v4l2.txt')) : undefined;
  const { status, stdout } = cli.run(line, piped);
  if (status === 2 || !line.endsWith('--json')) return { status };
  const values = exactValues(stdout);
  // A file under a rule shows which layout it was given, and nothing else.
  if (input.startsWith('rules/')) return { status, values: { layout: values.layout } };
  const isExact = subcommand === 'convert' && EXACT_OUTPUT.test(output);
  return {
    status,
    fields: fieldsOf(JSON.parse(stdout)),
    // Each format's values are in formats.json.
    ...(subcommand !== 'formats' && { values }),
    ...(isExact && { digest: digestOf(path.join(cli.folder, output)) }),
  };
}

/** The digest of all the samples that a format reads from noise.raw. */
export function samplesOf(cli, fourcc: string): string {
  const layout = ['--format', fourcc, '--size', '56x4'];
  const { status, stderr } = cli.run(['convert', 'noise.raw', 'samples.npy', '--force', ...layout]);
  return status === 0 ? digestOf(path.join(cli.folder, 'samples.npy')) : stderr;
}

/** What the lookup's answer stands for, such as `RG12 packing=be16`. */
export function meaningOf(match): string | undefined {
  const overrides = Object.entries(match?.overrides ?? {}).map(([field, value]) => `${field}=${value}`);
  return match && [match.format.name.trim(), ...overrides.sort()].join(' ');
}
