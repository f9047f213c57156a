import { type Command, Option } from 'commander';
import { levelsOf } from '../analysis/measure/levels';
import type { Finding } from '../analysis/finding';
import type { Kept } from '../analysis/infer/explain';
import { findFaults } from '../analysis/on-demand';
import { type Statistics, statisticsOf } from '../analysis/measure/statistics';
import type { Moments } from '../analysis/measure/tally';
import type { Frame } from '../decode/frame';
import { valueText } from '../formats/sample';
import { summarise } from '../layout/field-text';
import { minimal } from '../layout/minimal';
import { once } from '../once';
import { counted } from '../text';
import { optimiseSparingly } from './compiler';
import { addLayoutOptions, type LayoutOptions, optionsText, parseRect } from './layout-options';
import { warnOfOtherStride, withFrame } from './open-frame';
import { print, printJson, printTable } from './terminal';

const FAILED_CHECK = 1;
/** The severities that each level of `--fail-on` takes in. */
const FAILING = { error: ['error'], warning: ['error', 'warning'] };

interface InspectOptions extends LayoutOptions {
  rect?: string;
  json?: true;
  allFrames?: true;
  series?: true;
  failOn?: keyof typeof FAILING;
}

function printForPeople(
  { layout, sequence, index }: Frame,
  channels: Statistics,
  findings: Finding[],
  isLayoutChecked: boolean,
  isOfMany: boolean,
): void {
  print(`${summarise(minimal(layout.spec))}\n${counted(sequence.count, 'frame')}\n`);
  if (isOfMany) print(`Frame ${index}:`);
  const [type] = layout.components;
  const isFloat = type.sample === 'float';
  const cellsOf = ({ min, max, mean, stddev }: Moments): string[] => [
    ...[min, max].map(value => (value === null ? '-' : valueText(type, isFloat ? value : Number(value.toFixed(2))))),
    ...[mean, stddev].map(value => (isFloat ? value?.toPrecision(6) : value?.toFixed(2)) ?? '-'),
  ];
  printTable([
    ['', 'min', 'max', 'mean', 'stddev', ...(isFloat ? ['NaN', 'infinite'] : ['clipped'])],
    ...Object.entries(channels).flatMap(([name, channel]) => [
      [
        name,
        ...cellsOf(channel),
        ...(isFloat ? [channel.nan, channel.infinite].map(String) : [`${(100 * channel.clipped).toFixed(2)}%`]),
      ],
      ...(channel.linear ? [[`${name} linear`, ...cellsOf(channel.linear), '']] : []),
    ]),
  ]);
  const none = isLayoutChecked
    ? `No findings${isOfMany ? ' in this frame' : ''}.`
    : 'No faults in the data. This kind of layout is not checked itself.';
  print(findings.length === 0 ? `\n${none}` : '');
  for (const { severity, id, message, fix } of findings) {
    print(`${severity} ${id}: ${message}${fix ? `\n  Fix: ${optionsText(minimal(fix))}` : ''}`);
  }
}

async function inspect(file: string, frame: Frame, options: InspectOptions): Promise<void> {
  const rect = parseRect(options.rect, frame.layout);
  const kept: Kept = {};
  const capture = options.allFrames && (await import('./all-frames'));
  const ofFrame = once(async () => {
    const { clipLevel } = await levelsOf(frame);
    return { clipLevel, channels: await statisticsOf(frame, rect, clipLevel), ...(await findFaults(frame, kept)) };
  });
  const result = await capture?.reportOn(frame, { kept, rect, seriesOf: options.series && file, meanwhile: ofFrame });
  const { clipLevel, channels, findings, isLayoutChecked, isStrideSettled } = await ofFrame();
  if (!isStrideSettled) warnOfOtherStride(frame);
  const head = { layout: frame.layout.spec, frames: frame.sequence.count, clipLevel, channels, findings };
  const fails = ({ severity }: Finding): boolean => !!options.failOn && FAILING[options.failOn].includes(severity);
  let hasFailed = findings.some(fails);
  if (capture && result) {
    hasFailed ||= result.timeline.rows.some(row => row.findings.some(fails));
    if (options.json) capture.printReportJson(head, result);
    else {
      printForPeople(frame, channels, findings, isLayoutChecked, true);
      capture.printReport(result);
    }
  } else if (options.json) printJson(head);
  else printForPeople(frame, channels, findings, isLayoutChecked, false);
  if (hasFailed) process.exitCode = FAILED_CHECK;
}

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('print statistics, and what is wrong with the layout or the data')
    .argument('<file>')
    .hook('preAction', optimiseSparingly)
    .option('--rect <X,Y,WxH>', 'take the statistics, means and noise of this rectangle only')
    .option('--all-frames', "add each frame's means and findings, and the noise over the frames")
    .addOption(new Option('--series', "as --all-frames, over the file's numbered series").implies({ allFrames: true }))
    .addOption(new Option('--fail-on <severity>', 'exit with 1 at a finding this severe').choices(Object.keys(FAILING)))
    .option('--json', 'print JSON');
  addLayoutOptions(command).action((file: string, options: InspectOptions) =>
    withFrame(file, options, frame => inspect(file, frame, options), { judgesLayout: true }),
  );
}
