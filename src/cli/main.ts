#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { messageOf } from '../errors';
import { addConvert } from './convert';
import { addDetect } from './detect';
import { addDiff } from './diff';
import { addFormats } from './formats';
import { addInspect } from './inspect';
import { addProbe } from './probe';
import { printWarnings, write } from './terminal';

const REFUSED = 2;

const program = new Command('rawbuf')
  .description('Read headerless camera buffers.')
  .version(version)
  .exitOverride()
  .configureOutput({
    writeOut: write,
    outputError: (text, writeError) => writeError(text.replace(/^error:/, 'rawbuf:')),
  });
for (const add of [addProbe, addConvert, addDetect, addInspect, addDiff, addFormats]) add(program);

program.parseAsync().then(printWarnings, (error: unknown) => {
  if (!(error instanceof CommanderError)) process.stderr.write(`rawbuf: ${messageOf(error)}\n`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : REFUSED;
});
