// Before LLVM 20, lldb-dap has no readMemory request, and ends the session when it is sent one.

import type { Stop } from './stop';

/** As much of the start of the range as can be read, through the console's `memory read`. */
export async function readByCommand(stop: Stop, prefix: string, address: string, count: number): Promise<Uint8Array> {
  const expression = `${prefix}memory read --force --format bytes --num-per-line 4096 --count ${count} ${address}`;
  const { body } = await stop.ask('evaluate', { expression, context: 'repl' });
  const text = body?.result ?? '';
  const lines = Array.from(text.matchAll(/^0x[\da-f]+: ([\da-f ]+)/gm), ([, digits]) => digits.replaceAll(' ', ''));
  // It prints zeros for what it could not read, and says so at the end.
  const readable = /^(?:warning|error):/m.test(text) ? Number(/Not all bytes \((\d+)\//.exec(text)?.[1] ?? 0) : count;
  return Buffer.from(lines.join(''), 'hex').subarray(0, readable);
}
