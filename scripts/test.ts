import fs from 'node:fs';
import path from 'node:path';
import { outputFolder } from './support/paths';
import { run, runMain } from './support/run';
import { ensurePackages, TEST_PACKAGES } from './support/system-packages';
import { releaseVsix } from './support/vsix';
import { installWorkbench } from './workbench/install';

interface Counts {
  passed: number;
  failed: number;
  skipped: number;
}

/** The part of Vitest's JSON report that is read here; the host suite writes the same shape. */
export interface Report {
  numTotalTests: number;
  numPassedTests: number;
  numFailedTests: number;
}

const reportFile = path.join(outputFolder, 'report.json');
const NO_TESTS: Counts = { passed: 0, failed: 0, skipped: 0 };
const total: Counts = { ...NO_TESTS };
const failedSteps: string[] = [];

/** Runs an npm script and adds its tests to the total. A failure with no failed test to show for it counts as one. */
async function step(script: string, args: string[] = [], counts = (): Counts => NO_TESTS): Promise<void> {
  console.log(`\n== ${script}`);
  const succeeded = await run('npm', ['run', '--silent', script, '--', ...args]).then(
    () => true,
    () => false,
  );
  const { passed, failed, skipped } = counts();
  total.passed += passed;
  total.failed += succeeded ? failed : Math.max(failed, 1);
  total.skipped += skipped;
  if (!succeeded) failedSteps.push(script);
}

/** Suites share the report file, so only one runs at a time. */
function suite(script: string, args: string[]): Promise<void> {
  fs.rmSync(reportFile, { force: true });
  return step(script, args, readCounts);
}

function readCounts(): Counts {
  if (!fs.existsSync(reportFile)) return NO_TESTS;
  const report = JSON.parse(fs.readFileSync(reportFile, 'utf8')) as Report;
  const { numPassedTests: passed, numFailedTests: failed } = report;
  return { passed, failed, skipped: report.numTotalTests - passed - failed };
}

runMain(async () => {
  fs.mkdirSync(outputFolder, { recursive: true });
  const vitestArgs = ['--reporter=default', '--reporter=json', `--outputFile.json=${reportFile}`];

  // Together, these keep both cores busy. The editor's suites then have the machine to themselves.
  const packages = ensurePackages(TEST_PACKAGES);
  await Promise.all([
    step('lint'),
    step('typecheck'),
    packages.then(installWorkbench),
    Promise.all([packages, step('package')]).then(() => suite('test:unit', vitestArgs)),
  ]);
  if (!failedSteps.includes('package')) {
    process.env.RAWBUF_VSIX = releaseVsix;
    await suite('test:workbench', vitestArgs);
    await suite('test:host', [reportFile]);
    // The other case installs every dependency again, which takes a minute.
    await suite('test:install', [...vitestArgs, '--testNamePattern=npm pack']);
  }

  if (failedSteps.length > 0) console.log(`\nFailed: ${failedSteps.join(', ')}`);
  console.log(`\n${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
  process.exitCode = total.failed > 0 ? 1 : 0;
});
