import { runMain } from './support/run';
import { packageExtension } from './support/vsix';

runMain(async () => {
  await packageExtension();
});
