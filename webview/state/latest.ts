import { effect, untracked } from '@lit-labs/preact-signals';

/**
 * Starts `job` whenever the signals that `inputs` reads change, and cancels the run before it. A cancelled call
 * rejects, so a job never gets past an `await` with a stale reply.
 */
export function followLatest<T>(
  inputs: () => T,
  job: (inputs: T, signal: AbortSignal) => Promise<void>,
  onError: (error: unknown) => void,
): () => void {
  return effect(() => {
    const current = inputs();
    const run = new AbortController();
    untracked(() => job(current, run.signal)).catch((error: unknown) => {
      if (!run.signal.aborted) onError(error);
    });
    return () => {
      run.abort();
    };
  });
}
