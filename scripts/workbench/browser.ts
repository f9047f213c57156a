import { type Browser, chromium } from 'playwright-core';
import { findOnPath } from '../support/run';

export function findChromium(): string | undefined {
  return process.env.RAWBUF_CHROMIUM || ['chromium', 'chromium-browser', 'google-chrome'].map(findOnPath).find(Boolean);
}

/** Starts the system's Chromium, headless and unable to resolve names, so that no test depends on the network. */
export async function launchBrowser(): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('Chromium is not on the PATH. Install it, or name it in RAWBUF_CHROMIUM.');
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}
