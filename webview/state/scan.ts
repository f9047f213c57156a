import { batch, computed, effect, signal, untracked } from '@lit-labs/preact-signals';
import { reported, Stale } from '../../src/errors';
import type { StampedRow, Target } from '../../src/protocol';
import { Timeline } from '../../src/timeline';
import { followLatest } from './latest';
import type { Axis, Pane } from './pane';
import type { Picture } from './picture';
import type { Playback } from './playback';
import { countAlong, positionAlong } from './position';
import { until } from './waiting';

const MOST_FILES_ASKED = 256;
export const MEND_LAYOUT = 'Mend the layout to have the frames checked.';

/** One version of a capture under one layout. */
interface Subject {
  /** The same while only the bytes change. */
  key: string;
  /** Set for the frames of one file, as `size` is. */
  stamp?: string;
  size?: number;
  /** Set for the files of a series. */
  names?: string[];
}

/** What the host needs to open the capture. */
export interface CaptureParams {
  target: Target;
  members?: string[];
}

/** Fills in the timeline of a pane's file, or of its series, a few frames to a request. */
export class Scan {
  readonly stopped = signal(false);
  /** Why it stopped by itself. */
  readonly failure = signal<string | undefined>(undefined);
  /** Whether the layout keeps the frames from being checked. Unknown until the first reply. */
  readonly isGarbled = signal<boolean | undefined>(undefined);
  private readonly rows = new Timeline<StampedRow>();
  /** Goes up when the rows change. */
  readonly revision = signal(0);
  /** What the rows are of. */
  private readonly scanned = signal<Subject | undefined>(undefined);
  /** Goes up when rows are dropped from outside the job. */
  private readonly restarts = signal(0);
  /** The picture that the last request named. */
  private askedWith?: Picture;

  /**
   * The picture that says what to scan. It stays while the next frame loads, and is undefined while another layout
   * does.
   */
  private readonly picture = computed((): Picture | undefined => {
    const { picture, layout, feed, guesses } = this.pane;
    const isSettled = feed.file.value?.isFile && !guesses.previewed.value && picture.value?.layout === layout.value;
    return this.isWanted && isSettled ? picture.value : undefined;
  });

  /** Undefined where there is no timeline. It holds still while a layout is typed, so that the picture does too. */
  readonly axis = computed((): Axis | undefined =>
    this.isWanted && this.pane.feed.file.value?.isFile ? this.playback.mainAxis.value : undefined,
  );
  readonly count = computed(() => (this.axis.value ? countAlong(this.pane, this.axis.value) : 0));
  readonly position = computed(() => (this.axis.value ? positionAlong(this.pane, this.axis.value) : 0));

  /** As text, so that a step to another frame changes nothing. */
  private readonly subjectText = computed(() => {
    const [picture, axis] = [this.picture.value, this.axis.value];
    if (!picture || !axis) return undefined;
    const { target, info } = picture;
    const key = JSON.stringify([
      axis,
      target.layout,
      axis === 'frame' && (target.member ?? this.pane.feed.file.value?.name),
    ]);
    return JSON.stringify(axis === 'frame' ? { key, stamp: info.stamp, size: info.fileSize } : { key });
  });

  private readonly subject = computed((): Subject | undefined => {
    const text = this.subjectText.value;
    const names = this.axis.value === 'file' ? this.pane.feed.series.value : undefined;
    return text === undefined ? undefined : { ...(JSON.parse(text) as Subject), names };
  });

  /** The rows so far, if they are of this capture under this layout. The object is new for each change. */
  readonly progress = computed((): { timeline: Timeline; revision: number } | undefined =>
    this.subject.value && this.subject.value.key === this.scanned.value?.key
      ? { timeline: this.rows, revision: this.revision.value }
      : undefined,
  );
  readonly done = computed(() => this.progress.value?.timeline.rows.length ?? 0);
  readonly marks = computed(() => (this.progress.value?.timeline ?? new Timeline()).marks());
  readonly isComplete = computed(() => this.isCurrent.value && this.done.value >= this.count.value);
  /** Whether no more rows are coming. */
  readonly isAtRest = computed(() => this.isComplete.value || (this.isCurrent.value && this.stopped.value));
  /** Why the check cannot go on by itself. */
  readonly obstacle = computed((): string | undefined => {
    const { guesses, layout, absence } = this.pane;
    if (guesses.previewed.value) return 'Accept the guess to have the frames checked.';
    if (!layout.value) return MEND_LAYOUT;
    return absence.value && !this.isComplete.value ? 'The check goes on once the file on show can be read.' : undefined;
  });
  private readonly isCurrent = computed(() => !!this.subject.value && this.subject.value === this.scanned.value);

  constructor(
    private readonly pane: Pane,
    private readonly playback: Playback,
    private readonly isWanted: boolean,
  ) {}

