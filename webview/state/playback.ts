import { batch, computed, effect, type Signal, signal, untracked } from '@lit-labs/preact-signals';
import { Stale } from '../../src/errors';
import { draftScrubs, inMotion } from './motion';
import type { Pace, Show } from './pacer';
import type { Axis, Pane } from './pane';
import type { Picture } from './picture';
import { countAlong, moveAlong, positionAlong, roomAlong, stepAlong } from './position';

/** Frames a second. */
export const RATES = [1, 2, 5, 10, 15, 24, 25, 30, 50, 60];
export const DEFAULT_RATE = 30;
/**
 * Each second that drops frames multiplies the drafts' budget by `step`, down to `least`. It stays cut until a pause,
 * or the sharpness would pulse.
 */
const COARSER = { step: 0.6, least: 0.36 };

/** Steps through the frames of a file and the files of a numbered series. The sides of a comparison keep in step. */
export class Playback {
  /** What Play and the frame keys move along. */
  readonly mainAxis = computed(() => (['frame', 'file'] as const).find(axis => this.movable(axis).length > 0));

  readonly rate = signal(DEFAULT_RATE);
  /** Frames a second that reach the screen, while some are being dropped. */
  readonly shownRate = signal<number | undefined>(undefined);

  constructor(
    private readonly panes: Pane[],
    readonly playing: Signal<boolean>,
  ) {
    for (const pane of panes) draftScrubs(pane, playing);
    effect(() => {
      const [axis, rate] = [this.mainAxis.value, this.rate.value];
      this.shownRate.value = undefined;
      if (!playing.value || !axis) return undefined;
      const moved = untracked(() => this.movable(axis));
      return inMotion(moved, axis, cancel => this.paceFor(moved, axis, rate, cancel));
    });
  }

  step(axis: Axis | undefined, by: number): void {
    this.playing.value = false;
    if (!axis) return;
    const sides = this.panes
      .map(pane => ({ pane, ...roomAlong(pane, axis) }))
      .filter(({ back, ahead }) => back + ahead > 0);
    // No further than every side can go.
    const steps = Math.max(...sides.map(({ back }) => -back), Math.min(by, ...sides.map(({ ahead }) => ahead)));
    batch(() => sides.forEach(({ pane }) => stepAlong(pane, axis, steps)));
  }

  /** Goes round from where the panes are, by one frame for each tick, shown or not. */
  private paceFor(panes: Pane[], axis: Axis, rate: number, cancel: AbortSignal): Pace {
    const starts = panes.map(pane => positionAlong(pane, axis));
    let asked = { tick: 0, offset: 0 };
    let shownAt = starts;
    let share = 1;
    const isReady = (pane: Pane): boolean => pane.isDrafting.value || (pane.idle.value && !!pane.current.value);
    const moveTo = (positions: number[]): void => panes.forEach((pane, at) => moveAlong(pane, axis, positions[at]));

    const show = (positions: number[], drafts: (Picture | undefined)[]): boolean => {
      // Something else has moved it, such as Go to Offset.
      if (panes.some((pane, at) => positionAlong(pane, axis) !== shownAt[at])) this.playing.value = false;
      const fits = (pane: Pane, draft?: Picture): boolean => (draft ? pane.takes(draft) : !pane.isDrafting.value);
      if (cancel.aborted || !panes.every((pane, at) => isReady(pane) && fits(pane, drafts[at]))) return false;
      batch(() => {
        moveTo(positions);
        panes.forEach((pane, at) => (pane.picture.value = drafts[at] ?? pane.picture.value));
        shownAt = panes.map(pane => positionAlong(pane, axis));
      });
      return true;
    };
    const fetch = async (positions: number[]): Promise<Show | undefined> => {
      try {
        const drafts = await Promise.all(
          panes.map(async (pane, at) =>
            pane.isDrafting.value ? pane.draft(axis, positions[at], { rate, share }, cancel) : undefined,
          ),
        );
        return () => show(positions, drafts);
      } catch (error) {
        if (cancel.aborted || error instanceof Stale) return undefined;
        // Stops on the frame that failed, whose own load then says why.
        batch(() => {
          this.playing.value = false;
          moveTo(positions);
        });
        return undefined;
      }
    };
    return {
      rate,
      ask: tick => {
        // The capture may grow while it plays.
        const back = Math.min(...starts);
        const length = back + Math.min(...panes.map((pane, at) => countAlong(pane, axis) - starts[at]));
        asked = { tick, offset: ((back + asked.offset + tick - asked.tick) % Math.max(1, length)) - back };
        return panes.every(isReady) ? fetch(starts.map(start => start + asked.offset)) : undefined;
      },
      report: shownRate => {
        this.shownRate.value = shownRate;
        if (shownRate !== undefined) share = Math.max(COARSER.least, COARSER.step * share);
      },
    };
  }

  private movable(axis: Axis): Pane[] {
    return this.panes.filter(pane => countAlong(pane, axis) > 1);
  }
}
