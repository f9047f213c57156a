import { Option, type Command } from 'commander';
import { extname } from 'node:path';
import { autoTone } from '../analysis/auto-tone';
import { wholeRows, type Frame } from '../decode/frame';
import { Refusal } from '../errors';
import { encodeNpy } from '../export/npy';
import type { Chunks, Progress } from '../export/output';
import { pictureBands } from '../export/picture';
import { encodePng } from '../export/png';
import { encodePpm } from '../export/ppm';
import { interruptible } from '../host/interruptible';
import { writeWhole } from '../host/write-file';
import { depthOf } from '../layout/layout';
import { viewsOf } from '../render/develop';
import { plainTone } from '../render/tone';
import { listed, quoted } from '../text';
import { addLayoutOptions, type LayoutOptions } from './layout-options';
import { withFrame } from './open-frame';
import { printJson, warn, withProgress } from './terminal';

interface ConvertOptions extends LayoutOptions {
  tone: 'auto' | 'none';
  force?: true;
  json?: true;
}

type Encoder = (frame: Frame, options: ConvertOptions, progress: Progress) => Chunks;

function pictureEncoder(encode: typeof encodePng): Encoder {
  return async function* (frame, options, progress) {
    const { layout } = frame;
    const tone = options.tone === 'auto' ? await autoTone(frame) : plainTone(depthOf(layout));
    yield* encode(layout.width, layout.height, pictureBands(frame, { view: viewsOf(layout)[0], tone }, progress));
  };
}

const ENCODERS = new Map<string, Encoder>([
  ['.npy', (frame, _options, progress) => encodeNpy(frame, progress)],
  ['.png', pictureEncoder(encodePng)],
  ['.ppm', pictureEncoder(encodePpm)],
]);

/** Ctrl+C cancels the job instead of ending the process, so that the unfinished file is removed. */
function cancelledByUser(): AbortSignal {
  const job = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) {
    process.once(name, () => {
      job.abort(new Refusal('Interrupted.'));
    });
  }
  return job.signal;
}

async function convert(file: string, out: string, options: ConvertOptions): Promise<void> {
  const extension = extname(out).toLowerCase();
  const encode = ENCODERS.get(extension);
  if (!encode) throw new Refusal(`Cannot write ${quoted(out)}: its name must end in ${listed([...ENCODERS.keys()])}.`);
  const signal = cancelledByUser();
  await withFrame(file, options, async opened => {
    const frame = { ...opened, source: interruptible(opened.source, signal) };
    await withProgress('Converting', progress =>
      writeWhole(out, encode(frame, options, progress), { replace: options.force ?? false, inputs: [file] }),
    );
    if (wholeRows(frame) < frame.layout.height) {
      warn(extension === '.npy' ? 'Only the whole rows were written.' : 'The missing pixels are striped.');
    }
    if (options.json) printJson({ output: out, layout: frame.layout.spec });
  });
}

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('write the exact samples (.npy) or the picture (.png, .ppm)')
    .argument('<file>')
    .argument('<out>')
    .addOption(new Option('--demosaic <method>').choices(['bilinear']).default('bilinear'))
    .addOption(new Option('--tone <mode>', '"none" only scales to 8 bits').choices(['auto', 'none']).default('auto'))
    .option('--force', 'replace an existing output file')
    .option('--json', 'print JSON');
  addLayoutOptions(command).action(convert);
}
