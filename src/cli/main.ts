#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { reported, sendFaultsTo } from '../errors';
import { addConvert } from './convert';
import { addDetect } from './detect';
import { addDiff } from './diff';
import { addFormats } from './formats';
import { addInspect } from './inspect';
import { addProbe } from './probe';
import { SCAN_THREAD } from './scan-word';
import { printWarnings, write } from './terminal';

/** The exit code of any failure. Node's own for a crash is 1, which here means that `diff` found a difference. */
const FAILED = 2;

const SUBCOMMANDS = new Map(
  Object.entries({
    probe: addProbe,
    convert: addConvert,
    detect: addDetect,
    inspect: addInspect,
    diff: addDiff,
    formats: addFormats,
  }),
);

const stacks: string[] = [];
sendFaultsTo(stack => stacks.push(stack));

function fail(error: unknown): void {
  const { message } = reported(error);
  process.stderr.write([`rawbuf: ${message}`, ...stacks.splice(0), ''].join('\n'));
  process.exitCode = FAILED;
}

process.on('uncaughtException', error => {
  fail(error);
  process.exit();
});

const program = new Command('rawbuf')
  .description('Read headerless camera buffers. A file may be a pipe, or "-" for standard input.')
  .version(version)
  .exitOverride()
  .configureOutput({
    writeOut: write,
    outputError: (text, writeError) => writeError(text.replace(/^error:/, 'rawbuf:')),
  });

async function run(word = ''): Promise<void> {
  if (word === SCAN_THREAD) return (await import('./scan-thread')).helpToScan();
  // Setting up the options of all the subcommands takes milliseconds.
  const named = SUBCOMMANDS.get(word);
  for (const add of named ? [named] : SUBCOMMANDS.values()) add(program);
  await program.parseAsync();
}

run(process.argv.at(2)).then(printWarnings, (error: unknown) => {
  if (!(error instanceof CommanderError)) fail(error);
  else if (error.exitCode !== 0) process.exitCode = FAILED;
});
