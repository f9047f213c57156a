import fs from 'node:fs';
import path from 'node:path';

interface Manifest {
  name: string;
  version: string;
  license: string;
}

/** The licences of the packages that the given bundled files come from. */
export function licenceNotices(bundledFiles: string[]): string {
  const folders = new Set(bundledFiles.flatMap(file => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].sort().map(folder => {
    const { name, version, license } = JSON.parse(
      fs.readFileSync(path.join(folder, 'package.json'), 'utf8'),
    ) as Manifest;
    const files = fs.readdirSync(folder).filter(file => /^licen[cs]e/i.test(file));
    if (files.length === 0) throw new Error(`${name} is bundled but has no licence file.`);
    const texts = files.map(file => fs.readFileSync(path.join(folder, file), 'utf8').trim());
    return [`${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  return `${['Rawbuf includes the following software.', ...notices].join(`\n\n${'='.repeat(80)}\n\n`)}\n`;
}