  start(): void {
    followLatest(
      () => ({ subject: this.subject.value, stopped: this.stopped.value, restarts: this.restarts.value }),
      async ({ subject, stopped }, cancel) => {
        if (!subject) return;
        if (subject !== this.scanned.value) await this.adopt(subject, cancel);
        if (!stopped) await this.fill(cancel);
      },
      error => {
        // The feed is about to bring the new bytes.
        if (error instanceof Stale) return;
        this.failure.value = reported(error).message;
        this.stopped.value = true;
      },
    );
    effect(() => this.noticeRewrite(this.picture.value));
    // Each request opens the file on show, so a failure may have been that file's alone.
    effect(() => {
      const picture = this.failure.value === undefined ? undefined : this.pane.current.value;
      if (picture && picture !== this.askedWith) untracked(() => this.toggle());
    });
  }

  toggle(): void {
    batch(() => {
      this.failure.value = undefined;
      this.stopped.value = !this.stopped.value;
    });
  }

  /** Names the capture for a request: in a series, its files `from` up to `to`. It subscribes to no signal. */
  paramsFor(from: number, to: number): CaptureParams {
    const [picture, subject] = [this.picture.peek(), this.subject.peek()];
    if (!picture || !subject) throw new Stale();
    const { target } = picture;
    return subject.names
      ? { target: { ...target, stamp: undefined }, members: subject.names.slice(from, to) }
      : { target };
  }

  private async ask(from: number, to: number, cancel: AbortSignal): Promise<StampedRow[]> {
    this.askedWith = this.pane.picture.peek();
    // A series is sent in part, with the file before, which the first may repeat.
    const first = this.axis.value === 'file' ? Math.max(0, from - 1) : 0;
    const params = {
      ...this.paramsFor(first, to),
      from: from - first,
      to: to - first,
      isGarbled: this.isGarbled.value,
    };
    const { rows, isGarbled } = await this.pane.host.call('timeline', params, cancel);
    this.isGarbled.value = isGarbled;
    return rows;
  }

  /** Keeps the rows that still hold. */
  private async adopt(subject: Subject, cancel: AbortSignal): Promise<void> {
    const kept = await this.rowsThatHold(subject, cancel);
    cancel.throwIfAborted();
    batch(() => {
      if (this.failure.value) this.toggle();
      this.cut(kept);
      this.scanned.value = subject;
    });
  }

  /**
   * How many rows are still true. Where a capture has only grown, that is all but the last, which may have been half
   * written.
   */
  private async rowsThatHold({ key, size = 0, stamp, names }: Subject, cancel: AbortSignal): Promise<number> {
    const before = this.scanned.value;
    const { rows } = this.rows;
    if (before?.key !== key) return 0;
    if (names) {
      const differing = rows.findIndex((_, index) => names[index] !== before.names?.[index]);
      if (differing >= 0) return differing;
      return names.length > (before.names?.length ?? 0) ? Math.max(0, rows.length - 1) : rows.length;
    }
    if (stamp === before.stamp) return rows.length;
    if (size <= (before.size ?? 0) || rows.length < 2) return 0;
    // A longer file may also have been rewritten, so two of its frames are checked again.
    for (const frame of [0, rows.length - 2]) {
      const again = (await this.ask(frame, frame + 1, cancel)).at(0);
      if (JSON.stringify(again?.means) !== JSON.stringify(rows[frame].means)) return 0;
    }
    return rows.length - 1;
  }

  private async fill(cancel: AbortSignal): Promise<void> {
    const { pane, playback, rows } = this;
    // The frame's own findings go first, and leave the layout judged.
    if (this.isGarbled.value === undefined) await until(() => pane.checked.value !== undefined, cancel);
    for (let files = 2; rows.rows.length < this.count.value;) {
      // Playback and tiles go first too.
      await until(() => !playback.playing.value && pane.idle.value && !pane.absence.value, cancel);
      cancel.throwIfAborted();
      const from = rows.rows.length;
      const to = Math.min(this.count.value, this.axis.value === 'file' ? from + files : Infinity);
      const fresh = await this.ask(from, to, cancel);
      if (fresh.length === 0) throw new Stale();
      for (const row of fresh) rows.add(row);
      this.revision.value++;
      files = Math.min(MOST_FILES_ASKED, 2 * fresh.length);
    }
  }

  /**
   * Restarts the scan if the file on show has a new stamp. The folder's listing does not change when its files are
   * overwritten.
   */
  private noticeRewrite(picture: Picture | undefined): void {
    const names = this.scanned.peek()?.names;
    if (!picture || !names) return;
    const index = names.indexOf(picture.target.member ?? this.pane.feed.file.peek()?.name ?? '');
    const stamp = index >= 0 ? this.rows.rows.at(index)?.stamp : undefined;
    if (stamp === undefined || stamp === picture.info.stamp) return;
    // The newest file may just have been finished.
    this.cut(index === names.length - 1 ? index : 0);
    this.restarts.value = this.restarts.peek() + 1;
  }

  private cut(length: number): void {
    if (length === 0) this.isGarbled.value = undefined;
    if (length === this.rows.rows.length) return;
    this.rows.cut(length);
    this.revision.value = this.revision.peek() + 1;
  }
}
