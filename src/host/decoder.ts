import { autoTone, clipLevelOf } from '../analysis/auto-tone';
import { detect } from '../analysis/detect';
import { findFaults } from '../analysis/findings';
import { bitMarks, clippingMarks } from '../analysis/marks';
import { profileAt } from '../analysis/profile';
import { statisticsOf } from '../analysis/statistics';
import type { ByteSource } from '../decode/byte-source';
import { frameCoverage, lackingBytes, openFrame, paddingFrame, type Frame } from '../decode/frame';
import { probe } from '../decode/probe';
import { readTile } from '../decode/reduce';
import { resolveLayout } from '../layout/resolve';
import { sentSampleBytes, type TileRegion } from '../layout/tile';
import type { Overlay, Target } from '../protocol';
import type { Handlers } from '../rpc';
import { withFile } from './file-source';
import { interruptible } from './interruptible';
import type { SourceRef, WorkerApi, WorkerParentApi } from './worker-api';

type ReadLent = (params: WorkerParentApi['read']['params'], signal: AbortSignal) => Promise<Uint8Array>;

async function openTarget(source: ByteSource, target: Target): Promise<Frame> {
  const first = await openFrame(source, resolveLayout(target.layout));
  const index = Math.min(target.frame, first.sequence.count - 1);
  const frame = index > 0 ? await openFrame(source, first.layout, index) : first;
  return target.paddingOf === undefined ? frame : paddingFrame(frame, target.paddingOf);
}

function topBytes(samples: Uint16Array): Uint8Array {
  const bytes = new Uint8Array(samples.length);
  for (let at = 0; at < samples.length; at++) bytes[at] = (samples[at] + 0x7f) >> 8;
  return bytes;
}

function marksOf(frame: Frame, region: TileRegion, overlay: Overlay): Promise<Uint16Array> {
  if (overlay.kind === 'bit') return bitMarks(frame, region, overlay.bit, overlay.component);
  return clippingMarks(frame, region, overlay.level);
}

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
      withSource(params.source, signal, async source => job(await openTarget(source, params.target), params));
  }

  return {
    describe: onFrame(async frame => ({
      fileSize: frame.source.size,
      index: frame.index,
      sequence: frame.sequence,
      lackingBytes: lackingBytes(frame),
      coverage: frameCoverage(frame),
      autoTone: await autoTone(frame),
      clipLevel: await clipLevelOf(frame),
    })),
    tile: onFrame(async (frame, { region, reduction, overlay }) => {
      const tile = await readTile(frame, region, reduction);
      const narrow = sentSampleBytes(frame.layout) === 1;
      const marks = overlay && new Uint8Array((await marksOf(frame, region, overlay)).buffer);
      return {
        ...region,
        marks,
        planes: tile.planes.map(plane => (narrow ? topBytes(plane) : new Uint8Array(plane.buffer))),
      };
    }),
    probe: onFrame((frame, { x, y }) => probe(frame, x, y)),
    detect: ({ source, typed, named }, signal) => withSource(source, signal, bytes => detect(bytes, { typed, named })),
    findings: onFrame(findFaults),
    statistics: onFrame((frame, { rect, white }) => statisticsOf(frame, rect, white)),
    profile: onFrame((frame, { x, y }) => profileAt(frame, x, y)),
  };
}
