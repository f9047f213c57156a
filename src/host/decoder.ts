import { levelsOf } from '../analysis/measure/levels';
import { detectUnlessHeaded, findFaults } from '../analysis/on-demand';
import { compareFrames } from '../analysis/measure/difference';
import { findDifferingFrame } from '../analysis/measure/difference-frames';
import { differenceMarks, findDifference } from '../analysis/measure/difference-places';
import { overlayMarks } from '../analysis/measure/marks';
import { profileAt } from '../analysis/measure/profile';
import { statisticsOf } from '../analysis/measure/statistics';
import { type Frame, frameCoverage, lackingBytes } from '../decode/frame';
import { locate, readRun } from '../decode/locate';
import { packFrame } from '../decode/pack';
import { probe } from '../decode/probe';
import { readTile, type Reduction } from '../decode/reduce';
import { type ExportPlan, planExport } from '../export';
import { checkFitsClipboard } from '../export/clipboard';
import type { Chunks } from '../export/output';
import { sampleChart } from '../export/sample-chart';
import { readHeader } from '../hints/header';
import { resolveLayout } from '../layout/resolve';
import { sentSampleBytes, type TilePlane, type TileRegion } from '../layout/tile';
import type { Exported, FramePlace, PackedTile, Target } from '../protocol';
import type { Handlers, Peer } from '../rpc';
import { CaptureJobs } from './capture-jobs';
import { deflate } from './deflate';
import { FOLDER_HANDLERS } from './folder-jobs';
import { Hovers } from './hovers';
import { Judgements } from './judgements';
import { type OpenTarget, Targets } from './targets';
import type { Sources, WorkerApi, WorkerParentApi } from './worker-api';
import { writeWhole } from './write-file';

function topBytes(samples: TilePlane): Uint8Array {
  const bytes = new Uint8Array(samples.length);
  for (let at = 0; at < samples.length; at++) bytes[at] = (samples[at] + 0x7f) >> 8;
  return bytes;
}

async function packedTile(
  frame: Frame,
  region: TileRegion,
  reduction: Reduction,
  marks?: Uint16Array,
): Promise<PackedTile> {
  const { planes, ...tile } = await readTile(frame, region, reduction);
  const narrow = sentSampleBytes(frame.layout) === 1;
  const bytesOf = (samples: TilePlane): Uint8Array => new Uint8Array(samples.buffer);
  return { ...tile, planes: planes.map(narrow ? topBytes : bytesOf), marks: marks && bytesOf(marks) };
}

function placeOf({ frame, stamp, addresses }: OpenTarget): FramePlace {
  return {
    stamp,
    addresses,
    fileSize: frame.source.size,
    index: frame.index,
    sequence: frame.sequence,
    lackingBytes: lackingBytes(frame),
    coverage: frameCoverage(frame),
  };
}

/** Fails before the file is given its name, if a source changed on the way. */
async function* verified(chunks: Chunks, opened: OpenTarget[]): Chunks {
  yield* chunks;
  for (const open of opened) open.verify();
}

