import { startTestServer } from './server';

/** Starts the one server that the workbench tests share. Vitest's workers inherit the environment. */
export default async function setup() {
  const server = await startTestServer();
  process.env.RAWBUF_VSIX = server.vsix;
  process.env.RAWBUF_SERVER = server.origin;
  return () => server.stop();
}
