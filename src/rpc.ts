import { messageOf, Refusal, Stale } from './errors';

// Written here because calls must be cancellable, which the small RPC libraries leave out.

/** Each method's parameters together with its reply. */
export type Api = Record<string, { params: unknown; reply: unknown }>;

export type Handlers<A extends Api> = {
  [Method in keyof A]: (
    params: A[Method]['params'],
    signal: AbortSignal,
  ) => A[Method]['reply'] | Promise<A[Method]['reply']>;
};

export type Message =
  | { kind: 'call'; id: number; method: string; params: unknown }
  | { kind: 'cancel'; id: number }
  | { kind: 'reply'; id: number; value: unknown }
  | { kind: 'error'; id: number; message: string; field?: string; stale?: boolean };

function isMessage(data: unknown): data is Message {
  return typeof data === 'object' && data !== null && 'id' in data && typeof data.id === 'number' && 'kind' in data;
}

/** One end of a two-way channel. Every call settles: by a reply, an error, its signal or `close`. */
export class Peer<Local extends Api, Remote extends Api> {
  private nextId = 0;
  private closedBy?: Error;
  private readonly awaited = new Map<number, { resolve(value: unknown): void; reject(error: unknown): void }>();
  private readonly running = new Map<number, AbortController>();

  constructor(
    private readonly send: (message: Message) => void,
    private readonly handlers: Handlers<Local>,
  ) {}

  async call<Method extends keyof Remote & string>(
    method: Method,
    params: Remote[Method]['params'],
    signal?: AbortSignal,
  ): Promise<Remote[Method]['reply']> {
    if (this.closedBy) throw this.closedBy;
    signal?.throwIfAborted();
    const id = this.nextId++;
    const cancel = (): void => {
      this.awaited.get(id)?.reject(signal?.reason);
      if (!this.closedBy) this.send({ kind: 'cancel', id });
    };
    signal?.addEventListener('abort', cancel);
    try {
      return await new Promise((resolve, reject) => {
        this.awaited.set(id, { resolve, reject });
        this.send({ kind: 'call', id, method, params });
      });
    } finally {
      this.awaited.delete(id);
      signal?.removeEventListener('abort', cancel);
    }
  }

  receive(message: unknown): void {
    if (this.closedBy || !isMessage(message)) return;
    if (message.kind === 'call') void this.answer(message.id, message.method, message.params);
    else if (message.kind === 'cancel') this.running.get(message.id)?.abort();
    else if (message.kind === 'reply') this.awaited.get(message.id)?.resolve(message.value);
    else
      this.awaited
        .get(message.id)
        ?.reject(message.stale ? new Stale(message.message) : new Refusal(message.message, message.field));
  }

  close(reason: Error): void {
    this.closedBy = reason;
    for (const call of this.awaited.values()) call.reject(reason);
    for (const work of this.running.values()) work.abort();
  }

  private async answer(id: number, method: string, params: unknown): Promise<void> {
    const work = new AbortController();
    this.running.set(id, work);
    let answer: Message;
    try {
      if (!Object.hasOwn(this.handlers, method)) throw new Refusal('Unknown request.');
      answer = { kind: 'reply', id, value: await this.handlers[method](params, work.signal) };
    } catch (error) {
      answer = {
        kind: 'error',
        id,
        message: messageOf(error),
        field: error instanceof Refusal ? error.field : undefined,
        stale: error instanceof Stale,
      };
    }
    this.running.delete(id);
    if (!work.signal.aborted) this.send(answer);
  }
}
