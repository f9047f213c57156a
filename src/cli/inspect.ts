import type { Command } from 'commander';
import { levelsOf } from '../analysis/auto-tone';
import { findFaults, type Finding } from '../analysis/findings';
import { type Statistics, statisticsOf } from '../analysis/statistics';
import type { Frame } from '../decode/frame';
import { summarise } from '../layout/field-text';
import { minimal } from '../layout/minimal';
import { counted } from '../text';
import { addLayoutOptions, type LayoutOptions, optionsText, parseRect } from './layout-options';
import { withFrame } from './open-frame';
import { print, printJson, printTable } from './terminal';

function printForPeople({ layout, sequence }: Frame, channels: Statistics, findings: Finding[]): void {
  print(`${summarise(minimal(layout.spec))}\n${counted(sequence.count, 'frame')}\n`);
  printTable([
    ['', 'min', 'max', 'mean', 'stddev', 'clipped'],
    ...Object.entries(channels).map(([name, { min, max, mean, stddev, clipped }]) => [
      name,
      String(min),
      String(max),
      mean.toFixed(2),
      stddev.toFixed(2),
      `${(100 * clipped).toFixed(2)}%`,
    ]),
  ]);
  print(findings.length === 0 ? '\nNo findings.' : '');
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
    withFrame(file, options, async frame => {
      const { clipLevel } = await levelsOf(frame);
      const channels = await statisticsOf(frame, parseRect(options.rect, frame.layout), clipLevel);
      const findings = await findFaults(frame);
      if (options.json)
        printJson({ layout: frame.layout.spec, frames: frame.sequence.count, clipLevel, channels, findings });
      else printForPeople(frame, channels, findings);
    }),
  );
}
