import { instantiate, newMemory, PAGE_BYTES } from './compile';
import { KERNELS_BASE64 } from './module';

/** The functions of assembly/, where they are described. Pointers and flags are numbers. */
export type Kernels = Record<
  | 'unpack'
  | 'shiftUp'
  | 'accumulate'
  | 'countValues'
  | 'addMoments'
  | 'sumCells'
  | 'sumSites'
  | 'dense'
  | 'pool'
  | 'runningSums'
  | 'level'
  | 'mix'
  | 'filter'
  | 'encode'
  | 'encodeStraight'
  | 'paethFilter'
  | 'colourDifferences'
  | 'changeSums'
  | 'trusts'
  | 'ownDifferences'
  | 'oppositeDifferences'
  | 'directionalColours'
  | 'demosaicBilinear'
  | 'demosaicCorrected',
  (...values: number[]) => void
> &
  Record<
    'borderFeatures' | 'bitsSet' | 'findOutliers' | 'costliestPeriod' | 'rootSteps' | 'stepBits',
    (...values: number[]) => number
  >;

/** After each allocation, for the kernels to overrun. */
const SLACK_BYTES = 64;
const MAX_IDLE = 6;
const MAX_IDLE_BYTES = 8 * 2 ** 20;

/** The kernels with a memory of their own. Allocating may move the memory, so views are taken afterwards. */
export class Workspace {
  private readonly memory = newMemory(PAGE_BYTES);
  readonly kernels = instantiate(KERNELS_BASE64, this.memory) as Kernels;
  private used = SLACK_BYTES;

  get size(): number {
    return this.memory.buffer.byteLength;
  }

  /** Returns a pointer. The bytes are not cleared. */
  allocate(bytes: number): number {
    const at = this.used;
    this.used += (Math.ceil(bytes / SLACK_BYTES) + 1) * SLACK_BYTES;
    if (this.used > this.size) this.memory.grow(Math.ceil((this.used - this.size) / PAGE_BYTES));
    return at;
  }

  freeAll(): void {
    this.used = SLACK_BYTES;
  }

  bytes(at: number, count: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.memory.buffer, at, count);
  }

  words(at: number, count: number): Uint16Array<ArrayBuffer> {
    return new Uint16Array(this.memory.buffer, at, count);
  }

  integers(at: number, count: number): Uint32Array<ArrayBuffer> {
    return new Uint32Array(this.memory.buffer, at, count);
  }

  floats(at: number, count: number): Float32Array<ArrayBuffer> {
    return new Float32Array(this.memory.buffer, at, count);
  }

  doubles(at: number, count: number): Float64Array<ArrayBuffer> {
    return new Float64Array(this.memory.buffer, at, count);
  }
}

const idle: Workspace[] = [];

/** Jobs interleave at their reads, so each has a workspace to itself. */
export async function withWorkspace<T>(job: (workspace: Workspace) => Promise<T>): Promise<T> {
  const workspace = idle.pop() ?? new Workspace();
  try {
    return await job(workspace);
  } finally {
    workspace.freeAll();
    if (idle.length < MAX_IDLE && workspace.size <= MAX_IDLE_BYTES) idle.push(workspace);
  }
}

/** Lends a job room for so many zeros. Thousands of large, short-lived arrays would keep the garbage collector busy. */
export function withZeros<T>(count: number, job: (zeros: Float64Array) => Promise<T>): Promise<T> {
  return withWorkspace(workspace => job(workspace.doubles(workspace.allocate(8 * count), count).fill(0)));
}
