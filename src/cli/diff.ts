import { Option, type Command } from 'commander';
import { compareFrames, type Difference } from '../analysis/difference';
import type { Frame } from '../decode/frame';
import { FIELD_NAMES, FORMAT_DETAILS } from '../layout/spec';
import { counted, grouped } from '../text';
import { addLayoutOptions, flagOf, type LayoutOptions } from './layout-options';
import { warnOfDroppedBits, withFrame } from './open-frame';
import { print, printJson, printTable, warn, withProgress } from './terminal';

const DIFFERENT = 1;
const OPTION_NAMES = [...FIELD_NAMES.filter(name => name !== 'width' && name !== 'height'), 'size', 'from', 'frame'];

type DiffOptions = LayoutOptions & { json?: true };

/** The shared options with B's own on top. What amends A's format does not amend another. */
function optionsForB(options: DiffOptions): LayoutOptions {
  const given: Record<string, unknown> = { ...options };
  const own = (name: string): unknown => given[`b${name[0].toUpperCase()}${name.slice(1)}`];
  const inherits = (name: string): boolean =>
    own('format') === undefined || !FORMAT_DETAILS.some(field => field === name);
  return Object.fromEntries(OPTION_NAMES.map(name => [name, own(name) ?? (inherits(name) ? given[name] : undefined)]));
}

function printForPeople({ equal, differing, compared, first, channels }: Difference): void {
  if (!first)
    return print(
      equal ? `Identical: ${counted(compared, 'pixel')} compared.` : 'The pixels that both files have are equal.',
    );
  print(
    `${grouped(differing)} of ${counted(compared, 'pixel')} differ${differing === 1 ? 's' : ''}, the first at (${first.x}, ${first.y}).\n`,
  );
  printTable([
    ['', 'differing', 'largest', 'PSNR'],
    ...Object.entries(channels).map(([name, figures]) => [
      name,
      grouped(figures.differing),
      String(figures.maxDifference),
      figures.psnr === null ? '-' : `${figures.psnr.toFixed(2)} dB`,
    ]),
  ]);
}

async function compare(a: Frame, b: Frame): Promise<Difference> {
  await warnOfDroppedBits(a, 'A: ');
  await warnOfDroppedBits(b, 'B: ');
  return withProgress('Comparing', progress => compareFrames(a, b, progress));
}

async function diff(fileA: string, fileB: string, options: DiffOptions): Promise<void> {
  const difference = await withFrame(
    fileA,
    options,
    a => withFrame(fileB, optionsForB(options), b => compare(a, b), 'B: '),
    'A: ',
  );
  difference.notes.forEach(warn);
  if (options.json) printJson(difference);
  else printForPeople(difference);
  if (!difference.equal) process.exitCode = DIFFERENT;
}

export function addDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('compare decoded samples; exits with 1 if they differ')
    .argument('<a>')
    .argument('<b>')
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      '\nLayout options apply to both files. --b-format, --b-stride and the like override them for B.',
    );
  for (const name of OPTION_NAMES) command.addOption(new Option(`--b-${flagOf(name).slice(2)} <value>`).hideHelp());
  addLayoutOptions(command).action(diff);
}
