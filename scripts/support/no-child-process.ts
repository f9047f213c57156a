import type * as childProcess from 'node:child_process';

// Stands in for node:child_process in the bundles. Commander loads it only for external subcommands, which Rawbuf does
// not have, and loading it takes a tenth of a short command's time.
export const spawn: typeof childProcess.spawn = () => {
  throw new Error('The command line starts no other program.');
};
