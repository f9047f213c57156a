import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { outputFolder, samplesFolder } from './support/paths';
import { findOnPath, run, runMain } from './support/run';
import { ensurePackages, SERVER_PACKAGES } from './support/system-packages';
import { packageExtension } from './support/vsix';
import { prepareProfile } from './workbench/profile';
import { folderUrl, startServer } from './workbench/server';

async function openDesktop(vsix: string): Promise<void> {
  const profile = prepareProfile(path.join(outputFolder, 'desktop'));
  await run('code', [...profile, '--install-extension', vsix, '--force']);
  await run('code', [...profile, '--disable-workspace-trust', '--new-window', samplesFolder]);
}

async function serve(vsix: string): Promise<void> {
  await ensurePackages(SERVER_PACKAGES);
  const password = randomBytes(12).toString('hex');
  const { origin } = await startServer({ profile: path.join(outputFolder, 'server'), vsix, password });
  console.log(`\nOpen      ${folderUrl(origin, samplesFolder)}\nPassword  ${password}\n\nCtrl+C stops the server.`);
}

/**
 * In the terminal of a remote or WSL window, `code` only forwards to the user's running VS Code: it ignores the
 * profile arguments, and would install the extension into their own profile.
 */
function hasDesktop(): boolean {
  const code = findOnPath('code');
  return code !== undefined && !code.includes('remote-cli') && !process.env.WSL_DISTRO_NAME;
}

runMain(async () => {
  await run('npm', ['run', '--silent', 'samples']);
  const vsix = await packageExtension();
  await (hasDesktop() ? openDesktop(vsix) : serve(vsix));
});
