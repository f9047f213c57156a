import fs from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { rulesSchema } from '../src/rules/schema';
import { colourTablesModule } from './colour-tables';
import { formatsPage } from './formats-page';
import { kernelsModule } from './kernels';
import { projectRoot } from './support/paths';

/** Rewrites the committed files that are made from other sources. Tests check that they are up to date. */
async function generate(): Promise<void> {
  const filepath = path.join(projectRoot, 'media/rawbuf.schema.json');
  fs.writeFileSync(
    filepath,
    await format(JSON.stringify(rulesSchema()), { ...(await resolveConfig(filepath)), filepath }),
  );
  fs.writeFileSync(path.join(projectRoot, 'docs/formats.md'), await formatsPage());
  fs.writeFileSync(path.join(projectRoot, 'src/simd/module.ts'), kernelsModule());
  fs.writeFileSync(path.join(projectRoot, 'src/render/colour-tables.ts'), colourTablesModule());
}

void generate();
