import fs from 'node:fs';
import path from 'node:path';

/** Keeps welcome pages, chat and update checks out of the way. */
const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'git.enabled': false,
  'telemetry.telemetryLevel': 'off',
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
};

/**
 * Prepares `folder` to hold VS Code's settings and extensions in place of the user's own, and returns the arguments
 * that select it, which desktop VS Code and code-server share. Settings saved there earlier are kept.
 */
export function prepareProfile(folder: string): string[] {
  const userData = path.join(folder, 'user-data');
  const settings = path.join(userData, 'User/settings.json');
  if (!fs.existsSync(settings)) {
    fs.mkdirSync(path.dirname(settings), { recursive: true });
    fs.writeFileSync(settings, JSON.stringify(QUIET_SETTINGS, null, 2));
  }
  return ['--user-data-dir', userData, '--extensions-dir', path.join(folder, 'extensions')];
}
