import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export function makeTempFolder(): string {
  return fs.mkdtempSync(path.join(os.tmpdir(), 'rawbuf-'));
}

export function removeFolder(folder: string): void {
  // A process that was just ended may still be writing its log there.
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
