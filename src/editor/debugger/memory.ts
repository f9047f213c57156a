import { Refusal } from '../../errors';
import { counted, hex } from '../../text';
import { readByCommand } from './lldb-dap';
import type { Stop } from './stop';
import { parseAddress } from './values';

export const NO_READ_MEMORY = "This debugger cannot read memory: its adapter has no 'readMemory' request.";

export const BLOCK_BYTES = 2 ** 18;
export const CACHE_BYTES = 2 ** 26;
export const PAGE_BYTES = 4096;
const ADDRESS_LIMIT = 2n ** 64n;
const UNKNOWN_REQUEST =
  /(?:unrecogni[sz]ed|unknown|unsupported) (?:request|command)|not (?:yet )?(?:supported|implemented)/i;

/** The memory from one address on, as it is at one stop. */
export class Memory {
  /** By range, the least recently used first. Failures are kept too, as VS Code may show each as a notification. */
  private readonly cache = new Map<string, { count: number; bytes: Promise<Uint8Array> }>();
  private cachedBytes = 0;
  private hasAnswered = false;

  constructor(
    private readonly stop: Stop,
    readonly address: bigint,
  ) {}

  /** Fills `target` from `offset`, or rejects. It reads ahead, but never outside the first `size` bytes. */
  async read(target: Uint8Array, offset: number, size: number): Promise<void> {
    for (let done = 0; done < target.length;) {
      const bytes = await this.someBytes(offset + done, target.length - done, size);
      target.set(bytes, done);
      done += bytes.length;
    }
    this.stop.throwIfOver();
  }

  /** From 1 to `wanted` bytes. */
  private async someBytes(offset: number, wanted: number, size: number): Promise<Uint8Array> {
    const inBlock = offset % BLOCK_BYTES;
    const start = offset - inBlock;
    const block = await this.cached(start, Math.min(BLOCK_BYTES, size - start));
    if (inBlock < block.length) return block.subarray(inBlock, inBlock + wanted);

    // Some adapters fail a whole range for one bad byte. Reading by pages gets the rest, and the bad address.
    const address = this.address + BigInt(offset);
    const bytes = await this.cached(offset, Math.min(wanted, PAGE_BYTES - Number(address % BigInt(PAGE_BYTES))));
    if (bytes.length > 0) return bytes;
    // Where the readable part ends says more than where this read happened to start.
    const edge = start + block.length;
    const endsEarlier = block.length > 0 && edge < offset && (await this.cached(edge, 1)).length === 0;
    throw this.unreadable(endsEarlier ? edge : offset);
  }

  private unreadable(offset: number): Refusal {
    const where = offset > 0 ? `, ${counted(offset, 'byte')} into the buffer,` : '';
    return new Refusal(`The memory at ${hex(this.address + BigInt(offset))}${where} cannot be read.`);
  }

  private cached(offset: number, count: number): Promise<Uint8Array> {
    const key = `${offset}+${count}`;
    const known = this.cache.get(key);
    // At least a page each, which bounds the number of entries too.
    const entry = known ?? { count: Math.max(count, PAGE_BYTES), bytes: this.fetch(offset, count) };
    if (!known) this.cachedBytes += entry.count;
    this.cache.delete(key);
    this.cache.set(key, entry);
    for (const [oldKey, old] of this.cache) {
      if (this.cachedBytes <= CACHE_BYTES) break;
      this.cache.delete(oldKey);
      this.cachedBytes -= old.count;
    }
    return entry.bytes;
  }

  /** As much of the start of the range as the adapter gives, which may be nothing. */
  private async fetch(offset: number, count: number): Promise<Uint8Array> {
    const address = this.address + BigInt(offset);
    // gdb would wrap round to address 0.
    if (address + BigInt(count) > ADDRESS_LIMIT) return new Uint8Array();
    const memoryReference = `0x${address.toString(16)}`;
    const { commandPrefix, readsMemory } = this.stop.abilities;
    if (commandPrefix !== undefined && !readsMemory) {
      const printed = await readByCommand(this.stop, commandPrefix, memoryReference, count);
      await this.stop.confirm();
      return printed;
    }
    const { body, error } = await this.stop.ask('readMemory', { memoryReference, count });
    await this.stop.confirm();

    // The usual base class of adapters answers a request that was not implemented with an empty success.
    const isUnknown = error === undefined ? !body : UNKNOWN_REQUEST.test(error);
    if (isUnknown && !this.hasAnswered) throw new Refusal(NO_READ_MEMORY);
    this.hasAnswered = true;

    // Where a range starts in unreadable memory, gdb gives the readable part that follows.
    const skip = address - (parseAddress(body?.address) ?? address);
    if (!body?.data || skip < 0n) return new Uint8Array();
    const bytes = Buffer.from(body.data, 'base64').subarray(Number(skip), Number(skip) + count);
    return (await this.endsInJunk(offset, bytes.length, count)) ? bytes.subarray(0, -1) : bytes;
  }

  /**
   * gdb includes the first unreadable byte in its answer, with any value. So the last byte is read alone where it could
   * be that one: in a short answer, or at the start of a word, as mappings end between words.
   */
  private async endsInJunk(offset: number, length: number, count: number): Promise<boolean> {
    const last = offset + length - 1;
    const isSuspect = length > 1 && (length < count || (this.address + BigInt(last)) % 4n === 0n);
    return isSuspect && (await this.cached(last, 1)).length === 0;
  }
}
