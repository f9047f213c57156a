import { bytesOfBase64 } from '../text';

/** What is used of WebAssembly, whose types come only with the DOM's. */
export interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): void;
}
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => Memory;
  Instance: new (module: object, imports: object) => { exports: object };
};

export const PAGE_BYTES = 65_536;

const COMPILED = new Map<string, object>();

/** It is zero, and takes no room until it is written. */
export function newMemory(bytes: number): Memory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
}

/** The exports of a new instance of a module, which is compiled once. */
export function instantiate(base64: string, memory: Memory, host = {}): object {
  let module = COMPILED.get(base64);
  if (!module) COMPILED.set(base64, (module = new WebAssembly.Module(bytesOfBase64(base64))));
  return new WebAssembly.Instance(module, { env: { memory }, host }).exports;
}
