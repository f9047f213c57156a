import fs from 'node:fs';
import path from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import v8 from 'node:v8';
import vm from 'node:vm';
import * as vscode from 'vscode';
import { reportLimit } from './report';

// Runs inside the extension host.

const { executeCommand } = vscode.commands;
const megabytes = (bytes: number) => bytes / 2 ** 20;
/** Longer than the worker lingers. */
const REST_MS = 7000;

async function view(file: string, stayMs: number, meanwhile?: () => Thenable<unknown>) {
  await executeCommand('rawbuf.open', vscode.Uri.file(path.resolve(process.env.RAWBUF_BENCH, file)));
  await sleep(stayMs);
  while (
    !(await executeCommand('rawbuf.goToPixel', { x: 9, y: 9 }).then(
      () => true,
      () => false,
    ))
  )
    await sleep(20);
  await meanwhile?.();
  await executeCommand('workbench.action.closeAllEditors');
}

async function holdings() {
  await sleep(REST_MS);
  v8.setFlagsFromString('--expose-gc');
  vm.runInNewContext('gc')();
  const { heapUsed, external, rss } = process.memoryUsage();
  return {
    workers: process.report.getReport().workers.length,
    handles: fs.readdirSync('/proc/self/fd').length,
    active: process.getActiveResourcesInfo().length,
    heapMB: Math.round(megabytes(heapUsed + external)),
    residentMB: Math.round(megabytes(rss)),
  };
}

export async function run() {
  await sleep(REST_MS);
  console.log(`Active before a buffer is opened: ${vscode.extensions.getExtension('rawbuf.rawbuf').isActive}`);
  const before = process.memoryUsage.rss();
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  for (const name of ['huge.raw', 'video.raw']) {
    let peak = 0;
    const sampler = setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 20);
    await view(name, 12_000);
    clearInterval(sampler);
    reportLimit(`Memory added to the extension host by ${name}`, megabytes(peak - before), 'MB', 300);
  }
  reportLimit("Longest stall of the host's event loop, opening those", delays.max / 1e6, 'ms', 50);

  // A leak would go on growing in the second hundred, where the allocator's pools do not.
  console.log(`Before: ${JSON.stringify(await holdings())}`);
  for (const total of [100, 200]) {
    for (let round = 0; round < 100; round++) await view('frame.raw', 0);
    console.log(`After ${total} opens and closes: ${JSON.stringify(await holdings())}`);
  }

  // Counting the holdings is a stall of the benchmark's own.
  await sleep(1000);
  delays.reset();
  await view(process.env.RAWBUF_CROWD, 6000, () => executeCommand('rawbuf.saveLayoutForFolder', '*.raw'));
  reportLimit('Longest stall among 200,000 files and 5,000 rules', delays.max / 1e6, 'ms', 50);
  delays.disable();
}
