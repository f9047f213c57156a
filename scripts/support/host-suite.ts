import { build } from 'esbuild';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { launchBrowser, newUntappedPage } from '../workbench/browser';
import { selectedRelease } from '../workbench/releases';
import { type Server, startServer } from '../workbench/server';
import { outputFolder, projectRoot } from './paths';
import { run } from './run';
import { makeTempFolder, removeFolder } from './temp';

const TIMEOUT_MS = 400_000;

/** Builds the extension and a suite, and returns the path of the suite's bundle. */
export async function buildHostSuite(entry = 'test/host/index.ts'): Promise<string> {
  // It stays inside the extension's folder, so that VS Code gives it the extension's own API object.
  const outfile = path.join(outputFolder, 'host-suite.cjs');
  await run('npm', ['run', '--silent', 'build']);
  await build({
    entryPoints: [path.join(projectRoot, entry)],
    outfile,
    bundle: true,
    platform: 'node',
    external: ['vscode'],
  });
  return outfile;
}

/** Opens a development window that runs the suite, and resolves to the suite's exit code. */
async function runSuite(
  page: Page,
  origin: string,
  suite: string,
  log: (level: string, args: unknown[]) => void,
): Promise<number> {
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

/** Runs a suite in code-server's extension host, printing the lines that match `results`, and all after a failure. */
export async function runHostSuite(entry: string, env: NodeJS.ProcessEnv, results: RegExp): Promise<void> {
  const suite = await buildHostSuite(entry);
  const chatter: string[] = [];
  const log = (_level: string, args: unknown[]): void => {
    const line = args.join(' ');
    if (results.test(line)) console.log(line);
    else chatter.push(line);
  };
  const profile = makeTempFolder();
  let server: Server | undefined;
  try {
    server = await startServer({ profile, env, extraArgs: selectedRelease().extensionTestArgs });
    const browser = await launchBrowser();
    const page = await newUntappedPage(browser);
    process.exitCode = await runSuite(page, server.origin, suite, log).finally(() => browser.close());
  } finally {
    if (process.exitCode !== 0) console.log(`\nThe workbench's log:\n${chatter.join('\n')}`);
    await server?.stop();
    removeFolder(profile);
  }
}
