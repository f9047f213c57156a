import { computed, effect, type Signal } from '@lit-labs/preact-signals';
import type { Pane } from './pane';

const FRAME_MS = 1000 / 30;

export type Axis = 'frame' | 'file';

/** Steps through the frames of a file and the files of a numbered series. */
export class Playback {
  /** What Play and the frame keys move along. */
  readonly mainAxis = computed((): Axis | undefined =>
    this.count('frame') > 1 ? 'frame' : this.count('file') > 1 ? 'file' : undefined,
  );

  constructor(
    private readonly pane: Pane,
    readonly playing: Signal<boolean>,
  ) {
    let lastStep = 0;
    // Each frame is shown whole before the next is asked for, so a slow link lowers the rate and drops nothing.
    effect(() => {
      const axis = this.mainAxis.value;
      if (!this.playing.value || !axis || !pane.upToDate.value || pane.current.value?.tiles.busy.value !== false)
        return undefined;
      const advance = (): void => {
        lastStep = performance.now();
        this.goTo(axis, (this.position(axis) + 1) % this.count(axis));
      };
      const timer = setTimeout(advance, lastStep + FRAME_MS - performance.now());
      return () => {
        clearTimeout(timer);
      };
    });
  }

  count(axis: Axis): number {
    return axis === 'file' ? this.pane.series.value.length : (this.pane.picture.value?.info.sequence.count ?? 1);
  }

  position(axis: Axis): number {
    const { frame, series, name } = this.pane;
    return axis === 'file' ? series.value.indexOf(name.value) : Math.min(frame.value, this.count(axis) - 1);
  }

  goTo(axis: Axis, wanted: number): void {
    const position = Math.max(0, Math.min(this.count(axis) - 1, Math.round(wanted)));
    if (axis === 'frame') this.pane.frame.value = position;
    else this.pane.member.value = this.pane.series.value.at(position);
  }

  step(axis: Axis | undefined, by: number): void {
    this.playing.value = false;
    if (axis) this.goTo(axis, this.position(axis) + by);
  }
}
