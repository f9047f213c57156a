import * as vscode from 'vscode';
import { reported } from '../errors';
import type { WorkerClient } from '../host/worker-client';
import { hintFromName } from '../hints/name';
import type { Expressions, FileInfo } from '../protocol';
import { DebugBuffer } from './debugger/debug-buffer';
import { mayCall } from './debugger/side-effects';
import { FileBuffer } from './file-buffer';
import { nameOf } from './folders';
import type { RawBuffer } from './raw-buffer';
import { rulingFor } from './ruling';
import type { Services } from './services';

/** A failure is not shown here: the request for the picture fails in the same way, and shows it. */
async function headerOf(worker: WorkerClient, file: FileBuffer): Promise<FileInfo['header']> {
  try {
    return (await worker.call('header', { target: { side: 0 } }, [await file.bytes()])) ?? undefined;
  } catch (error) {
    reported(error);
    return undefined;
  }
}

/**
 * Remembered expressions. One that may call a function needs confirming, as this may be another program of the same
 * name.
 */
function rememberedExpressions(texts: Expressions = {}): FileInfo['expressions'] {
  return { texts, confirmed: Object.fromEntries(Object.entries(texts).filter(([, text]) => !mayCall(text))) };
}

/** All that is known of a buffer's layout without guessing. */
export async function fileInfoOf(buffer: RawBuffer, { worker, remembered }: Services): Promise<FileInfo> {
  const { name, key } = buffer;
  const isFile = buffer instanceof FileBuffer;
  // The state comes first, so that a header which is written after it is read again.
  const state = await buffer.state();
  const layout = remembered.get(key);
  const known = { name, key, isFile, state, remembered: layout && { origin: 'last time', layout, notes: [] } };
  if (buffer instanceof DebugBuffer)
    return { ...known, expressions: rememberedExpressions(remembered.expressions(key)) };
  if (!isFile) return known;
  const [rule, header] = await Promise.all([rulingFor(worker, buffer.uri), headerOf(worker, buffer)]);
  const sibling = remembered.sibling(key, state.size ?? 0);
  const origin = sibling && `${nameOf(vscode.Uri.parse(sibling.uri))}, of the same size`;
  return {
    ...known,
    ...rule,
    header,
    named: hintFromName(name),
    sibling: origin ? { origin, layout: sibling.layout, notes: [] } : undefined,
  };
}
