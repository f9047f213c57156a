import { Debuggee } from '../../../../src/editor/debugger/debuggee';
import type { Stop } from '../../../../src/editor/debugger/stop';

export const BASE = 0xffff_8000_1234_5010n;

function byteAt(address: bigint, round: number) {
  return Number((address * 7n + address / 251n + BigInt(round)) % 256n);
}

export function expected(address: bigint, count: number, round = 0) {
  return Uint8Array.from({ length: count }, (_, i) => byteAt(address + BigInt(i), round));
}

/** A debug adapter with one readable region, whose bytes differ at each stop. */
export class FakeAdapter {
  readonly requests: { command: string; args }[] = [];
  readonly debuggee: Debuggee;
  /** What each expression evaluates to, by frame from the innermost. */
  frames: Record<string, object>[] = [{}];
  region = { start: BASE, end: BASE + 2n ** 40n };
  /** How it answers a range that is partly unreadable. */
  manner: 'gdb' | 'unreadableBytes' | 'all or nothing' = 'gdb';
  maxCount = Infinity;
  round = 0;
  line = 1;
  running = false;
  /** By the handles that it has given out, as in adapters that number frames on request. */
  private levels: number[] = [];

  constructor(
    observed = false,
    readonly type = 'gdb',
  ) {
    this.debuggee = new Debuggee(this, observed);
    this.halt();
    this.announce();
  }

  get stop() {
    return this.debuggee.status as Stop;
  }

  sent(command: string) {
    return this.requests.filter(request => request.command === command).map(({ args }) => args);
  }

  /** Stops, and hands VS Code the top frame. */
  halt(round = this.round) {
    Object.assign(this, { round, running: false, levels: [0] });
  }

  /** As when VS Code selects that frame. */
  announce() {
    this.debuggee.stopped({ threadId: 1, frameId: 0 });
  }

  async customRequest(command: string, args) {
    this.requests.push({ command, args });
    return this[command](args);
  }

  stackTrace({ levels }) {
    if (this.running) return undefined;
    const stackFrames = this.frames
      .slice(0, levels)
      .map((_, level) => ({ id: this.levels.push(level) - 1, name: 'f', line: this.line }));
    return { stackFrames, totalFrames: this.frames.length };
  }

  evaluate({ expression, frameId }) {
    return this.frames[this.levels[frameId]][expression] ?? { result: 'Error: could not evaluate expression' };
  }

  readMemory({ memoryReference, count }): unknown {
    const from = BigInt(memoryReference);
    const to = from + BigInt(Math.min(count, this.maxCount));
    const start = from > this.region.start ? from : this.region.start;
    const length = Number((to < this.region.end ? to : this.region.end) - start);
    if (this.manner === 'unreadableBytes' && (start > from || length <= 0)) {
      return { address: memoryReference, unreadableBytes: count };
    }
    if (length <= 0 || (this.manner === 'all or nothing' && length < to - from))
      throw new Error('Unable to read memory.');
    // gdb's answer runs one byte into unreadable memory.
    const junk = this.manner === 'gdb' && to > this.region.end ? 1 : 0;
    const data = Buffer.from(expected(start, length + junk, this.round)).toString('base64');
    return this.manner === 'unreadableBytes'
      ? { address: String(start), data, unreadableBytes: count - length }
      : { address: `0x${start.toString(16)}`, data };
  }
}
