import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { run } from '../support/run';
import { installWorkbench } from './install';
import { prepareProfile } from './profile';

export interface ServerOptions {
  /** Folder for the server's settings, extensions and logs. */
  profile: string;
  /** A packaged extension to install first. */
  vsix?: string;
  /** If this is undefined, the server asks for no password. */
  password?: string;
  /** Whether folders open in Restricted Mode until the user trusts them. */
  workspaceTrust?: boolean;
  extraArgs?: string[];
  /** Variables for the server and its extension hosts. */
  env?: NodeJS.ProcessEnv;
}

export interface Server {
  /** Such as `http://127.0.0.1:41234`. */
  origin: string;
  stop(): Promise<void>;
}

const START_TIMEOUT_MS = 60_000;
const SERVER_ARGS = [
  '--bind-addr=127.0.0.1:0',
  '--disable-getting-started-override',
  '--disable-proxy',
  '--disable-telemetry',
  '--disable-update-check',
  '--ignore-last-opened',
];

/** Starts code-server on a free loopback port, installing it if need be. It ends with this process at the latest. */
export async function startServer(options: ServerOptions): Promise<Server> {
  const { profile, vsix, password, workspaceTrust = false, extraArgs = [] } = options;
  const { node, codeServer } = await installWorkbench();

  const config = path.join(profile, 'code-server.yaml');
  const cli = [codeServer, '--config', config, ...prepareProfile(profile)];
  fs.writeFileSync(config, password ? `auth: password\npassword: "${password}"\n` : 'auth: none\n', { mode: 0o600 });
  // Not the caller's environment: PORT, PASSWORD or VSCODE_IPC_HOOK_CLI there would redirect the server.
  const env = { PATH: process.env.PATH, HOME: profile, EXTENSIONS_GALLERY: '{}', ...options.env };

  if (vsix) await run(node, [...cli, '--install-extension', vsix, '--force'], { env, stdio: 'pipe' });

  const trustArgs = workspaceTrust ? [] : ['--disable-workspace-trust'];
  const child = spawn(node, [...cli, ...SERVER_ARGS, ...trustArgs, ...extraArgs], { env, detached: true });
  const stop = superviseGroup(child);
  try {
    return { origin: await listeningOrigin(child), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Returns a function that ends the child and its extension hosts, which share its process group. */
function superviseGroup(child: ChildProcessWithoutNullStreams): () => Promise<void> {
  const closed = new Promise(resolve => child.once('close', resolve));
  const kill = (): void => {
    try {
      if (child.pid) process.kill(-child.pid, 'SIGKILL');
    } catch {
      // It has gone already.
    }
  };
  // A detached group does not get the terminal's signals, and Node skips 'exit' handlers when a signal ends it.
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const exit = (): never => process.exit(130);
  process.once('exit', kill);
  for (const signal of signals) process.once(signal, exit);

  return async () => {
    process.off('exit', kill);
    for (const signal of signals) process.off(signal, exit);
    kill();
    await closed;
  };
}

function listeningOrigin(child: ChildProcessWithoutNullStreams): Promise<string> {
  return new Promise((resolve, reject) => {
    let log = '';
    const fail = (reason: string): void => reject(new Error(`code-server ${reason}:\n${log}`));
    const read = (chunk: Buffer): void => {
      log = (log + String(chunk)).slice(-10_000);
      const origin = /listening on (http:\/\/[\d.:]+)\//.exec(log)?.[1];
      if (origin) resolve(origin);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.once('error', reject);
    child.once('close', () => fail('ended while starting'));
    setTimeout(() => fail('did not start in time'), START_TIMEOUT_MS).unref();
  });
}

export function folderUrl(origin: string, folder: string): string {
  return `${origin}/?${new URLSearchParams({ folder }).toString()}`;
}