/** The worker's answers. */
export function decoderHandlers(parent: Pick<Peer<WorkerApi, WorkerParentApi>, 'call'>): Handlers<WorkerApi> {
  const targets = new Targets((params, signal) => parent.call('read', params, signal));
  const judgements = new Judgements();
  const hovers = new Hovers();
  const captures = new CaptureJobs(targets, judgements, hovers);

  function onFrame<Params extends Sources & { target: Target }, Reply>(
    job: (open: OpenTarget, params: Params) => Promise<Reply>,
  ) {
    return async (params: Params, signal: AbortSignal): Promise<Reply> => {
      const { sources, target } = params;
      if (target.overTime === undefined)
        return targets.withTarget(sources[0], target, signal, open => job(open, params));
      const frame = await captures.frameOverTime(target, signal);
      return job({ frame, stamp: target.overTime, verify: () => undefined }, params);
    };
  }

  function onPair<Params extends Sources & { target: Target; other: Target }, Reply>(
    job: (a: Frame, b: Frame, params: Params) => Promise<Reply>,
  ) {
    return (params: Params, signal: AbortSignal): Promise<Reply> =>
      targets.withTarget(params.sources[0], params.target, signal, a =>
        targets.withTarget(params.sources[1], params.other, signal, b => job(a.frame, b.frame, params)),
      );
  }

  function onExport<Params extends Sources & Exported, Reply>(
    job: (plan: ExportPlan, params: Params, frame: Frame) => Promise<Reply>,
  ) {
    return (params: Params, signal: AbortSignal): Promise<Reply> => {
      const run = async (...opened: OpenTarget[]): Promise<Reply> => {
        const [{ frame }] = opened;
        const plan = await planExport(frame, params.request, deflate, opened.at(1)?.frame);
        return job({ ...plan, chunks: progress => verified(plan.chunks(progress), opened) }, params, frame);
      };
      const { sources, other } = params;
      return onFrame(a => (other ? targets.withTarget(sources[1], other, signal, b => run(a, b)) : run(a)))(
        params,
        signal,
      );
    };
  }

  return {
    ...FOLDER_HANDLERS,
    ...captures.handlers,
    describe: onFrame(async (open, { overview }) => ({
      ...placeOf(open),
      ...(await levelsOf(open.frame)),
      overview: await packedTile(open.frame, overview, 'pick'),
    })),
    draft: ({ sources, target, regions, reduction, overlay, points }, signal) =>
      targets.withPassingTarget(sources[0], target, signal, async open => {
        const { frame } = open;
        const tiles = [];
        for (const region of regions) {
          const marks = overlay && (await overlayMarks(frame, region, overlay));
          tiles.push(await packedTile(frame, region, reduction, marks));
        }
        return { ...placeOf(open), tiles, pixels: await Promise.all(points.map(({ x, y }) => probe(frame, x, y))) };
      }),
    tile: onFrame(async ({ frame }, { region, overlay }) => {
      return packedTile(frame, region, 'average', overlay && (await overlayMarks(frame, region, overlay)));
    }),
    dngLevels: onFrame(async ({ frame }) => {
      const { fitsDng } = await import('../export/dng');
      return fitsDng(frame.layout) ? (await import('../export/dng-levels')).estimateDngLevels(frame) : null;
    }),
    probe: onFrame(({ frame }, { x, y }) => {
      hovers.note();
      return probe(frame, x, y);
    }),
    locate: onFrame(({ frame }, { offsets }) => Promise.all(offsets.map(offset => locate(frame, offset)))),
    bytes: onFrame(({ frame }, { runs }) =>
      Promise.all(runs.map(({ offset, length }) => readRun(frame, offset, length))),
    ),
    detect: ({ sources, typed, named }, signal) =>
      targets.withSource(sources[0], signal, bytes => detectUnlessHeaded(bytes, { typed, named })),
    header: ({ sources }, signal) =>
      targets.withSource(sources[0], signal, async bytes => (await readHeader(bytes)) ?? null),
    findings: onFrame(open => findFaults(open.frame, judgements.of(open))),
    statistics: onFrame(({ frame }, { rect, white, inStops }) => statisticsOf(frame, rect, white, inStops)),
    profile: onFrame(({ frame }, { x, y }) => profileAt(frame, x, y)),
    compare: onPair((a, b) => compareFrames(a, b)),
    findDifference: onPair((a, b, { from, direction }) => findDifference(a, b, from, direction)),
    findDifferingFrame: onPair((a, b, { candidates }) => findDifferingFrame(a, b, candidates)),
    differenceTile: onPair(async (a, b, { region }) =>
      packedTile(a, region, 'average', await differenceMarks(a, b, region)),
    ),
    sample: ({ layout }) => packFrame(resolveLayout(layout), sampleChart(layout.width, layout.height)),
    forClipboard: onExport(async (plan, { request }, frame) => {
      checkFitsClipboard(frame, request);
      const parts: Uint8Array<ArrayBuffer>[] = [];
      // A writer may use a chunk's memory again.
      for await (const chunk of plan.chunks()) parts.push(new Uint8Array(chunk));
      return { bytes: new Uint8Array(await new Blob(parts).arrayBuffer()), notes: plan.notes };
    }),
    export: onExport(async (plan, { path, options, job }) => {
      const progress = (share: number): void => void parent.call('progress', { job, share }).catch(() => undefined);
      await writeWhole(path, plan.chunks(progress), options);
      return plan.notes;
    }),
  };
}
