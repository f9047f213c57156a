import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot: string = fileURLToPath(new URL('../..', import.meta.url));

/** Git-ignored home of whatever the scripts generate. */
export const outputFolder: string = path.join(projectRoot, 'out');

export const samplesFolder: string = path.join(outputFolder, 'samples');

/** Large downloads live outside the checkout, so that every clone shares them. */
export const cacheFolder: string = path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'), 'rawbuf');
