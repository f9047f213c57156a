import { runHostSuite } from './support/host-suite';
import { runMain } from './support/run';

// The optional argument names a file for the suite's counts.
runMain(() => runHostSuite('test/host/index.ts', { RAWBUF_REPORT: process.argv[2] }, /^(ok|FAIL) /));
