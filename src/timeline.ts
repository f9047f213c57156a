// The rows of a capture's timeline, and what follows from them. The viewer and the command line both keep one.

import type { Finding } from './analysis/finding';
import { counted, grouped, listed, quoted } from './text';

export interface TimelineRow {
  /** The mean of each channel. A channel with no finite sample is left out. */
  means: Record<string, number>;
  findings: Finding[];
  /** Set where the frame equals an earlier one. */
  repeats?: true;
}

/** One finding, with all the frames that have it. */
export interface Recurrence {
  /** As reported for the first of the frames. */
  finding: Finding;
  /** Ascending. */
  frames: number[];
}

/** The frames over which noise is measured. */
export interface Selection {
  /** Each stretch is its first frame, and the one after its last. */
  stretches: [from: number, to: number][];
  /** From one frame of a stretch to the next. */
  step: number;
}

/** The frames that are fit to measure, and what the user should know of the choice. */
export interface SoundFrames {
  selection: Selection;
  count: number;
  notes: string[];
}

/** A share of the frames. A finding that is missing from fewer than this belongs to the whole capture. */
const RARE = 0.1;
/** These come from the scene or the sensor, and flicker round a threshold, so they mark a frame only if rare. */
const CONDITIONS: readonly string[] = ['clipped', 'defect-pixels'];
const MOST_NAMED = 8;

export function isCondition({ id, severity }: Finding): boolean {
  return severity === 'info' || CONDITIONS.includes(id);
}

/** Groups findings. Blank rows are grouped by place, so that rows blank in every frame do not hide others. */
function keyOf({ id, severity, where }: Finding): string {
  return `${id} ${severity} ${id === 'blank-rows' ? JSON.stringify(where) : ''}`;
}

export function framesOf({ stretches, step }: Selection): number[] {
  const frames: number[] = [];
  for (const [from, to] of stretches) for (let frame = from; frame < to; frame += step) frames.push(frame);
  return frames;
}

function stretchesOf(frames: number[], step: number): Selection['stretches'] {
  const stretches: Selection['stretches'] = [];
  for (const frame of frames) {
    const last = stretches.at(-1);
    if (last?.[1] === frame) last[1] += step;
    else stretches.push([frame, frame + step]);
  }
  return stretches;
}

/** Such as "frames 3, 17–19 and 40". A series gives the `names` of its files, whose numbers need not start at 0. */
export function framesText(frames: number[], names?: string[]): string {
  const stretches = stretchesOf(frames, 1);
  const nameOf = (frame: number): string => (names ? quoted(names[frame]) : String(frame));
  const named = stretches
    .slice(0, MOST_NAMED)
    .map(([from, to]) => (to - from > 1 ? [from, to - 1] : [from]).map(nameOf).join(names ? ' to ' : '–'));
  const rest = stretches.slice(MOST_NAMED).reduce((sum, [from, to]) => sum + to - from, 0);
  const list = listed(rest > 0 ? [...named, `${grouped(rest)} more`] : named, 'and');
  return names ? list : `frame${frames.length > 1 ? 's' : ''} ${list}`;
}

export class Timeline<Row extends TimelineRow = TimelineRow> {
  readonly rows: Row[] = [];
  private readonly recurrences = new Map<string, Recurrence>();

  add(row: Row): void {
    for (const finding of row.findings) {
      // The first of a run of equal frames is not a repeat.
      if (finding.id === 'repeated-frame' && !row.repeats) continue;
      const key = keyOf(finding);
      const recurrence = this.recurrences.get(key) ?? { finding, frames: [] };
      if (recurrence.frames.at(-1) !== this.rows.length) recurrence.frames.push(this.rows.length);
      this.recurrences.set(key, recurrence);
    }
    this.rows.push(row);
  }

  /** Keeps the first `length` rows. */
  cut(length: number): void {
    this.rows.splice(length);
    for (const [key, { frames }] of this.recurrences) {
      frames.splice(frames.findLastIndex(frame => frame < length) + 1);
      if (frames.length === 0) this.recurrences.delete(key);
    }
  }

  /** What sets some frames apart from the rest. */
  faults(): Recurrence[] {
    return [...this.recurrences.values()].filter(recurrence => this.isFault(recurrence));
  }

  /** What is true of the capture at large, or is only information. */
  standing(): Recurrence[] {
    return [...this.recurrences.values()].filter(recurrence => !this.isFault(recurrence));
  }

  /** The faults of each frame that has any, in the order of the frames. */
  marks(): Map<number, Finding[]> {
    const marks = new Map<number, Finding[]>();
    for (const { finding, frames } of this.faults())
      for (const frame of frames) marks.set(frame, [...(marks.get(frame) ?? []), finding]);
    return new Map([...marks].sort(([a], [b]) => a - b));
  }

  /**
   * Chooses the frames for measuring noise. Interleaved pictures may differ in exposure, so only those stored in the
   * same rows as frame `like` are taken.
   */
  select(interleave = 1, like = 0, names?: string[]): SoundFrames {
    const marks = this.marks();
    const [kept, faulty, repeated]: number[][] = [[], [], []];
    for (let frame = like % interleave; frame < this.rows.length; frame += interleave) {
      const { findings, repeats, means } = this.rows[frame];
      const isRepeat = repeats && findings.some(({ id, severity }) => id === 'repeated-frame' && severity !== 'info');
      const isShort = findings.some(({ id }) => id === 'truncated') || Object.keys(means).length === 0;
      (isRepeat ? repeated : isShort || marks.has(frame) ? faulty : kept).push(frame);
    }
    const isClipped = this.standing().some(({ finding }) => finding.id === 'clipped');
    const standingIds = this.standing().flatMap(({ finding }) =>
      isCondition(finding) || finding.id === 'repeated-frame' ? [] : finding.id,
    );
    const notes = [
      faulty.length > 0 && `Left out for faults: ${framesText(faulty, names)}.`,
      repeated.length > 0 &&
        `Left out as repeats, which would lower the temporal noise: ${framesText(repeated, names)}.`,
      interleave > 1 && `Of the interleaved pictures, only those like frame ${like % interleave} are measured.`,
      kept.length < 2 && `Noise takes two sound frames, and this capture has ${counted(kept.length, 'sound frame')}.`,
      kept.length > 1 &&
        standingIds.length > 0 &&
        `Nearly every frame has ${listed([...new Set(standingIds)], 'and')}, which the figures include.`,
      kept.length > 1 && isClipped && 'Part of the frame is clipped, and shows less noise than the sensor has.',
    ];
    return {
      selection: { stretches: stretchesOf(kept, interleave), step: interleave },
      count: kept.length,
      notes: notes.filter(note => note !== false),
    };
  }

  private isFault({ finding, frames }: Recurrence): boolean {
    if (finding.severity === 'info') return false;
    const share = frames.length / this.rows.length;
    return isCondition(finding) ? share <= RARE : share <= 1 - RARE;
  }
}
