import * as vscode from 'vscode';
import { memorySource, type ByteSource } from '../decode/byte-source';
import { Refusal } from '../errors';
import { grouped, quoted } from '../text';
import { folderOf, listSeries, nameOf } from './series';

const MAX_WHOLE_READ = 2 ** 30;

export class BufferDocument implements vscode.CustomDocument {
  private loaded?: Promise<ByteSource>;
  private members?: string[];
  private lastMember?: BufferDocument;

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

  async series(): Promise<string[]> {
    return (this.members = await listSeries(this.uri));
  }

  /** This file, or another of its numbered series. */
  async member(name: string | undefined): Promise<BufferDocument> {
    if (name === undefined || name === nameOf(this.uri)) return this;
    if (!(this.members ?? (await this.series())).includes(name))
      throw new Refusal(`${quoted(name)} is not in the series.`);
    if (this.lastMember && nameOf(this.lastMember.uri) === name) return this.lastMember;
    return (this.lastMember = new BufferDocument(vscode.Uri.joinPath(folderOf(this.uri), name)));
  }

  dispose(): void {
    this.loaded = this.lastMember = undefined;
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
