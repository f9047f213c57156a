// Builds dist/ when npm installs or packs this folder. Plain JavaScript, because tsx may not be installed yet.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';

/**
 * `npm install -g GIT_URL` prepares its temporary clone with a second npm, which inherits -g. That one links the clone
 * into the global folder, over the directory that the first is about to fill, so the installed package would vanish
 * with the clone. This puts the directory back.
 */
function undoGlobalLink() {
  const { npm_config_global: isGlobal, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  const isTemporaryClone = path.basename(process.cwd()).startsWith('git-clone');
  if (isGlobal !== 'true' || !isTemporaryClone) return;

  const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  const isLink = fs.lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink && fs.realpathSync(installed) === fs.realpathSync('.')) {
    fs.unlinkSync(installed);
    fs.mkdirSync(installed);
  }
}

undoGlobalLink();
// A global installation leaves out the build tools.
if (!fs.existsSync('node_modules/tsx')) {
  execSync('npm install --global=false --prefix=. --include=dev --ignore-scripts', { stdio: 'inherit' });
}
execSync('npm run --silent build', { stdio: 'inherit' });
