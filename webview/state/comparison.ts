import { computed, effect, signal, type ReadonlySignal } from '@lit-labs/preact-signals';
import type { Difference } from '../../src/analysis/measure/difference';
import type { Location } from '../../src/decode/locate';
import { Refusal } from '../../src/errors';
import { pairUp } from '../../src/layout/pairing';
import type { Look } from '../../src/render/tone';
import { FrameSearch } from './frame-search';
import { followLatest } from './latest';
import { otherLayout } from './other-layout';
import type { Pane } from './pane';
import { unpackTile, type Picture } from './picture';
import { keepTilesComing } from './picture-loader';
import { query } from './query';
import type { StoreCore } from './store-core';
import { TileCache } from './tile-cache';
import { until } from './waiting';

export const MODES = { side: 'Side by side', wipe: 'Wipe', flip: 'Flip', difference: 'Difference' };
export type Mode = keyof typeof MODES;
export const MODE_NAMES = Object.keys(MODES) as Mode[];
export const SIDE_NAMES = ['A', 'B'];

/** What there is to know and to choose about two panes together. */
export class Comparison {
  readonly mode = signal<Mode>('side');
  /** Where B begins, as a share of the canvas's width. */
  readonly wipe = signal(0.5);
  readonly gain = signal(16);
  readonly difference: ReadonlySignal<Difference | undefined>;
  readonly frameSearch: FrameSearch;
  /** For each side: the pixels of the other side that are fed by the bytes of its pixel in the tooltip. */
  readonly crossings: ReadonlySignal<Location[] | undefined>[];
  /** True while another layout is being looked for, because B opened as a copy of A. */
  readonly seeksOther = signal(false);
  private readonly a: Pane;
  private readonly b: Pane;

  readonly pairing = computed(() => {
    const [a, b] = [this.a.current.value, this.b.current.value];
    return a && b && pairUp(a.layout, b.layout);
  });

  readonly comparable = computed(() => (this.pairing.value?.pairs.length ?? 0) > 0);

  readonly sameFile = computed(
    () =>
      this.a.feed.file.value?.key === this.b.feed.file.value?.key && this.a.feed.name.value === this.b.feed.name.value,
  );

  /** Layouts with no samples in common have no difference to show. */
  readonly shownMode = computed(() =>
    this.mode.value === 'difference' && this.pairing.value && !this.comparable.value ? 'side' : this.mode.value,
  );

  /** A's picture, with the differences as its marks. */
  readonly differencePicture = computed((): Picture | undefined => {
    const [a, b] = [this.a.current.value, this.b.current.value];
    if (!a || !b || this.shownMode.value !== 'difference') return undefined;
    const pair = { target: a.target, other: b.target };
    const tiles = new TileCache(
      async (region, cancel) =>
        unpackTile(await this.store.host.call('differenceTile', { ...pair, region }, cancel), a.layout),
      this.a.fail,
    );
    return { ...a, tiles, strips: [] };
  });

  constructor(private readonly store: StoreCore) {
    const { host, panes, tell } = store;
    [this.a, this.b] = panes;
    this.frameSearch = new FrameSearch(host, panes);
    this.difference = query({
      params: () => {
        const [target, other] = panes.map(pane => pane.analysable.value?.target);
        return target && other && this.comparable.value ? { target, other } : undefined;
      },
      ask: (pair, cancel) => host.call('compare', pair, cancel),
      onError: tell,
    });
    this.crossings = panes.map((_, side) =>
      query({
        params: () => {
          const sources = store.readouts.value[side]?.pixel.samples.flatMap(sample => sample.sources) ?? [];
          const offsets = [...new Set(sources.filter(({ byte }) => byte !== null).map(({ offset }) => offset))];
          const target = panes[1 - side].current.value?.target;
          return target && offsets.length > 0 && this.isOfLayouts() ? { target, offsets } : undefined;
        },
        ask: (params, cancel) => host.call('locate', params, cancel),
        onError: tell,
      }),
    );
    keepTilesComing(this.differencePicture, store.viewport);
    void this.avoidCopy();
    // A second dump of the same size most likely has the first one's layout, which beats a guess.
    effect(() => {
      const [a, b] = panes.map(pane => pane.feed.state.value?.size);
      const layout = this.a.form.stated.value?.given;
      const areDumps = panes.every(({ form }) => !form.header.value);
      if (layout && a === b && areDumps && this.b.form.isBlank) this.b.form.suggest({ origin: 'A', layout, notes: [] });
    });
    panes.forEach(({ form }, side) => {
      effect(() => {
        const layout = panes[1 - side].form.stated.value?.given;
        if (form.header.value && !this.sameFile.value)
          form.compareWith(layout && { origin: SIDE_NAMES[1 - side], layout });
      });
    });
  }

  lookOfDifference(picture: Picture): Look {
    // A colour map would hide the marks among its own colours.
    return {
      ...this.store.lookFor(picture),
      marks: { kind: 'difference', gain: this.gain.value },
      colourMap: undefined,
    };
  }

  /** Whether the sides are the same bytes under two layouts, rather than two captures. */
  isOfLayouts(): boolean {
    return this.sameFile.value && this.a.picture.value?.info.index === this.b.picture.value?.info.index;
  }

  /** Whether the sides are the same bytes under the same layout. Equal samples then say nothing of the data. */
  isOfItself(): boolean {
    const [a, b] = [this.a, this.b].map(pane => JSON.stringify(pane.layout.value?.spec));
    return this.isOfLayouts() && a === b;
  }

  /**
   * Gives B another layout if the sides open as copies of each other. A change to either layout in the meantime calls
   * it off.
   */
  private async avoidCopy(): Promise<void> {
    const { a, b, seeksOther } = this;
    await until(() => !!a.current.value && !!b.current.value);
    if (!b.feed.file.value?.start?.avoidsCopy || b.form.chosen || !this.isOfItself()) return;
    const [ofA, ofB] = [a.layout.value, b.layout.value];
    seeksOther.value = true;
    const stop = followLatest(
      () => a.layout.value === ofA && b.layout.value === ofB,
      async (isUnchanged, cancel) => {
        const other = isUnchanged && seeksOther.value ? await otherLayout(a, cancel) : undefined;
        seeksOther.value = false;
        if (other) b.form.accept(other);
      },
      error => {
        seeksOther.value = false;
        this.store.tell(error);
      },
    );
    await until(() => !seeksOther.value);
    stop();
  }

  async goToDifference(direction: 1 | -1): Promise<void> {
    const { host, pin } = this.store;
    const [a, b] = await Promise.all([this.a.settled(), this.b.settled()]);
    const found = await host.call('findDifference', { target: a.target, other: b.target, from: pin.value, direction });
    if (!found) throw new Refusal('No pixel differs in what is compared of this frame.');
    this.store.showPixel(found);
  }
}
