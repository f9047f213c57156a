import { batch, computed, effect, type Signal } from '@lit-labs/preact-signals';
import type { Pane } from './pane';

const FRAME_MS = 1000 / 30;

export type Axis = 'frame' | 'file';

export function countAlong({ feed, picture }: Pane, axis: Axis): number {
  return axis === 'file' ? feed.series.value.length : (picture.value?.info.sequence.count ?? 1);
}

export function positionAlong(pane: Pane, axis: Axis): number {
  const { series, name, following } = pane.feed;
  if (axis === 'file') return series.value.indexOf(name.value);
  return following.value
    ? (pane.picture.value?.info.index ?? 0)
    : Math.min(pane.frame.value, countAlong(pane, axis) - 1);
}

/** Stays on the frame that following had reached. */
export function setFollowing(pane: Pane, following: boolean): void {
  batch(() => {
    pane.frame.value = positionAlong(pane, 'frame');
    pane.feed.following.value = following;
  });
}

export function moveAlong(pane: Pane, axis: Axis, wanted: number): void {
  const position = Math.max(0, Math.min(countAlong(pane, axis) - 1, Math.round(wanted)));
  batch(() => {
    setFollowing(pane, false);
    if (axis === 'frame') pane.frame.value = position;
    else pane.feed.member.value = pane.feed.series.value.at(position);
  });
}

/** Steps through the frames of a file and the files of a numbered series. The sides of a comparison keep in step. */
export class Playback {
  /** What Play and the frame keys move along. */
  readonly mainAxis = computed(() => (['frame', 'file'] as const).find(axis => this.movable(axis).length > 0));

  constructor(
    private readonly panes: Pane[],
    readonly playing: Signal<boolean>,
  ) {
    let lastStep = 0;
    // Each frame is shown whole before the next is asked for, so a slow link lowers the rate and drops nothing.
    effect(() => {
      const axis = this.mainAxis.value;
      if (!this.playing.value || !axis || !panes.every(pane => pane.idle.value && pane.current.value)) return undefined;
      const advance = (): void => {
        lastStep = performance.now();
        const { back, ahead } = this.room(axis);
        this.shift(axis, ahead > 0 ? 1 : -back);
      };
      const timer = setTimeout(advance, lastStep + FRAME_MS - performance.now());
      return () => clearTimeout(timer);
    });
  }

  step(axis: Axis | undefined, by: number): void {
    this.playing.value = false;
    if (!axis) return;
    const { back, ahead } = this.room(axis);
    this.shift(axis, Math.max(-back, Math.min(ahead, by)));
  }

  private movable(axis: Axis): Pane[] {
    return this.panes.filter(pane => countAlong(pane, axis) > 1);
  }

  /** How far every side can go. */
  private room(axis: Axis): { back: number; ahead: number } {
    const panes = this.movable(axis);
    return {
      back: Math.min(...panes.map(pane => positionAlong(pane, axis))),
      ahead: Math.min(...panes.map(pane => countAlong(pane, axis) - 1 - positionAlong(pane, axis))),
    };
  }

  private shift(axis: Axis, by: number): void {
    batch(() => this.movable(axis).forEach(pane => moveAlong(pane, axis, positionAlong(pane, axis) + by)));
  }
}
