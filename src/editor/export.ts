import { homedir } from 'node:os';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { orRefusal, Refusal, reported, Stale } from '../errors';
import { repackTarget } from '../export/repack-target';
import type { ExportRequest, RepackRequest } from '../export/request';
import type { StampedSource } from '../host/stamp';
import type { WorkerClient } from '../host/worker-client';
import { discard, draftBeside } from '../host/write-file';
import type { Layout } from '../layout/layout';
import { parseWholeNumber } from '../layout/numbers';
import { resolveLayout } from '../layout/resolve';
import type { Offer, Target } from '../protocol';
import { FileBuffer } from './file-buffer';
import { folderOf, nameOf } from './folders';
import { withoutIcons, withoutLinks } from './plain-text';
import type { RawBuffer } from './raw-buffer';

const KINDS: Record<ExportRequest['kind'], { label: string; description: string; extension: string }> = {
  bytes: { label: 'The buffer', description: 'its bytes as they are', extension: 'raw' },
  png: { label: 'PNG', description: 'the picture as displayed', extension: 'png' },
  ppm: { label: 'PPM', description: 'the picture as displayed', extension: 'ppm' },
  tiff: { label: 'TIFF', description: 'exact samples', extension: 'tiff' },
  npy: { label: 'NPY', description: 'exact samples, for numpy', extension: 'npy' },
  dng: { label: 'DNG', description: 'exact samples, with the CFA order and levels', extension: 'dng' },
  csv: { label: 'CSV', description: "the selection's values, or the frame's", extension: 'csv' },
  raw: { label: 'Repack', description: 'the same samples in another format or stride', extension: 'raw' },
};

export interface ExportContext {
  worker: WorkerClient;
  /** Those that the tab was opened on. */
  buffers: RawBuffer[];
  bufferOf(target: Target): RawBuffer;
  bytesOf(target: Target): Promise<string | StampedSource>;
}

async function askRepacking({ layout: from }: Target): Promise<ExportRequest | undefined> {
  const source = resolveLayout(from);
  // The format that is offered keeps the samples' type, which its name alone may not.
  const offered = repackTarget(source, { kind: 'raw' }, source.height).target.format.name;
  const requestFor = (format: string, stride?: string): RepackRequest => ({
    kind: 'raw',
    format: format === offered ? undefined : format,
    stride: stride === undefined ? undefined : parseWholeNumber(stride, 'Stride'),
  });
  const targetFor = (format: string, stride?: string): Layout =>
    repackTarget(source, requestFor(format, stride), source.height).target;
  const refusalOf = (check: () => unknown): string | undefined => {
    const result = orRefusal(check);
    return result instanceof Refusal ? withoutLinks(result.message) : undefined;
  };
  const format = await vscode.window.showInputBox({
    title: 'Repack to which format?',
    ignoreFocusOut: true,
    value: offered,
    validateInput: text => refusalOf(() => targetFor(text)),
  });
  if (format === undefined) return undefined;
  const stride = await vscode.window.showInputBox({
    title: 'With which stride?',
    ignoreFocusOut: true,
    value: String(targetFor(format).spec.stride),
    validateInput: text => refusalOf(() => targetFor(format, text)),
  });
  return stride === undefined ? undefined : requestFor(format, stride);
}

async function choose(offered: Offer[]): Promise<Offer | undefined> {
  const items = offered.map(offer => {
    const { label, description } = KINDS[offer.request.kind];
    return { label, description: [description, withoutIcons(offer.subject.text)].filter(Boolean).join(' · '), offer };
  });
  const picked = await vscode.window.showQuickPick(items, {
    title: 'Export',
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  if (picked?.offer.request.kind !== 'raw') return picked?.offer;
  const request = await askRepacking(picked.offer.target);
  return request && { ...picked.offer, request };
}

function suggestedUri(buffer: RawBuffer, { request, subject }: Offer): vscode.Uri {
  const onDisk = buffer instanceof FileBuffer && buffer.uri.scheme === 'file';
  const folder = onDisk
    ? folderOf(buffer.uri)
    : (vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homedir()));
  const stem = buffer instanceof FileBuffer ? posix.parse(buffer.name).name : buffer.name.replace(/\W+/g, '_');
  const format = request.kind === 'raw' && (request.format?.replace(/\W/g, '') ?? 'repacked');
  return vscode.Uri.joinPath(
    folder,
    `${[stem, subject.tag, format].filter(Boolean).join('_')}.${KINDS[request.kind].extension}`,
  );
}

async function exists(uri: vscode.Uri): Promise<boolean> {
  return vscode.workspace.fs.stat(uri).then(Boolean, () => false);
}

async function write(
  { target, other, request, subject }: Offer,
  uri: vscode.Uri,
  context: ExportContext,
): Promise<void> {
  if (uri.scheme !== 'file')
    throw new Refusal('An export can be saved only to a disk of the machine that has the buffer.');
  const targets = other ? [target, other] : [target];
  // No buffer of the tab may be written to.
  const files = [...targets.map(each => context.bufferOf(each)), ...context.buffers].flatMap(buffer =>
    buffer instanceof FileBuffer && buffer.uri.scheme === 'file' ? buffer.uri : [],
  );
  const present = await Promise.all(files.map(exists));
  const inputs = files.filter((_, index) => present[index]).map(file => file.fsPath);
  // The save dialog has asked about a file that is there now. One that appears later is not replaced.
  const replace = await exists(uri);
  const options = { replace, advice: 'Export again to replace it.', draft: draftBeside(uri.fsPath), inputs };
  const params = { request, path: uri.fsPath, options };
  const title = withoutLinks(`Exporting ${nameOf(uri)}`);
  await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title, cancellable: true },
    async (bar, token) => {
      const job = new AbortController();
      token.onCancellationRequested(() => job.abort());
      let shownShare = 0;
      const onProgress = (share: number): void => {
        bar.report({ increment: 100 * (share - shownShare) });
        shownShare = share;
      };
      try {
        const exportOf = async (versions: Target[]): Promise<string[]> =>
          context.worker.call(
            'export',
            { ...params, target: versions[0], other: versions.at(1) },
            await Promise.all(versions.map(version => context.bytesOf(version))),
            job.signal,
            onProgress,
          );
        const notes = await exportOf(targets).catch(async (error: unknown) => {
          if (!(error instanceof Stale)) throw error;
          return [
            'The buffer had changed, so its newer bytes were taken.',
            ...(await exportOf(targets.map(each => ({ ...each, stamp: undefined })))),
          ];
        });
        const saved = `Saved ${nameOf(uri)}${subject.text && `: ${subject.text}`}.`;
        void vscode.window.showInformationMessage(withoutLinks([saved, ...notes].join(' ')));
      } catch (error) {
        if (job.signal.aborted) return;
        // A worker that has crashed could not do this itself.
        discard(options.draft);
        throw error;
      }
    },
  );
}

export async function runExport(offered: Offer[], context: ExportContext): Promise<null> {
  try {
    const offer = await choose(offered);
    if (!offer) return null;
    const defaultUri = suggestedUri(context.bufferOf(offer.target), offer);
    const uri = await vscode.window.showSaveDialog({ title: 'Export', defaultUri });
    if (uri) await write(offer, uri, context);
  } catch (error) {
    void vscode.window.showErrorMessage(withoutLinks(`Nothing was exported. ${reported(error).message}`));
  }
  return null;
}
