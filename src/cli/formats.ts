import type { Command } from 'commander';
import { describeFormat, FORMATS } from '../formats/table';
import { printJson, printTable } from './terminal';

export function addFormats(program: Command): void {
  program
    .command('formats')
    .description('list the formats, with their aliases')
    .option('--json', 'print JSON')
    .action(({ json }: { json?: true }) => {
      const formats = FORMATS.map(format => {
        const { fourcc, packing, depth, cfa } = format;
        return { fourcc, description: describeFormat(format), packing, depth, cfa, aliases: [format.macro] };
      });
      if (json) printJson(formats);
      else printTable(formats.map(({ fourcc, description, aliases }) => [fourcc, description, aliases.join(' ')]));
    });
}
