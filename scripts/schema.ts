import fs from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { rulesSchema } from '../src/layout/rules/schema';
import { projectRoot } from './support/paths';

async function writeSchema(filepath: string): Promise<void> {
  const options = { ...(await resolveConfig(filepath)), filepath };
  fs.writeFileSync(filepath, await format(JSON.stringify(rulesSchema()), options));
  console.log(`Wrote ${filepath}`);
}

void writeSchema(path.join(projectRoot, 'media', 'rawbuf.schema.json'));
