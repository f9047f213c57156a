import { Worker } from 'node:worker_threads';
import { readBytes, type ByteSource } from '../decode/byte-source';
import { messageOf, Refusal } from '../errors';
import { Peer } from '../rpc';
import type { SourceRef, WorkerApi, WorkerParentApi } from './worker-api';

interface Running {
  worker: Worker;
  peer: Peer<WorkerParentApi, WorkerApi>;
}

/** Starts the worker on first use, and again after it has stopped or crashed. */
export class WorkerClient {
  private running?: Running;
  private readonly lent = new Map<number, ByteSource>();
  private nextId = 0;

  constructor(private readonly script: string) {}

  start(): Running {
    if (this.running) return this.running;
    const worker = new Worker(this.script);
    const peer = new Peer<WorkerParentApi, WorkerApi>(
      message => {
        worker.postMessage(message);
      },
      {
        read: ({ id, offset, length }) => {
          const source = this.lent.get(id);
          if (!source) throw new Refusal('The buffer has been closed.');
          return readBytes(source, offset, length);
        },
      },
    );
    let cause = 'it exited';
    worker.on('message', message => {
      peer.receive(message);
    });
    worker.on('error', error => (cause = messageOf(error)));
    worker.on('exit', () => {
      if (this.running?.worker === worker) this.running = undefined;
      peer.close(new Refusal(`The decoder stopped: ${cause}.`));
    });
    return (this.running = { worker, peer });
  }

  stop(): void {
    void this.running?.worker.terminate();
    this.running = undefined;
  }

  /** `source` is a file's path, or bytes that the worker may read for the length of the call. */
  async call<Method extends keyof WorkerApi>(
    method: Method,
    params: Omit<WorkerApi[Method]['params'], 'source'>,
    source: string | ByteSource,
    signal?: AbortSignal,
  ): Promise<WorkerApi[Method]['reply']> {
    const id = this.nextId++;
    const ref: SourceRef = typeof source === 'string' ? { path: source } : { id, size: source.size };
    if (typeof source !== 'string') this.lent.set(id, source);
    try {
      return await this.start().peer.call(method, { ...params, source: ref } as WorkerApi[Method]['params'], signal);
    } finally {
      this.lent.delete(id);
    }
  }
}
