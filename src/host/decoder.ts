import { autoTone } from '../analysis/auto-tone';
import type { ByteSource } from '../decode/byte-source';
import { frameCoverage, openFrame, type Frame } from '../decode/frame';
import { probe } from '../decode/probe';
import { readTile } from '../decode/reduce';
import { resolveLayout } from '../layout/resolve';
import type { Target } from '../protocol';
import type { Handlers } from '../rpc';
import { withFile } from './file-source';
import { interruptible } from './interruptible';
import type { SourceRef, WorkerApi, WorkerParentApi } from './worker-api';

type ReadLent = (params: WorkerParentApi['read']['params'], signal: AbortSignal) => Promise<Uint8Array>;

/** The worker's answers. */
export function decoderHandlers(readLent: ReadLent): Handlers<WorkerApi> {
  function withSource<T>(ref: SourceRef, signal: AbortSignal, job: (source: ByteSource) => Promise<T>): Promise<T> {
    if ('path' in ref) return withFile(ref.path, source => job(interruptible(source, signal)));
    return job({
      size: ref.size,
      async read(target, offset): Promise<void> {
        target.set(await readLent({ id: ref.id, offset, length: target.length }, signal));
      },
    });
  }

  function onFrame<Params extends { source: SourceRef; target: Target }, Reply>(
    job: (frame: Frame, params: Params) => Promise<Reply>,
  ): (params: Params, signal: AbortSignal) => Promise<Reply> {
    return (params, signal) =>
      withSource(params.source, signal, source => job(openFrame(source, resolveLayout(params.target.layout)), params));
  }

  return {
    describe: onFrame(async frame => ({
      fileSize: frame.source.size,
      coverage: frameCoverage(frame),
      autoTone: await autoTone(frame),
    })),
    tile: onFrame(async (frame, { region, reduction }) => {
      const tile = await readTile(frame, region, reduction);
      return { ...tile, planes: tile.planes.map(plane => new Uint8Array(plane.buffer)) };
    }),
    probe: onFrame((frame, { x, y }) => probe(frame, x, y)),
  };
}
