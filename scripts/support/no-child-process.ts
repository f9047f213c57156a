import type * as childProcess from 'node:child_process';

// Stands in for node:child_process in the bundles. Commander loads that, at a tenth of the time that a short command
// takes, for a kind of subcommand that Rawbuf has none of.
export const spawn: typeof childProcess.spawn = () => {
  throw new Error('The command line starts no other program.');
};
