import type { Progress } from '../export/output';
import { systemCode } from '../host/system-errors';

const PROGRESS_DELAY_MS = 300;

/** Standard output is touched only when there is something to write, since setting it up takes milliseconds. */
export function write(text: string): void {
  // A reader such as `head` may close the pipe early.
  if (!process.stdout.listeners('error').includes(unlessClosed)) process.stdout.on('error', unlessClosed);
  process.stdout.write(text);
}

function unlessClosed(error: Error): void {
  if (systemCode(error) !== 'EPIPE') throw error;
}

export function print(text: string): void {
  write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}

const warnings = new Set<string>();

/** Held until the job is done, so that a refusal stands alone. */
export function warn(text: string): void {
  warnings.add(text);
}

export function printWarnings(): void {
  for (const text of warnings) process.stderr.write(`rawbuf: warning: ${text}\n`);
}

export function printTable(rows: string[][]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map(row => row[column].length)));
  const lines = rows.map(row => row.map((cell, column) => cell.padEnd(widths[column])).join('  '));
  print(lines.map(line => line.trimEnd()).join('\n'));
}

/** Shows a percentage once a job has run for a moment, on a terminal only. */
export async function withProgress<T>(label: string, job: (progress: Progress) => Promise<T>): Promise<T> {
  const start = performance.now();
  const show = (text: string): void => {
    if (performance.now() - start > PROGRESS_DELAY_MS && process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
  };
  try {
    return await job(share => {
      show(`${label} ${Math.floor(100 * share)}%`);
    });
  } finally {
    show('');
  }
}
