import type { Command } from 'commander';
import { lackingBytes, wholeRows } from '../decode/frame';
import { probe } from '../decode/probe';
import { Refusal } from '../errors';
import { describeShortfall } from '../layout/fit';
import { parseWholeNumber } from '../layout/numbers';
import { pixelText } from '../render/pixel-text';
import { addLayoutOptions, type LayoutOptions } from './layout-options';
import { withFrame } from './open-frame';
import { print, printJson } from './terminal';

export function addProbe(program: Command): void {
  const command = program
    .command('probe')
    .description("print one pixel's value and the bytes it came from")
    .argument('<file>')
    .argument('<x>')
    .argument('<y>')
    .option('--json', 'print JSON');
  addLayoutOptions(command).action((file: string, x: string, y: string, options: LayoutOptions & { json?: true }) =>
    withFrame(file, options, async frame => {
      const pixel = await probe(frame, parseWholeNumber(x, 'X'), parseWholeNumber(y, 'Y'));
      if (pixel.samples.every(sample => sample.value === null)) {
        const shortfall = describeShortfall(frame.layout, lackingBytes(frame), wholeRows(frame));
        throw new Refusal(`Pixel (${pixel.x}, ${pixel.y}) is missing: the file is ${shortfall}.`);
      }
      if (options.json) printJson(pixel);
      else print(pixelText(pixel, frame.layout));
    }),
  );
}
