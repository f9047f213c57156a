import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import * as vscode from 'vscode';
import { releasedCases } from './released';
import { SingleFileSystem } from './single-file-system';

const { executeCommand } = vscode.commands;

const LAYOUT = { format: 'pRCC', width: 4, height: 2 };
const DUMP = Uint8Array.of(0x12, 0x34, 0x56, 0x78, 0x9a, 0xbc, 0xde, 0xf0, 0x11, 0x22, 0x33, 0x44);
/** The second pixel is 0x34 followed by the high half of 0x56. */
const SECOND_PIXEL = /^\(1, 0\) +Gr +837 +0x345 +0011 0100 0101$/m;
/** The last is 0x33 followed by the high half of 0x44. */
const LAST_PIXEL = /^\(3, 1\) +B +820 +0x334 /m;

async function writeDump(folder: vscode.Uri, name: string): Promise<vscode.Uri> {
  const uri = vscode.Uri.joinPath(folder, name);
  await vscode.workspace.fs.writeFile(uri, DUMP);
  return uri;
}

/** The extension host hears of a new tab a little after the command that opened it returns. */
async function activeTabOf(uri: vscode.Uri): Promise<vscode.Tab> {
  for (let tries = 0; tries < 100; tries++) {
    const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
    if (tab && (tab.input as { uri?: vscode.Uri } | undefined)?.uri?.path === uri.path) return tab;
    await sleep(50);
  }
  assert.fail(`No tab opened for ${uri.toString()}.`);
}

async function assertInViewer(uri: vscode.Uri): Promise<void> {
  const { input } = await activeTabOf(uri);
  assert.ok(input instanceof vscode.TabInputCustom, `${uri.path} is not in a custom editor.`);
  assert.equal(input.viewType, 'rawbuf.viewer');
}

async function copySecondPixel(uri: vscode.Uri): Promise<string> {
  await executeCommand('rawbuf.open', uri, LAYOUT);
  await assertInViewer(uri);
  await executeCommand('rawbuf.goToPixel', { x: 1, y: 0 });
  return executeCommand<string>('rawbuf.copyPixel');
}

function opensByDefault(name: string) {
  return async (folder: vscode.Uri) => {
    const uri = await writeDump(folder, name);
    await executeCommand('vscode.open', uri);
    await assertInViewer(uri);
  };
}

/** The viewer's own message reaches the caller of a command that needs the picture. */
async function assertRefused(cause: RegExp): Promise<void> {
  await assert.rejects(async () => executeCommand('rawbuf.goToPixel', { x: 1, y: 0 }), cause);
}

async function eventually(check: () => Promise<void>, tries = 100): Promise<void> {
  await check().catch(async error => {
    if (tries === 0) throw error;
    await sleep(100);
    await eventually(check, tries - 1);
  });
}

async function assertSecondPixel(): Promise<void> {
  await executeCommand('rawbuf.goToPixel', { x: 1, y: 0 });
  assert.match(await executeCommand<string>('rawbuf.copyPixel'), SECOND_PIXEL);
}

const workers: Worker[] = [];
process.on('worker', worker => workers.push(worker));

