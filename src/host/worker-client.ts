import { Worker } from 'node:worker_threads';
import { readBytes, type ByteSource } from '../decode/byte-source';
import { messageOf, Refusal } from '../errors';
import { Peer, type Handlers } from '../rpc';
import type { StampedSource } from './stamp';
import type { SourceRef, WorkerApi, WorkerJobs, WorkerParentApi } from './worker-api';

/** Lets a cancelled export remove its unfinished file, and spares the next tab a cold start. */
const LINGER_MS = 5000;

interface Running {
  worker: Worker;
  peer: Peer<WorkerParentApi, WorkerApi>;
}

/** Starts the worker on first use, and again after it has stopped or crashed. */
export class WorkerClient {
  private running?: Running;
  private idleTimer?: NodeJS.Timeout;
  private readonly lent = new Map<number, ByteSource>();
  /** The jobs under way, with whoever wants their progress. */
  private readonly jobs = new Map<number, ((share: number) => void) | undefined>();
  private nextId = 0;

  constructor(private readonly script: string) {}

  /** Also calls off `stopWhenIdle`. */
  start(): void {
    clearTimeout(this.idleTimer);
    this.running ??= this.spawn();
  }

  stopWhenIdle(): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => (this.jobs.size > 0 ? this.stopWhenIdle() : this.stop()), LINGER_MS);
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
    sources: (string | StampedSource)[],
    signal?: AbortSignal,
    onProgress?: (share: number) => void,
  ): Promise<WorkerApi[Method]['reply']> {
    const job = this.nextId++;
    const refs = sources.map((source): SourceRef => {
      if (typeof source === 'string') return { path: source };
      this.lent.set(this.nextId, source);
      return { id: this.nextId++, size: source.size, stamp: source.stamp, address: source.address };
    });
    this.jobs.set(job, onProgress);
    try {
      const { peer } = (this.running ??= this.spawn());
      const asked: WorkerJobs[keyof WorkerJobs]['params'] = params;
      return await peer.call<keyof WorkerApi>(method, { ...asked, sources: refs, job }, signal);
    } finally {
      this.jobs.delete(job);
      for (const ref of refs) if ('id' in ref) this.lent.delete(ref.id);
    }
  }

  private spawn(): Running {
    const worker = new Worker(this.script);
    const peer = new Peer<WorkerParentApi, WorkerApi>(message => worker.postMessage(message), this.handlers());
    let cause = 'it exited';
    worker.on('message', message => peer.receive(message));
    worker.on('error', error => (cause = messageOf(error)));
    worker.on('exit', () => {
      if (this.running?.worker === worker) this.running = undefined;
      peer.close(new Refusal(`The decoder stopped: ${cause}.`));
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
