import { setTimeout as sleep } from 'node:timers/promises';
import type { BufferState } from '../protocol';

// Polling holds no handle, follows a file through deletion, and works outside the workspace and on network mounts.
const POLL_MS = 200;
/** A change is reported once the file has kept still this long, */
const STILL_MS = 60;
/** or once this has passed, for a file that never keeps still. A file that is gone or empty gets all of it. */
const PATIENCE_MS = 420;

export interface Watched {
  state(): Promise<BufferState>;
  /** Nothing is polled for a tab that cannot be seen. */
  isVisible(): boolean;
  pollMs?: number;
}

/** Resolves with the first settled state whose stamp is not `known`. */
export async function nextState(watched: Watched, known: string, signal: AbortSignal): Promise<BufferState> {
  let state = await watched.state();
  while (state.stamp === known) {
    await sleep(watched.pollMs ?? POLL_MS, undefined, { signal });
    if (watched.isVisible()) state = await watched.state();
  }
  for (let waited = 0; waited < PATIENCE_MS; waited += STILL_MS) {
    const before = state.stamp;
    await sleep(STILL_MS, undefined, { signal });
    state = await watched.state();
    if (state.stamp === before && !state.problem && state.size !== 0) break;
  }
  return state;
}