/** Each case gets an empty folder and starts with no editor open. */
export const cases: Record<string, (folder: vscode.Uri) => Promise<void>> = {
  'the extension activates': async () => {
    const extension = vscode.extensions.getExtension('rawbuf.rawbuf');
    assert.ok(extension);
    await extension.activate();
  },

  'any file opens through the command': async folder => {
    assert.match(await copySecondPixel(await writeDump(folder, 'frame.dump')), SECOND_PIXEL);
  },

  '.raw opens in the viewer': opensByDefault('frame.raw'),
  '.RAW opens in the viewer': opensByDefault('FRAME.RAW'),
  '.bin opens in the viewer': opensByDefault('frame.bin'),
  '.BIN opens in the viewer': opensByDefault('FRAME.BIN'),
  '.yuv opens in the viewer': opensByDefault('clip.yuv'),
  '.RAWMIPI10 opens in the viewer': opensByDefault('IMG_0_port_8.RAWMIPI10'),
  async '.pgm keeps its editor, and the viewer is offered for it'(folder: vscode.Uri) {
    const uri = vscode.Uri.joinPath(folder, 'reference.pgm');
    await vscode.workspace.fs.writeFile(uri, Buffer.from('P5 2 1 255\nAB'));
    await executeCommand('vscode.open', uri);
    assert.ok((await activeTabOf(uri)).input instanceof vscode.TabInputText);
    await executeCommand('vscode.openWith', uri, 'rawbuf.headerViewer');
    await eventually(async () => {
      await executeCommand('rawbuf.goToPixel', { x: 1, y: 0 });
      assert.match(await executeCommand<string>('rawbuf.copyPixel'), /^\(1, 0\) +Y +66 /m);
    });
  },

  'other files are left to their own editor': async folder => {
    const uri = await writeDump(folder, 'notes.txt');
    await executeCommand('vscode.open', uri);
    assert.ok(!((await activeTabOf(uri)).input instanceof vscode.TabInputCustom));
  },

  'the pinned pixel is copied to the clipboard': async folder => {
    await vscode.env.clipboard.writeText('');
    const text = await copySecondPixel(await writeDump(folder, 'frame.raw'));
    assert.match(text, SECOND_PIXEL);
    assert.equal(await vscode.env.clipboard.readText(), text);
  },

  'a non-file URI is read through its provider': async () => {
    const uri = vscode.Uri.parse('rawbuf-test:/frame.raw');
    const fileSystem = new SingleFileSystem(uri, DUMP);
    const registration = vscode.workspace.registerFileSystemProvider(uri.scheme, fileSystem);
    try {
      assert.match(await copySecondPixel(uri), SECOND_PIXEL);
      assert.equal(fileSystem.writes, 0);
    } finally {
      registration.dispose();
    }
  },

  'a file that becomes a folder, a pipe or a device is named as that, and its picture comes back': async folder => {
    const uri = await writeDump(folder, 'frame.raw');
    await copySecondPixel(uri);
    for (const [make, cause] of [
      [() => execFileSync('mkfifo', [uri.fsPath]), /device or pipe/],
      [() => fs.mkdirSync(uri.fsPath), /it is a folder/],
      [() => fs.symlinkSync('/dev/zero', uri.fsPath), /device or pipe/],
    ]) {
      fs.rmSync(uri.fsPath, { recursive: true });
      make();
      await eventually(() => assertRefused(cause));
    }
    fs.rmSync(uri.fsPath);
    await writeDump(folder, 'frame.raw');
    await eventually(assertSecondPixel);
  },

  'an open viewer carries on after its worker has been killed': async folder => {
    await copySecondPixel(await writeDump(folder, 'frame.raw'));
    const started = workers.length;
    assert.ok(started > 0);
    await workers[started - 1].terminate();
    // Another pixel, as the page still knows the last one and would not ask for it.
    await executeCommand('rawbuf.goToPixel', { x: 3, y: 1 });
    assert.match(await executeCommand<string>('rawbuf.copyPixel'), LAST_PIXEL);
    assert.equal(workers.length, started + 1);
  },

  'viewing and saving leave the dump as it was': async folder => {
    const uri = await writeDump(folder, 'frame.raw');
    const { mtime } = await vscode.workspace.fs.stat(uri);
    await copySecondPixel(uri);
    assert.equal((await activeTabOf(uri)).isDirty, false);
    await executeCommand('workbench.action.files.save');
    await executeCommand('workbench.action.closeAllEditors');

    assert.deepEqual(Uint8Array.from(await vscode.workspace.fs.readFile(uri)), DUMP);
    assert.equal((await vscode.workspace.fs.stat(uri)).mtime, mtime);
  },

  ...releasedCases,
};
