import type { Command } from 'commander';
import { basename } from 'node:path';
import { type ColourPair, colourPairs, describeOrder } from '../layout/colour-pairs';
import type { Guess, Detection, Priors } from '../analysis/infer/detect';
import { detectUnlessHeaded } from '../analysis/on-demand';
import { Refusal } from '../errors';
import { describeFormat, describeSamples } from '../formats/table';
import { hintFromName } from '../hints/name';
import { minimal } from '../layout/minimal';
import { resolveLayout } from '../layout/resolve';
import { FIELD_NAMES } from '../layout/spec';
import { counted } from '../text';
import { optimiseSparingly } from './compiler';
import { withInput } from './input';
import { addLayoutOptions, knownOf, type LayoutOptions, optionsText } from './layout-options';
import { print, printJson } from './terminal';

function guessText({ first, twin }: ColourPair<Guess>, rank: number, all: ColourPair<Guess>[]): string {
  const { layout, confidence, reasons, frames } = first;
  const { raw, format } = resolveLayout(layout);
  const kind = raw ? describeSamples(raw) : describeFormat(format);
  const fresh = rank === 0 ? reasons : reasons.filter(reason => !all[0].first.reasons.includes(reason));
  const share = confidence < 0.01 ? 'under 1%' : `${Math.round(100 * confidence)}%`;
  const heading = `${rank + 1}. ${kind}, ${counted(frames, 'frame')} (${share})`;
  const order = twin ? [describeOrder(first), `The other way: ${optionsText(minimal(twin.layout))}`] : [];
  return [heading, optionsText(minimal(layout)), ...fresh, ...order].join('\n   ');
}

function detectionText({ candidates, notPicture, unknowns }: Detection): string {
  if (candidates.length === 0) return ['No layout found.', notPicture].join(' ');
  return [...colourPairs(candidates).map(guessText), ...(unknowns.length > 0 ? [unknowns.join('\n')] : [])].join(
    '\n\n',
  );
}

async function priorsOf(path: string, options: LayoutOptions): Promise<Priors> {
  const { layout, sources } = await knownOf(path, options);
  const fromName = hintFromName(basename(path));
  const stated = FIELD_NAMES.filter(field => sources[field] && sources[field].origin !== fromName?.origin);
  return { typed: Object.fromEntries(stated.map(field => [field, layout[field]])), named: fromName?.layout };
}

export function addDetect(program: Command): void {
  const command = program
    .command('detect')
    .description("work out a file's layout from its bytes; layout options and the name only tip the balance")
    .argument('<file>')
    .hook('preAction', optimiseSparingly)
    .option('--json', 'print JSON');
  addLayoutOptions(command).action(async (file: string, options: LayoutOptions & { json?: true }) => {
    if (options.frame !== undefined)
      throw new Refusal('Detection looks at the start of the file, so it takes no --frame.');
    const priors = await priorsOf(file, options);
    const detection = await withInput(file, source => detectUnlessHeaded(source, priors));
    if (options.json) printJson(detection);
    else print(detectionText(detection));
  });
}
