import type { Page } from 'playwright-core';
import { buildHostSuite } from './support/host-suite';
import { projectRoot } from './support/paths';
import { runMain } from './support/run';
import { makeTempFolder, removeFolder } from './support/temp';
import { launchBrowser } from './workbench/browser';
import { selectedRelease } from './workbench/releases';
import { type Server, startServer } from './workbench/server';

const TIMEOUT_MS = 240_000;

/** What the workbench logs besides the suite's results: of interest only after a failure. */
const chatter: string[] = [];

function log(_level: string, args: unknown[]): void {
  const line = args.join(' ');
  if (/^(ok|FAIL) /.test(line)) console.log(line);
  else chatter.push(line);
}

/** Opens a development window that runs the suite, and resolves to the suite's exit code. */
async function runSuite(page: Page, origin: string, suite: string): Promise<number> {
  const remote = (file: string): string => `vscode-remote://${new URL(origin).host}${encodeURI(file)}`;
  const payload = JSON.stringify([
    ['extensionDevelopmentPath', remote(projectRoot)],
    ['extensionTestsPath', remote(suite)],
  ]);

  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('The host suite did not finish in time.')), TIMEOUT_MS).unref();
    // A workbench that runs extension tests calls these two.
    Promise.all([page.exposeFunction('codeAutomationLog', log), page.exposeFunction('codeAutomationExit', resolve)])
      .then(() => page.goto(`${origin}/?${new URLSearchParams({ payload }).toString()}`))
      .catch(reject);
  });
}

// The optional argument names a file for the suite's counts.
runMain(async () => {
  const suite = await buildHostSuite();
  const profile = makeTempFolder();
  let server: Server | undefined;
  try {
    server = await startServer({
      profile,
      extraArgs: selectedRelease().extensionTestArgs,
      env: { RAWBUF_REPORT: process.argv[2] },
    });
    const browser = await launchBrowser();
    const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
    process.exitCode = await runSuite(page, server.origin, suite).finally(() => browser.close());
  } finally {
    if (process.exitCode !== 0) console.log(`\nThe workbench's log:\n${chatter.join('\n')}`);
    await server?.stop();
    removeFolder(profile);
  }
});
