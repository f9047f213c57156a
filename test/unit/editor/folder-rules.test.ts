import { posix } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import * as vscode from 'vscode';
import { folderHint } from '../../../src/editor/folder-rules';
import { saveLayoutForFolder } from '../../../src/editor/save-layout';
import { FOLDER_HANDLERS } from '../../../src/host/folder-jobs';
import { fileOf, LAYOUT, winner } from '../rules/support';

const RULES = '/w/.rawbuf.json';
const PIPE = 'a pipe';
const { files, documents } = vi.hoisted(() => ({ files: new Map<string, string>(), documents: [] as object[] }));

vi.mock('vscode', () => {
  const from = ({ path }: { path: string }) => ({ scheme: 'test', path, with: from, toString: () => `test:${path}` });
  class FileSystemError extends Error {
    code = 'FileNotFound';
  }
  return {
    Uri: { from, joinPath: ({ path }: vscode.Uri, name: string) => from({ path: posix.join(path, name) }) },
    FileType: { File: 1, Directory: 2, SymbolicLink: 64 },
    FileSystemError,
    Range: Object,
    WorkspaceEdit: class {
      replace = (_uri: unknown, _range: unknown, text: string) => Object.assign(documents[0], { text });
    },
    window: { showQuickPick: vi.fn(), showInformationMessage: vi.fn(() => new Promise(() => undefined)) },
    workspace: {
      textDocuments: documents,
      applyEdit: async () => true,
      fs: {
        isWritableFileSystem: () => true,
        stat: async ({ path }: vscode.Uri) => {
          if (!files.has(path)) throw new FileSystemError();
          return { type: files.get(path) === PIPE ? 0 : 1, size: files.get(path)?.length };
        },
        readFile: async ({ path }: vscode.Uri) => Buffer.from(files.get(path) ?? ''),
        writeFile: async ({ path }: vscode.Uri, bytes: Uint8Array) => files.set(path, Buffer.from(bytes).toString()),
        readDirectory: async () => [...files.keys()].map(path => [posix.basename(path), 1]),
      },
    },
  };
});

const worker = { call: async (method, params) => FOLDER_HANDLERS[method](params) };
const uri = (path: string) => vscode.Uri.from({ scheme: 'test', path });

beforeEach(() => {
  files.clear();
  documents.length = 0;
  vi.clearAllMocks();
});

test('a saved layout is found from a folder below', async () => {
  await saveLayoutForFolder(worker, uri('/w/a.raw'), { layout: LAYOUT, glob: '*.raw' });
  expect(await folderHint(worker, uri('/w/x/b.raw'))).toEqual({ origin: '../.rawbuf.json', layout: LAYOUT, notes: [] });
  expect(await folderHint(worker, uri('/w/x/b.bin'))).toBeUndefined();
});

test('the question offers the extension, the series and the file, and dismissing it writes nothing', async () => {
  files.set('/w/f2.raw', '');
  await saveLayoutForFolder(worker, uri('/w/f1.raw'), { layout: LAYOUT });
  expect(vi.mocked(vscode.window.showQuickPick).mock.calls[0][0]).toMatchObject(
    ['*.raw', './f[0-9]*.raw', './f1.raw'].map(description => ({ description })),
  );
  expect(files.has(RULES)).toBe(false);
});

test.each(['{ "version": 1', PIPE])('%s is refused and left alone', async content => {
  files.set(RULES, content);
  await expect(folderHint(worker, uri('/w/a.raw'))).rejects.toThrow(RULES);
  await expect(saveLayoutForFolder(worker, uri('/w/a.raw'), { layout: LAYOUT, glob: '*' })).rejects.toThrow(RULES);
  expect(files.get(RULES)).toBe(content);
});

test('unsaved edits are saved with the rule', async () => {
  files.set(RULES, fileOf());
  const document = {
    uri: uri(RULES),
    isDirty: true,
    text: fileOf('// unsaved'),
    getText: () => document.text,
    positionAt: () => 0,
    save: async () => files.set(RULES, document.text),
  };
  documents.push(document);
  await saveLayoutForFolder(worker, uri('/w/a.raw'), { layout: LAYOUT, glob: '*' });
  expect(files.get(RULES)).toContain('// unsaved');
  expect(winner(files.get(RULES) ?? '', 'a.raw')?.layout).toEqual(LAYOUT);
});

test('a name makes no link in a notification or an error', async () => {
  const file = uri('/w/[x](command:y).raw');
  await saveLayoutForFolder(worker, file, { layout: LAYOUT, glob: './[[]x](command:y).raw' });
  expect(vi.mocked(vscode.window.showInformationMessage).mock.calls[0][0]).toMatch(/x\]\u200B\(command/);
  await expect(saveLayoutForFolder(worker, file, { layout: LAYOUT, glob: '*.bin' })).rejects.toThrow(
    /x\]\u200B\(command/,
  );
});
