import { computed, type ReadonlySignal } from '@lit-labs/preact-signals';
import type { Noise } from '../../src/analysis/capture/noise';
import type { Finding } from '../../src/analysis/finding';
import { Refusal, Stale } from '../../src/errors';
import type { Rect } from '../../src/layout/rect';
import { counted } from '../../src/text';
import type { Selection, SoundFrames } from '../../src/timeline';
import { OverTime } from './over-time';
import { moveAlong } from './position';
import { query } from './query';
import { type CaptureParams, MEND_LAYOUT, Scan } from './scan';
import type { StoreCore } from './store-core';

const SETTLE_MS = 120;

function idsOf(findings: Finding[] = []): string {
  return findings.map(({ id }) => id).join(', ');
}

/** What is known of all the frames. A comparison has none of it. */
export class CaptureState {
  readonly scan: Scan;
  readonly overTime: OverTime;
  /** The frames that are fit to measure, once the scan has ended or has been stopped. */
  readonly sound: ReadonlySignal<SoundFrames | undefined>;
  /** The noise over those frames, within the selection. It is worked out only while its section is open. */
  readonly noise: ReadonlySignal<Noise | undefined>;

  constructor(
    private readonly store: StoreCore,
    selected: ReadonlySignal<Rect | undefined>,
  ) {
    const [pane] = store.panes;
    const scan = (this.scan = new Scan(pane, store.playback, store.panes.length === 1));
    const interleave = computed(() => (scan.axis.value === 'frame' && pane.layout.value?.spec.interleave) || 1);
    const interleavedPicture = computed(() => scan.position.value % interleave.value);
    this.sound = computed(() =>
      scan.isAtRest.value
        ? scan.progress.value?.timeline.select(
            interleave.value,
            interleavedPicture.value,
            scan.axis.value === 'file' ? pane.feed.series.value : undefined,
          )
        : undefined,
    );
    this.noise = query({
      params: () =>
        store.isShowing('noise') && this.sound.value
          ? { revision: scan.revision.value, picture: interleavedPicture.value, rect: selected.value }
          : undefined,
      ask: ({ rect }, cancel) =>
        store.host.call('noise', { ...this.paramsOfSound(), rect }, cancel).catch((error: unknown) => {
          if (!(error instanceof Refusal) || error instanceof Stale) throw error;
          return { channels: {}, notes: [error.message] };
        }),
      onError: store.tell,
      afterMs: SETTLE_MS,
    });
    this.overTime = new OverTime(store, this);
    scan.start();
  }

  paramsOfSound(): CaptureParams & { selection: Selection } {
    const sound = this.sound.peek();
    if (!sound) throw new Stale();
    return { ...this.scan.paramsFor(0, this.scan.done.peek()), selection: sound.selection };
  }

  /** Such as "Frame 17", or the name of a file. */
  nameOf(frame: number): string {
    return this.scan.axis.value === 'file' ? this.store.pane.feed.series.value[frame] : `Frame ${frame}`;
  }

  /** Such as "blank-rows, stuck-bit". Empty for a frame that is not marked. */
  faultsOf(frame: number): string {
    return idsOf(this.scan.marks.value.get(frame));
  }

  goTo(frame: number): void {
    const axis = this.scan.axis.value;
    this.store.playback.playing.value = false;
    if (axis) moveAlong(this.store.pane, axis, frame);
  }

  /** A run of frames with the same faults is one stop. Past the last stop comes the first. */
  goToFault(direction: 1 | -1): void {
    const { axis, marks, position, done, isComplete, isGarbled, obstacle } = this.scan;
    if (!axis.value)
      throw new Refusal('That applies to a file of several frames or a numbered series, in a tab of its own.');
    const starts = [...marks.value.keys()].filter(frame => this.faultsOf(frame) !== this.faultsOf(frame - 1));
    const stops = direction > 0 ? starts : starts.reverse();
    const frame = stops.find(stop => direction * stop > direction * position.value) ?? stops.at(0);
    if (frame === undefined) {
      const extent = `${counted(done.value, 'frame')}${isComplete.value ? '' : ' checked so far'}`;
      const verdict = done.value > 0 ? `No faults are marked in the ${extent}.` : 'No frame has been checked yet.';
      return this.store.tell(obstacle.value ?? (isGarbled.value ? MEND_LAYOUT : verdict));
    }
    this.goTo(frame);
    const row = this.scan.progress.value?.timeline.rows[frame];
    const [{ id }] = marks.value.get(frame) ?? [];
    // The line above the picture judges one file alone, so it would not tell of a repeat across files.
    const message = axis.value === 'file' && row?.findings.find(finding => finding.id === id)?.message;
    this.store.tell(`${this.nameOf(frame)}: ${message || this.faultsOf(frame)}`);
  }
}
