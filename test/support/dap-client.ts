import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';

/** Speaks the Debug Adapter Protocol to a real adapter, as VS Code would. */
export class DapClient extends EventEmitter {
  /** The errors that the adapter asked to have shown to the user. */
  readonly shownErrors: string[] = [];
  private readonly child;
  private seq = 0;
  private unread = Buffer.alloc(0);
  /** The body that is still arriving. Its parts are joined only once, since it may be large. */
  private awaited = { parts: [] as Buffer[], lacking: 0 };

  constructor(
    readonly type: string,
    [program, ...args]: string[],
    cwd: string,
  ) {
    super();
    this.child = spawn(program, args, { cwd, stdio: ['pipe', 'pipe', 'ignore'] });
    this.child.stdout.on('data', chunk => this.receive(chunk));
    this.child.on(
      'exit',
      status => this.listenerCount('error') > 0 && this.emit('error', new Error(`The adapter ended: ${status}`)),
    );
    this.child.stdin.on('error', () => undefined);
  }

  async customRequest(command: string, args: object) {
    const seq = ++this.seq;
    const text = JSON.stringify({ type: 'request', seq, command, arguments: args });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
    const [{ success, message, body }] = await once(this, `response ${seq}`);
    if (body?.error?.showUser) this.shownErrors.push(`${args['expression']}: ${message}`);
    if (!success) throw new Error(message);
    return body;
  }

  /** Runs to the breakpoint, and returns the thread that has stopped. */
  async launch(configuration, path: string, line: number): Promise<number> {
    const [initialized, stopped] = [once(this, 'initialized'), once(this, 'stopped')];
    const client = { linesStartAt1: true, columnsStartAt1: true, pathFormat: 'path' };
    const supports = { supportsVariableType: true, supportsMemoryReferences: true };
    await this.customRequest('initialize', { adapterID: this.type, ...client, ...supports });
    const launched = this.customRequest('launch', {
      type: this.type,
      request: 'launch',
      console: 'internalConsole',
      ...configuration,
    });
    await Promise.race([initialized, launched.then(() => initialized)]);
    await this.customRequest('setBreakpoints', { source: { path }, breakpoints: [{ line }] });
    await this.customRequest('configurationDone', {});
    return (await stopped)[0].threadId;
  }

  async runToNextStop(threadId: number) {
    await Promise.all([once(this, 'stopped'), this.customRequest('continue', { threadId })]);
  }

  async close() {
    if (this.child.exitCode === null)
      await this.customRequest('disconnect', { terminateDebuggee: true }).catch(() => undefined);
    this.child.kill();
  }

  private receive(chunk: Buffer) {
    this.awaited.parts.push(chunk);
    if ((this.awaited.lacking -= chunk.length) > 0) return;
    this.unread = Buffer.concat([this.unread, ...this.awaited.parts.splice(0)]);
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(this.unread.toString('latin1', 0, 40));
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      this.awaited.lacking = header ? end - this.unread.length : 0;
      if (!header || this.unread.length < end) return;
      const message = JSON.parse(this.unread.toString('utf8', header[0].length, end));
      this.unread = this.unread.subarray(end);
      this.emit(
        message.type === 'event' ? message.event : `response ${message.request_seq}`,
        message.type === 'event' ? message.body : message,
      );
    }
  }
}
