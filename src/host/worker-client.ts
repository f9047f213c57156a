import { Worker } from 'node:worker_threads';
import { type ByteSource, readBytes } from '../decode/byte-source';
import { Fault, Refusal, reported } from '../errors';
import { type Handlers, Peer } from '../rpc';
import type { StampedSource } from './stamp';
import type { SourceRef, WorkerApi, WorkerJobs, WorkerParentApi } from './worker-api';

/** Lets a cancelled export remove its unfinished file, and spares the next tab a cold start. */
const LINGER_MS = 5000;

/** The worker ended without being told to. */
class Crash extends Fault {}

interface Running {
  worker: Worker;
  peer: Peer<WorkerParentApi, WorkerApi>;
}

/** Starts the worker on first use, and again after it has stopped or crashed. */
export class WorkerClient {
  private running?: Running;
  private idleTimer?: NodeJS.Timeout;
  /** While there is a tab to serve. */
  private held = false;
  private readonly lent = new Map<number, ByteSource>();
  /** The jobs under way, with whoever wants their progress. */
  private readonly jobs = new Map<number, ((share: number) => void) | undefined>();
  private nextId = 0;

  constructor(private readonly script: string) {}

  /** Starts it ahead of a job or a tab that is on its way. */
  prepare(): void {
    this.running ??= this.spawn();
    this.stopOnceIdle();
  }

  /** Starts it, and keeps it until `release`. */
  hold(): void {
    this.held = true;
    this.running ??= this.spawn();
  }

  release(): void {
    this.held = false;
    this.stopOnceIdle();
  }

  stop(): void {
    clearTimeout(this.idleTimer);
    void this.running?.worker.terminate();
    this.running = undefined;
  }

  /** Each source is a file's path, or bytes that the worker may read for the length of the call. */
  async call<Method extends keyof WorkerJobs>(
    method: Method,
    params: WorkerJobs[Method]['params'],
    sources: (string | StampedSource)[] = [],
    signal?: AbortSignal,
    onProgress?: (share: number) => void,
  ): Promise<WorkerApi[Method]['reply']> {
    const job = this.nextId++;
    const refs = sources.map((source): SourceRef => {
      if (typeof source === 'string') return { path: source };
      this.lent.set(this.nextId, source);
      return { id: this.nextId++, size: source.size, stamp: source.stamp, addresses: source.addresses };
    });
    this.jobs.set(job, onProgress);
    try {
      const asked: WorkerJobs[keyof WorkerJobs]['params'] = params;
      const ask = (): Promise<WorkerApi[Method]['reply']> =>
        (this.running ??= this.spawn()).peer.call<keyof WorkerApi>(method, { ...asked, sources: refs, job }, signal);
      return await ask().catch((error: unknown) => {
        // The crash may have been another job's doing. Only an export changes anything, so the rest can run again.
        if (error instanceof Crash && method !== 'export') return ask();
        throw error;
      });
    } finally {
      this.jobs.delete(job);
      this.stopOnceIdle();
      for (const ref of refs) if ('id' in ref) this.lent.delete(ref.id);
    }
  }

  private stopOnceIdle(): void {
    const isIdle = (): boolean => !this.held && this.jobs.size === 0;
    clearTimeout(this.idleTimer);
    if (isIdle()) this.idleTimer = setTimeout(() => isIdle() && this.stop(), LINGER_MS);
  }

  private spawn(): Running {
    const worker = new Worker(this.script);
    const peer = new Peer<WorkerParentApi, WorkerApi>(message => worker.postMessage(message), this.handlers());
    let cause: unknown;
    worker.on('message', message => peer.receive(message));
    worker.on('error', error => (cause = error));
    worker.on('exit', code => {
      if (this.running?.worker !== worker) return peer.close(new Refusal('The decoder stopped.'));
      this.running = undefined;
      const { message } = reported(cause ?? new Error(`The worker exited with code ${code}.`));
      peer.close(new Crash(`The decoder stopped. ${message}`));
    });
    return { worker, peer };
  }

  private handlers(): Handlers<WorkerParentApi> {
    return {
      read: ({ id, offset, length }) => {
        const source = this.lent.get(id);
        if (!source) throw new Refusal('The buffer has been closed.');
        return readBytes(source, offset, length);
      },
      progress: ({ job, share }) => {
        this.jobs.get(job)?.(share);
        return null;
      },
    };
  }
}
