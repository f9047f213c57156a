import path from 'node:path';
import { makeTempFolder, removeFolder } from '../../../scripts/support/temp';
import { packageExtension } from '../../../scripts/support/vsix';
import { type Server, startServer } from '../../../scripts/workbench/server';
import { addDebugExtension } from './debug-extension';

export interface TestServer extends Server {
  vsix: string;
}

/** Starts a throw-away server with the extension installed: the one in RAWBUF_VSIX, or else a fresh build. */
export async function startTestServer(workspaceTrust = false): Promise<TestServer> {
  const profile = makeTempFolder();
  try {
    const vsix = process.env.RAWBUF_VSIX || (await packageExtension(path.join(profile, 'rawbuf.vsix')));
    addDebugExtension(profile);
    const server = await startServer({ profile, vsix, workspaceTrust });
    return { origin: server.origin, vsix, stop: () => server.stop().then(() => removeFolder(profile)) };
  } catch (error) {
    removeFolder(profile);
    throw error;
  }
}

/** The server that the test run shares, where it suits; otherwise one of the caller's own. */
export async function acquireServer(workspaceTrust: boolean): Promise<Server> {
  const origin = process.env.RAWBUF_SERVER;
  // Workspace trust is a switch of the whole server, and the shared one has it off.
  return origin && !workspaceTrust ? { origin, stop: () => Promise.resolve() } : startTestServer(workspaceTrust);
}
