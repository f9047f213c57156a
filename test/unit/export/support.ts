import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll } from 'vitest';
import { makeTempFolder, removeFolder } from '../../../scripts/support/temp';
import { planExport } from '../../../src/export';
import { deflate } from '../../../src/host/deflate';
import { frameOf } from '../../support/frames';
import { needProgram } from '../../support/needs';
import { scatter } from '../../support/reference';

export async function exported(bytes, spec, request) {
  const plan = await planExport(await frameOf(bytes, spec), request, deflate);
  const chunks = [];
  for await (const chunk of plan.chunks()) chunks.push(chunk.slice());
  return { ...plan, file: Buffer.concat(chunks) };
}

export function grid(width, height, valueAt) {
  return Uint16Array.from({ length: width * height }, (_, at) => valueAt(at % width, Math.floor(at / width)));
}

export function noise(length) {
  return Uint8Array.from({ length }, (_, at) => scatter(at, 0, 256));
}

/** Little-endian. */
export function words(samples) {
  return Buffer.from(Uint16Array.from(samples).buffer);
}

/** A folder in which other programs read what was exported. */
export function useReaders() {
  const folder = makeTempFolder();
  afterAll(() => removeFolder(folder));
  return {
    folder,
    save: (name, bytes) => fs.writeFileSync(path.join(folder, name), bytes),
    load: name => fs.readFileSync(path.join(folder, name)),
    run: line => {
      const [program, ...args] = line.split(' ');
      needProgram(program);
      return execFileSync(program, args, { cwd: folder, maxBuffer: 2 ** 28, stdio: 'pipe' });
    },
  };
}
