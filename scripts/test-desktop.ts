import path from 'node:path';
import { runTests } from '@vscode/test-electron';
import { buildHostSuite } from './support/host-suite';
import { cacheFolder, projectRoot } from './support/paths';
import { runMain } from './support/run';
import { makeTempFolder, removeFolder } from './support/temp';
import { prepareProfile } from './workbench/profile';

runMain(async () => {
  const extensionTestsPath = await buildHostSuite();
  const profile = makeTempFolder();
  try {
    await runTests({
      cachePath: path.join(cacheFolder, 'desktop'),
      extensionDevelopmentPath: projectRoot,
      extensionTestsPath,
      launchArgs: prepareProfile(profile),
    });
  } finally {
    removeFolder(profile);
  }
});
