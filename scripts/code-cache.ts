import fs from 'node:fs';
import path from 'node:path';
import { RECORD_VARIABLE } from './deferred-bundle';
import { run } from './support/run';
import { makeTempFolder, removeFolder } from './support/temp';

const FRAME = 'frame_64x64.raw';
const RULES = { version: 1, layouts: { '*.raw': { format: 'SRGGB12_CSI2P', width: 64, height: 64 } } };
/** The quick commands, in which compiling counts. Every run reads all of what they share, so more is not better. */
const TYPICAL_RUNS = [`convert ${FRAME} out.npy`, `probe ${FRAME} 1 1`];

/** Makes the command line's code cache. It serves the Node that builds, which for an installation is the user's own. */
export async function recordCodeCache(cli: string): Promise<void> {
  const cwd = makeTempFolder();
  try {
    fs.writeFileSync(path.join(cwd, FRAME), new Uint8Array(64 * 96));
    fs.writeFileSync(path.join(cwd, '.rawbuf.json'), JSON.stringify(RULES));
    const env = { ...process.env, [RECORD_VARIABLE]: '1' };
    for (const line of TYPICAL_RUNS)
      await run(process.execPath, [path.resolve(cli), ...line.split(' ')], { cwd, env, stdio: 'pipe' });
  } finally {
    removeFolder(cwd);
  }
}
