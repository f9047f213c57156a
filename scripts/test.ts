import fs from 'node:fs';
import path from 'node:path';
import { outputFolder } from './support/paths';
import { run, runMain } from './support/run';
import { ensurePackages, missingOf, TEST_PACKAGES, WORKBENCH_PACKAGES } from './support/system-packages';
import { readReport, type Report, reportArgs, Tally } from './support/tally';
import { releaseVsix } from './support/vsix';
import { installWorkbench } from './workbench/install';
import { whyNoServer } from './workbench/requirements';

const tally = new Tally();

/** For steps that only compute, and so cannot time out. They get the processor while the others wait. */
const IN_BACKGROUND = new Set(['lint', 'typecheck', 'test:analysis']);

/** Runs an npm script, adds its tests to the tally, and tells whether it succeeded. */
async function step(script: string, args: string[] = [], report?: () => Report | undefined): Promise<boolean> {
  console.log(`\n== ${script}`);
  const nice = IN_BACKGROUND.has(script) && process.platform !== 'win32' ? ['nice', '-n', '10'] : [];
  const [program, ...words] = [...nice, 'npm', 'run', '--silent', script, '--', ...args];
  const succeeded = await run(program, words).then(
    () => true,
    () => false,
  );
  tally.add(script, succeeded, report?.());
  return succeeded;
}

function suite(script: string, argsFor: (reportFile: string) => string[] = reportArgs): Promise<boolean> {
  const reportFile = path.join(outputFolder, `${script.replace(':', '-')}.json`);
  fs.rmSync(reportFile, { force: true });
  return step(script, argsFor(reportFile), () => readReport(reportFile));
}

/** Resolves to the reason, if the editor's suites cannot run here. */
async function prepareEditor(): Promise<string | undefined> {
  const obstacle = whyNoServer(process, missingOf(WORKBENCH_PACKAGES));
  if (!obstacle) await installWorkbench();
  return obstacle;
}

runMain(async () => {
  fs.mkdirSync(outputFolder, { recursive: true });

  // Linux is where everything can be had. Elsewhere, a test that lacks a tool is skipped.
  const tools = process.platform === 'linux' ? ensurePackages(TEST_PACKAGES) : Promise.resolve();
  const packaged = step('package');
  const background = Promise.all([
    step('lint'),
    step('typecheck'),
    tools.then(
      () => suite('test:analysis'),
      () => undefined,
    ),
  ]);
  const [obstacle] = await Promise.all([
    tools.then(prepareEditor),
    Promise.all([tools, packaged]).then(() => suite('test:unit')),
  ]);
  if (await packaged) {
    process.env.RAWBUF_VSIX = releaseVsix;
    if (obstacle) {
      tally.skip(
        'test:workbench and test:host',
        `${obstacle} \`npm run test:desktop\` runs the host suite without it.`,
      );
    } else {
      await suite('test:workbench');
      await suite('test:host', reportFile => [reportFile]);
    }
    // The other case installs every dependency again, which takes a minute.
    await suite('test:install', reportFile => [...reportArgs(reportFile), '--testNamePattern=npm pack']);
  }
  await background;

  console.log(`\n${tally.summary()}`);
  process.exitCode = tally.succeeded ? 0 : 1;
});
