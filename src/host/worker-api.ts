import type { DecoderApi } from '../protocol';

/** A file that the worker opens itself, or bytes that it asks the extension host for. */
export type SourceRef = { path: string } | { id: number; size: number };

export type WorkerApi = {
  [Method in keyof DecoderApi]: {
    params: DecoderApi[Method]['params'] & { source: SourceRef };
    reply: DecoderApi[Method]['reply'];
  };
};

export type WorkerParentApi = {
  read: { params: { id: number; offset: number; length: number }; reply: Uint8Array };
};
