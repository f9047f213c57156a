import * as vscode from 'vscode';
import { memorySource, type ByteSource } from '../decode/byte-source';
import { Refusal } from '../errors';
import { grouped } from '../text';

const MAX_WHOLE_READ = 2 ** 30;

export class BufferDocument implements vscode.CustomDocument {
  private loaded?: Promise<ByteSource>;

  constructor(readonly uri: vscode.Uri) {}

  async size(): Promise<number> {
    const source = await this.source();
    return typeof source === 'string' ? (await vscode.workspace.fs.stat(this.uri)).size : source.size;
  }

  /** A path, for the worker to read in ranges. Other file systems can only be read whole, so that is done once. */
  async source(): Promise<string | ByteSource> {
    if (this.uri.scheme === 'file') return this.uri.fsPath;
    this.loaded ??= this.load().catch((error: unknown) => {
      this.loaded = undefined;
      throw error;
    });
    return this.loaded;
  }

  dispose(): void {
    this.loaded = undefined;
  }

  private async load(): Promise<ByteSource> {
    const { size } = await vscode.workspace.fs.stat(this.uri);
    if (size > MAX_WHOLE_READ) {
      throw new Refusal(
        `A '${this.uri.scheme}' file can only be read whole, and its ${grouped(size)} bytes are over the limit of 1 GiB. Copy it to a disk.`,
      );
    }
    return memorySource(await vscode.workspace.fs.readFile(this.uri));
  }
}
