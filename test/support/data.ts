import fs from 'node:fs';
import path from 'node:path';
import { projectRoot } from '../../scripts/support/paths';

const dataFolder = path.resolve(projectRoot, process.env.RAWBUF_DATA || '../shared');

/** The path of a file of reference data, which is not in the repository. */
export function dataPath(name: string): string {
  return path.join(dataFolder, name);
}

/** For `test.runIf(hasData(name))`, which reports the test as skipped where the data is absent. */
export function hasData(name: string): boolean {
  return fs.existsSync(dataPath(name));
}
