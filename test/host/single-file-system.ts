import * as vscode from 'vscode';

/** A file system that is not a disk: it holds one file, and counts the attempts to change it. */
export class SingleFileSystem implements vscode.FileSystemProvider {
  writes = 0;
  readonly onDidChangeFile = new vscode.EventEmitter<vscode.FileChangeEvent[]>().event;

  constructor(
    private readonly uri: vscode.Uri,
    private readonly content: Uint8Array,
  ) {}

  stat(uri: vscode.Uri): vscode.FileStat {
    return { type: vscode.FileType.File, ctime: 0, mtime: 0, size: this.readFile(uri).length };
  }

  readFile(uri: vscode.Uri): Uint8Array {
    if (uri.path !== this.uri.path) throw vscode.FileSystemError.FileNotFound(uri);
    return this.content;
  }

  readDirectory = () => [];
  watch = () => new vscode.Disposable(() => undefined);

  private readonly refuse = () => {
    this.writes++;
    throw vscode.FileSystemError.NoPermissions();
  };
  createDirectory = this.refuse;
  writeFile = this.refuse;
  delete = this.refuse;
  rename = this.refuse;
}
