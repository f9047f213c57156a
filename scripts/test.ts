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
const total: Counts = { passed: 0, failed: 0, skipped: 0 };
const failedSteps: string[] = [];

/** Runs an npm script and adds its tests to the total. A failure with no failed test to show for it counts as one. */
async function step(script: string, args: string[] = []): Promise<void> {
  console.log(`\n== ${script}`);
  fs.rmSync(reportFile, { force: true });
  const succeeded = await run('npm', ['run', '--silent', script, '--', ...args]).then(
    () => true,
    () => false,
  );
  const { passed, failed, skipped } = readCounts();
  total.passed += passed;
  total.failed += succeeded ? failed : Math.max(failed, 1);
  total.skipped += skipped;
  if (!succeeded) failedSteps.push(script);
}

function readCounts(): Counts {
  if (!fs.existsSync(reportFile)) return { passed: 0, failed: 0, skipped: 0 };
  const report = JSON.parse(fs.readFileSync(reportFile, 'utf8')) as Report;
  const { numPassedTests: passed, numFailedTests: failed } = report;
  return { passed, failed, skipped: report.numTotalTests - passed - failed };
}

runMain(async () => {
  fs.mkdirSync(outputFolder, { recursive: true });
  const vitestArgs = ['--reporter=default', '--reporter=json', `--outputFile.json=${reportFile}`];

  // None of these writes a report, so they can run together.
  await Promise.all([step('lint'), step('typecheck'), ensurePackages(TEST_PACKAGES).then(installWorkbench)]);
  await step('package');
  await step('test:unit', vitestArgs);
  if (!failedSteps.includes('package')) {
    process.env.RAWBUF_VSIX = releaseVsix;
    await step('test:workbench', vitestArgs);
    await step('test:host', [reportFile]);
    // The other case installs every dependency again, which takes a minute.
    await step('test:install', [...vitestArgs, '--testNamePattern=npm pack']);
  }

  if (failedSteps.length > 0) console.log(`\nFailed: ${failedSteps.join(', ')}`);
  console.log(`\n${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
  process.exitCode = total.failed > 0 ? 1 : 0;
});
