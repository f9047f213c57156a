import { type Command, Option } from 'commander';
import { extname } from 'node:path';
import type { Frame } from '../decode/frame';
import { Refusal } from '../errors';
import { planExport } from '../export';
import type { ExportRequest } from '../export/request';
import { deflate } from '../host/deflate';
import { interruptible } from '../host/interruptible';
import { draftBeside, writeWhole } from '../host/write-file';
import { minimal } from '../layout/minimal';
import { parseWholeNumber } from '../layout/numbers';
import type { DisplayChoices } from '../render/choices';
import { listed, quoted } from '../text';
import { type DisplayOptions, PICTURE_AND_DNG_OPTIONS, PICTURE_OPTIONS } from './display-options';
import { filesBehind } from './input';
import { addLayoutOptions, knownOf, type LayoutOptions, optionsText, parseRect } from './layout-options';
import { warnOfDroppedBits, withFrame } from './open-frame';
import { print, printJson, warn, withProgress } from './terminal';

interface ConvertOptions extends LayoutOptions, DisplayOptions {
  rect?: string;
  toFormat?: string;
  toStride?: string;
  toPacking?: string;
  toDepth?: string;
  toShift?: string;
  force?: true;
  json?: true;
}

type Kind = Exclude<ExportRequest['kind'], 'bytes'>;

const KINDS = new Map<string, Kind>([
  ['.png', 'png'],
  ['.ppm', 'ppm'],
  ['.npy', 'npy'],
  ['.tiff', 'tiff'],
  ['.tif', 'tiff'],
  ['.dng', 'dng'],
  ['.csv', 'csv'],
  ['.raw', 'raw'],
  ['.bin', 'raw'],
]);

/** Options that only some kinds of output have a use for. */
const OUTPUT_OPTIONS: { kinds: Kind[]; options: Option[] }[] = [
  { kinds: ['png', 'ppm'], options: PICTURE_OPTIONS },
  { kinds: ['png', 'ppm', 'dng'], options: PICTURE_AND_DNG_OPTIONS },
  { kinds: ['csv'], options: [new Option('--rect <X,Y,WxH>', 'write this rectangle only')] },
  {
    kinds: ['raw'],
    options: [
      new Option('--to-format <name>', "FourCC or alias to write; default: the input's FourCC"),
      new Option('--to-stride <n>', 'bytes from row to row; default: no padding'),
      new Option('--to-packing <name>', "a name, or bits stated as in 4le:9-0,19-10,29-20; default: the format's"),
      new Option('--to-depth <n>', 'bits in a sample'),
      new Option('--to-shift <n>', 'bits by which a sample sits above the bottom of its word'),
    ],
  },
];

function extensionsOf(kinds: Kind[]): string {
  return listed(
    [...KINDS].filter(([, kind]) => kinds.includes(kind)).map(([extension]) => extension),
    'and',
  );
}

function kindOf(out: string, given: ConvertOptions): Kind {
  const kind = KINDS.get(extname(out).toLowerCase());
  if (!kind) throw new Refusal(`Cannot write ${quoted(out)}: its name must end in ${listed([...KINDS.keys()])}.`);
  for (const { kinds, options } of OUTPUT_OPTIONS) {
    const stray = kinds.includes(kind) ? undefined : options.find(option => option.attributeName() in given);
    if (stray) throw new Refusal(`--${stray.name()} applies to ${extensionsOf(kinds)} only, not to ${quoted(out)}.`);
  }
  return kind;
}

function numberOf(text: string | undefined, flag: string): number | undefined {
  return text === undefined ? undefined : parseWholeNumber(text, flag);
}

async function requestOf(
  kind: Kind,
  frame: Frame,
  options: ConvertOptions,
  fromRule?: DisplayChoices,
): Promise<ExportRequest> {
  const { layout } = frame;
  switch (kind) {
    case 'png':
    case 'ppm':
    case 'dng': {
      // Loading the code for levels and colour would slow the other kinds.
      const { displayOf, dngRequest, pictureRequest } = await import('./display-requests');
      const display = displayOf(frame, options, fromRule);
      return kind === 'dng' ? dngRequest(frame, display) : pictureRequest(kind, frame, display);
    }
    case 'npy':
    case 'tiff':
      return { kind };
    case 'csv':
      return { kind, rect: parseRect(options.rect, layout) };
    case 'raw':
      return {
        kind,
        format: options.toFormat,
        stride: numberOf(options.toStride, '--to-stride'),
        packing: options.toPacking,
        depth: numberOf(options.toDepth, '--to-depth'),
        shift: numberOf(options.toShift, '--to-shift'),
      };
  }
}

/** Ctrl+C cancels the job instead of ending the process, so that the unfinished file is removed. */
function cancelledByUser(): AbortSignal {
  const job = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(name, () => {
      job.abort(new Refusal('Interrupted.'));
    });
  }
  return job.signal;
}

async function convert(file: string, out: string, options: ConvertOptions): Promise<void> {
  const kind = kindOf(out, options);
  const claims = await knownOf(file, options);
  const write = async (opened: Frame): Promise<void> => {
    const frame = { ...opened, source: interruptible(opened.source, cancelledByUser()) };
    await warnOfDroppedBits(frame);
    const request = await requestOf(kind, frame, options, claims.display);
    const plan = await planExport(frame, request, deflate);
    await withProgress('Converting', progress =>
      writeWhole(out, plan.chunks(progress), {
        replace: options.force ?? false,
        advice: 'Use --force to replace it.',
        draft: draftBeside(out),
        inputs: filesBehind(file),
      }),
    );
    const { warnings, layout: written } = plan;
    warnings.forEach(warn);
    const levels = request.kind === 'dng' ? { black: request.black, white: request.white } : undefined;
    if (options.json) printJson({ output: out, layout: frame.layout.spec, written, levels, warnings });
    else if (written) print(`Read it with ${optionsText({ ...minimal(written), stride: written.stride })}`);
    else if (levels) print(`Black level ${levels.black}, white level ${levels.white}`);
  };
  await withFrame(file, options, write, { claims });
}

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('write the picture (.png, .ppm), the samples (.npy, .tiff, .dng, .csv) or another layout (.raw, .bin)')
    .argument('<file>')
    .argument('<out>')
    .option('--force', 'replace an existing output file')
    .option('--json', 'print JSON');
  for (const { kinds, options } of OUTPUT_OPTIONS) {
    command.optionsGroup(`For ${extensionsOf(kinds)}:`);
    for (const option of options) command.addOption(option);
  }
  addLayoutOptions(command).action(convert);
}
