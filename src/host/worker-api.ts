import type { Addresses } from '../layout/addresses';
import type { LayoutSpec } from '../layout/spec';
import type { DecoderApi, Exported } from '../protocol';
import type { FolderJobs } from './folder-jobs';
import type { WriteOptions } from './write-file';

/** A file that the worker opens itself, or bytes that it asks the extension host for. */
export type SourceRef = { path: string } | { id: number; size: number; stamp: string; addresses?: Addresses };

/** One for `target`, then one for `other` or for each of a series' `members`, if the request has them. */
export interface Sources {
  sources: SourceRef[];
}

/** What the extension host may ask, before the sources are added. */
export type WorkerJobs = DecoderApi &
  FolderJobs & {
    /** A colour chart in a 12-bit RGGB layout. */
    sample: { params: { layout: LayoutSpec }; reply: Uint8Array };
    export: {
      params: Exported & { path: string; options: WriteOptions };
      /** What the user should know of the result. */
      reply: string[];
    };
  };

export type WorkerApi = {
  [Method in keyof WorkerJobs]: {
    params: WorkerJobs[Method]['params'] & Sources & { job: number };
    reply: WorkerJobs[Method]['reply'];
  };
};

export type WorkerParentApi = {
  read: { params: { id: number; offset: number; length: number }; reply: Uint8Array };
  progress: { params: { job: number; share: number }; reply: null };
};
