import fs from 'node:fs';

/** The part of Vitest's JSON report that is read here; the host suite writes the same counts. */
export interface Report {
  numTotalTests: number;
  numPassedTests: number;
  numFailedTests: number;
  /** `needs` is set by test/support/needs.ts. */
  testResults?: { name: string; assertionResults: { status: string; meta?: { needs?: string } }[] }[];
}

/** The arguments with which Vitest writes a report, besides its usual output. */
export function reportArgs(file: string): string[] {
  return ['--reporter=default', '--reporter=json', `--outputFile.json=${file}`];
}

export function readReport(file: string): Report | undefined {
  return fs.existsSync(file) ? (JSON.parse(fs.readFileSync(file, 'utf8')) as Report) : undefined;
}

/** Adds up the steps of a run, and names what failed and what was left out. */
export class Tally {
  private passed = 0;
  private failed = 0;
  private skipped = 0;
  private readonly failedSteps: string[] = [];
  private readonly skips: string[] = [];

  get succeeded(): boolean {
    return this.failed === 0;
  }

  /** A step that fails without a failed test counts as one failure. */
  add(step: string, succeeded: boolean, report?: Report): void {
    const { numTotalTests: total = 0, numPassedTests: passed = 0, numFailedTests: failed = 0 } = report ?? {};
    this.passed += passed;
    this.failed += succeeded ? failed : Math.max(failed, 1);
    this.skipped += total - passed - failed;
    if (!succeeded) this.failedSteps.push(step);

    for (const { name, assertionResults } of report?.testResults ?? []) {
      const file = name.replaceAll('\\', '/').replace(/^.*\/test\//, 'test/');
      const needs = assertionResults.flatMap(({ meta }) => meta?.needs ?? []);
      for (const what of new Set(needs)) {
        this.skip(`${step}: ${needs.filter(other => other === what).length} in ${file}`, `needs ${what}`);
      }
    }
  }

  skip(what: string, reason: string): void {
    this.skips.push(`Skipped ${what}: ${reason}`);
  }

  summary(): string {
    const failures = this.failedSteps.length > 0 ? [`Failed: ${this.failedSteps.join(', ')}`] : [];
    const skipped = this.skipped > 0 ? [`${this.skipped} skipped`] : [];
    return [...this.skips, ...skipped, ...failures, `${this.passed} passed, ${this.failed} failed`].join('\n');
  }
}
