import * as vscode from 'vscode';
import { reported } from '../errors';
import { nextState } from '../host/changes';
import type { WorkerClient } from '../host/worker-client';
import type { BufferState, Ruling } from '../protocol';
import { RULES_FILE } from '../rules/file';
import { FileBuffer } from './file-buffer';
import { folderHint } from './folder-rules';
import { folderOf, parentOf } from './folders';

/** Slower than for a buffer, as each poll looks into every folder up to the root. */
const POLL_MS = 1000;

export async function rulingFor(worker: WorkerClient, file: vscode.Uri): Promise<Ruling> {
  try {
    return { rule: await folderHint(worker, file) };
  } catch (error) {
    return { ruleError: reported(error).message };
  }
}

async function stateOfRules(file: vscode.Uri): Promise<BufferState> {
  const states: Promise<BufferState>[] = [];
  // A URI such as `memory:frame` is in no folder.
  for (let folder = file.path.startsWith('/') ? folderOf(file) : undefined; folder; folder = parentOf(folder))
    states.push(new FileBuffer(vscode.Uri.joinPath(folder, RULES_FILE)).state());
  return { stamp: (await Promise.all(states)).map(({ stamp }) => stamp).join('\n') };
}

/** The stamp of all the rules files that may apply to a file, once it is no longer `known`. */
export async function nextRulesStamp(
  file: vscode.Uri,
  known: string | undefined,
  isVisible: () => boolean,
  signal: AbortSignal,
): Promise<string> {
  const state = (): Promise<BufferState> => stateOfRules(file);
  return (await (known === undefined ? state() : nextState({ state, isVisible, pollMs: POLL_MS }, known, signal)))
    .stamp;
}
