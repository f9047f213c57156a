import fs from 'node:fs';
import path from 'node:path';
import { cached } from '../../scripts/support/cache';
import { run } from '../../scripts/support/run';

/** Smaller files are icons and diagrams. */
const LEAST_BYTES = 25_000;

/** The pictures of a Debian 12 package whose paths match. It is unpacked, and not installed. */
export async function picturesIn(name: string, pattern: RegExp): Promise<string[]> {
  const folder = await cached(`pictures-${name}`, async cwd => {
    await run('apt-get', ['download', name], { cwd });
    await run('dpkg', ['--extract', fs.readdirSync(cwd)[0], '.'], { cwd });
  });
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map(file => path.join(folder, file))
    .filter(file => pattern.test(file) && /\.(jpg|png|pgm)$/i.test(file) && fs.lstatSync(file).size > LEAST_BYTES)
    .sort();
}
