import type { Command } from 'commander';
import { lackingBytes, openFrame, wholeRows, type Frame } from '../decode/frame';
import { Refusal } from '../errors';
import { withFile } from '../host/file-source';
import { describeShortfall } from '../layout/fit';
import { parseSize, parseWholeNumber } from '../layout/numbers';
import { resolveLayout } from '../layout/resolve';
import { warn } from './terminal';

export interface LayoutOptions {
  format?: string;
  size?: string;
  stride?: string;
  offset?: string;
}

export function addLayoutOptions(command: Command): Command {
  return command
    .option('--format <name>', 'FourCC, case-sensitive (see "rawbuf formats")')
    .option('--size <WxH>', 'width and height in pixels')
    .option('--stride <bytes>', 'bytes from row to row (default: no padding)')
    .option('--offset <bytes>', 'bytes before the first frame');
}

export function withFrame<T>(path: string, options: LayoutOptions, job: (frame: Frame) => Promise<T>): Promise<T> {
  if (options.format === undefined || options.size === undefined) {
    throw new Refusal('The layout is not known: give --format and --size.');
  }
  const number = (name: 'stride' | 'offset'): number | undefined =>
    options[name] === undefined ? undefined : parseWholeNumber(options[name], `--${name}`);
  const layout = resolveLayout({
    format: options.format,
    ...parseSize(options.size),
    stride: number('stride'),
    offset: number('offset'),
  });
  return withFile(path, async source => {
    const frame = openFrame(source, layout);
    const result = await job(frame);
    const rows = wholeRows(frame);
    if (rows < layout.height) warn(`The file is ${describeShortfall(layout, lackingBytes(frame), rows)}.`);
    return result;
  });
}
