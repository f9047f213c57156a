import type { Command } from 'commander';
import { levelsOf } from '../analysis/measure/levels';
import type { Finding } from '../analysis/finding';
import { findFaults } from '../analysis/on-demand';
import { type Statistics, statisticsOf } from '../analysis/measure/statistics';
import type { Moments } from '../analysis/measure/tally';
import type { Frame } from '../decode/frame';
import { valueText } from '../formats/sample';
import { summarise } from '../layout/field-text';
import { minimal } from '../layout/minimal';
import { counted } from '../text';
import { addLayoutOptions, type LayoutOptions, optionsText, parseRect } from './layout-options';
import { warnOfOtherStride, withFrame } from './open-frame';
import { print, printJson, printTable } from './terminal';

function printForPeople(
  { layout, sequence }: Frame,
  channels: Statistics,
  findings: Finding[],
  isLayoutChecked: boolean,
): void {
  print(`${summarise(minimal(layout.spec))}\n${counted(sequence.count, 'frame')}\n`);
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
  const none = isLayoutChecked ? 'No findings.' : 'No faults in the data. This kind of layout is not checked itself.';
  print(findings.length === 0 ? `\n${none}` : '');
  for (const { severity, id, message, fix } of findings) {
    print(`${severity} ${id}: ${message}${fix ? `\n  Fix: ${optionsText(minimal(fix))}` : ''}`);
  }
}

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('print statistics, and what is wrong with the layout or the data')
    .argument('<file>')
    .option('--rect <X,Y,WxH>', 'take the statistics of this rectangle only')
    .option('--json', 'print JSON');
  addLayoutOptions(command).action((file: string, options: LayoutOptions & { rect?: string; json?: true }) =>
    withFrame(
      file,
      options,
      async frame => {
        const { clipLevel } = await levelsOf(frame);
        const channels = await statisticsOf(frame, parseRect(options.rect, frame.layout), clipLevel);
        const { findings, isLayoutChecked } = await findFaults(frame);
        if (!findings.some(({ id, severity }) => severity === 'error' && id !== 'truncated')) warnOfOtherStride(frame);
        if (options.json)
          printJson({ layout: frame.layout.spec, frames: frame.sequence.count, clipLevel, channels, findings });
        else printForPeople(frame, channels, findings, isLayoutChecked);
      },
      { judgesLayout: true },
    ),
  );
}
