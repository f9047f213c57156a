import { readBytes } from '../../decode/byte-source';
import type { Frame } from '../../decode/frame';
import type { Layout } from '../../layout/layout';
import { best } from '../../numbers';
import { counted } from '../../text';
import { MAX_PLACES, type Finding } from '../finding';
import { findBlankPeriod } from './blank-period';
import { fillNamed, PlaneRows, type Run } from './filled-rows';
import { heldRows, isDrawn, mainComponent, type RowSpan } from './patches';
import { rowsNamed } from '../wording';

export interface BlankRows {
  finding: Finding;
  /** In rows of the picture, with any row in which the data stops part way. */
  spans: RowSpan[];
}

const LEAST_ROW_BYTES = 16;
/** Sensors and line buffers often leave this many rows empty at the top. */
const USUAL_EMPTY_TOP = 2;
/** Pipelines round the height up to a multiple of this, with rows of zeros. */
const ALIGNED_ROWS = 8;

/** Bytes in which a fill repeats: a word, where each sample has one. */
function fillBytes({ raw, components }: Layout): number {
  const [{ word, bytes }] = components[0].packings;
  return raw && word ? bytes : 1;
}

/** Leaves out the runs that may be part of the scene, such as black bars. */
async function faultyRuns(frame: Frame, rows: PlaneRows, runs: Run[]): Promise<Run[]> {
  const top = runs.find(run => run.from === 0);
  const bottom = runs.find(run => run.to === rows.count);
  if (top && top === bottom) return top.fill === 0 ? [top] : [];
  const [above, below] = [top?.to ?? 0, rows.count - (bottom?.from ?? rows.count)];
  const letterboxed = top?.fill === bottom?.fill && Math.abs(above - below) <= Math.max(1, Math.max(above, below) / 2);
  const noiseless = await isDrawn(frame, {
    from: above * rows.span,
    to: Math.min(heldRows(frame).to, (rows.count - below) * rows.span),
  });
  const isYuv = frame.layout.format.model === 'yuv';
  // Zero is black in a drawn chart, but in YUV it is no colour at all.
  if (noiseless && !isYuv) return [];

  const found: Run[] = [];
  for (const run of runs.slice(-MAX_PLACES)) {
    if (letterboxed && (run === top || run === bottom)) continue;
    // A level that comes again higher up is the scene's, as in the slats of a blind.
    const isOfScene = runs.some(other => other !== run && other !== top && other.fill === run.fill);
    if (run.fill !== 0 && (run !== bottom || !frame.layout.raw || isOfScene)) continue;
    if (run === top && run.to <= USUAL_EMPTY_TOP) continue;
    // The rows right beside a run may be written in part.
    if ((await rows.isUnlike(run.from - 2, run.fill)) && (await rows.isUnlike(run.to + 1, run.fill))) found.push(run);
  }
  // One or two black lines are often a border of the scene.
  return found.length < 3 && found.every(({ from, to }) => to - from === 1) ? [] : found;
}

/** Whether the only blank rows could round the height up. A transfer that stops seldom does so at a row's end. */
async function mayBePadding(frame: Frame, [{ from, to, fill }, ...others]: Run[]): Promise<boolean> {
  const { height } = frame.layout;
  if (others.length > 0 || fill !== 0 || to < height || height % ALIGNED_ROWS !== 0) return false;
  if (from === 0 || to - from >= ALIGNED_ROWS) return false;
  const { plane } = mainComponent(frame.layout);
  const { pitch, rowBytes } = frame.layout.planes[plane];
  const rowEnd = frame.extents[plane].start + (from - 1) * pitch + rowBytes;
  return (await readBytes(frame.source, rowEnd - LEAST_ROW_BYTES, LEAST_ROW_BYTES)).some(byte => byte !== 0);
}

function describe(spans: Run[], height: number, unit: number, plane: string): string {
  const [{ from, to, fill }] = spans;
  const content = fillNamed(fill, unit);
  if (spans.length > 1) {
    const rows = counted(
      spans.reduce((sum, span) => sum + span.to - span.from, 0),
      'row',
    );
    return `${rows} in ${spans.length} runs are blank${plane}, the first at row ${from}. The rows beside them hold picture.`;
  }
  if (to - from === height) return `Every row holds only zeros${plane}. The buffer may never have been written.`;
  const blank = `${rowsNamed(from, to)} ${to - from > 1 ? 'hold' : 'holds'} only ${content}${plane}`;
  if (to < height) return `${blank}, and the picture goes on below.`;
  return `${blank}. The transfer stopped there, or the picture has fewer than ${height} rows.`;
}

export async function findBlankRows(frame: Frame, picture: RowSpan): Promise<BlankRows | undefined> {
  const { planes, components, width, height, format } = frame.layout;
  const isYuv = format.model === 'yuv';
  if (planes[0].rowBytes < LEAST_ROW_BYTES) return undefined;
  const periodic = await findBlankPeriod(frame, picture);
  if (periodic) return { finding: periodic, spans: [picture] };
  const runsOf = async (plane: number): Promise<Run[]> => {
    const rows = new PlaneRows(frame, plane, fillBytes(frame.layout));
    const runs = (await rows.runs()).filter(
      run => run.to * rows.span > picture.from && run.from * rows.span < picture.to,
    );
    const found = runs.length > 0 ? await faultyRuns(frame, rows, runs) : [];
    return found.map(({ from, to, fill }) => ({ from: from * rows.span, to: Math.min(height, to * rows.span), fill }));
  };
  // A transfer that stops misses the last plane, where black bars have neutral chroma. Zero alpha is no fault.
  const main = mainComponent(frame.layout);
  const telling = components.filter(({ name }) => name !== 'A' && !(isYuv && name === 'Y'));
  const last = best(telling, ({ plane }) => planes[plane].start);
  const inLast = await runsOf(last.plane);
  if (inLast.length === 0) return undefined;
  const inMain = main.plane === last.plane ? inLast : await runsOf(main.plane);
  // A primary can be absent from a whole picture.
  if (!isYuv && inMain.length === 0 && inLast[0].to - inLast[0].from === height) return undefined;
  const runs = inMain.length > 0 ? inMain : inLast;
  const plane = inMain.length > 0 ? '' : isYuv ? ' in the chroma' : ` in the ${last.name} plane`;
  const isPadding = inMain.length > 0 && (await mayBePadding(frame, inMain));
  const padding = isPadding ? ` They may only round the height up to a multiple of ${ALIGNED_ROWS}.` : '';
  const finding: Finding = {
    id: 'blank-rows',
    severity: isPadding ? 'info' : 'warning',
    message: describe(runs, height, fillBytes(frame.layout), plane) + padding,
    where: runs.map(({ from, to }) => ({ x: 0, y: from, width, height: to - from })),
  };
  return {
    finding,
    spans: inMain.map(({ from, to }) => ({ from: Math.max(0, from - 1), to: Math.min(height, to + 1) })),
  };
}
