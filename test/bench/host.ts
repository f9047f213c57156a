import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import v8 from 'node:v8';
import vm from 'node:vm';
import * as vscode from 'vscode';
import { reportLimit } from './report';

// Runs inside the extension host.

const { executeCommand } = vscode.commands;
const megabytes = (bytes: number) => bytes / 2 ** 20;
/** Long enough for an idle worker to be stopped. */
const REST_MS = 7000;

async function openAndClose(file: string, stayMs: number, meanwhile?: () => Thenable<unknown>) {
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

async function resourcesHeld() {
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

/**
 * Reports the longest gap between turns of the event loop during `work`, and the most processor time that the thread had
 * in one. The rest of a gap is mostly spent waiting for a core, which the browser and the worker also want.
 */
async function reportStalls(what: string, work: () => Promise<void>) {
  const now = () => [performance.now(), parseInt(fs.readFileSync('/proc/thread-self/schedstat', 'utf8')) / 1e6];
  let last = now();
  let longest = [0, 0];
  const ticker = setInterval(() => {
    const next = now();
    longest = longest.map((most, clock) => Math.max(most, next[clock] - last[clock]));
    last = next;
  }, 2);
  await work();
  clearInterval(ticker);
  reportLimit(`Longest stall of the event loop, ${what}`, longest[0], 'ms', 50);
  reportLimit(`Longest work in one turn of it`, longest[1], 'ms', 50);
}

export async function run() {
  await sleep(REST_MS);
  console.log(`Active before a buffer is opened: ${vscode.extensions.getExtension('rawbuf.rawbuf').isActive}`);
  const before = process.memoryUsage.rss();
  await reportStalls('opening large files', async () => {
    for (const name of ['huge.raw', 'video.raw', 'float.raw', 'quad.raw']) {
      let peak = 0;
      const sampler = setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 20);
      await openAndClose(name, 12_000);
      clearInterval(sampler);
      reportLimit(`Memory added to the extension host by ${name}`, megabytes(peak - before), 'MB', 300);
    }
  });

  // A leak would go on growing in the second hundred, where the allocator's pools do not.
  console.log(`Before: ${JSON.stringify(await resourcesHeld())}`);
  for (const total of [100, 200]) {
    for (let round = 0; round < 100; round++) await openAndClose('frame.raw', 0);
    console.log(`After ${total} opens and closes: ${JSON.stringify(await resourcesHeld())}`);
  }

  await reportStalls('among 200,000 files and 5,000 rules', () =>
    openAndClose(process.env.RAWBUF_CROWD, 6000, () => executeCommand('rawbuf.saveLayoutForFolder', '*.raw')),
  );
}
