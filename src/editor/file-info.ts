import * as vscode from 'vscode';
import { messageOf } from '../errors';
import type { RememberedLayouts } from '../host/remembered-layouts';
import { hintFromName } from '../layout/hints/name';
import type { FileInfo } from '../protocol';
import type { BufferDocument } from './document';
import { folderHint } from './folder-rules';
import { nameOf } from './series';

/** All that is known of a file's layout without reading it. */
export async function fileInfoOf(document: BufferDocument, layouts: RememberedLayouts): Promise<FileInfo> {
  const { uri } = document;
  const [size, rule] = await Promise.all([
    document.size(),
    folderHint(uri).then(
      hint => ({ rule: hint }),
      (error: unknown) => ({ ruleError: messageOf(error) }),
    ),
  ]);
  const remembered = layouts.get(uri.toString());
  const sibling = layouts.sibling(uri.toString(), size);
  return {
    name: nameOf(uri),
    size,
    ...rule,
    named: hintFromName(nameOf(uri)),
    remembered: remembered && { origin: 'last time', layout: remembered, notes: [] },
    sibling: sibling && {
      origin: `${nameOf(vscode.Uri.parse(sibling.uri))}, of the same size`,
      layout: sibling.layout,
      notes: [],
    },
  };
}
