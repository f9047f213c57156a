import { batch, computed, effect, type ReadonlySignal, signal, untracked } from '@lit-labs/preact-signals';
import type { Checked } from '../../src/analysis/on-demand';
import { type Fault, Refusal, reported, Stale } from '../../src/errors';
import type { Hint } from '../../src/hints/hint';
import type { Layout } from '../../src/layout/layout';
import type { Point } from '../../src/layout/rect';
import type { BufferState, Expressions, Source, Target } from '../../src/protocol';
import type { Host } from '../host';
import type { TileNeeds } from './display';
import { Feed } from './feed';
import { Guesses } from './guesses';
import { followLatest } from './latest';
import { LayoutForm, type StatedLayout } from './layout-form';
import { loadDraft, partAt, type Picture } from './picture';
import { keepTilesComing, loadSteadily, preload } from './picture-loader';
import { query } from './query';
import { type DraftBudget, planDraft } from './tile-plan';
import type { Viewport } from './viewport';
import { until } from './waiting';

/** How long a picture must stay before it is worth examining. */
const SETTLE_MS = 150;

/** What a pane can step along. */
export type Axis = 'frame' | 'file';

interface Wanted {
  stated: StatedLayout;
  state: BufferState;
  target: Target;
  padding: boolean;
  needs: TileNeeds;
  keepsLevels: boolean;
}

interface Evaluation {
  state: BufferState;
  expressions: Expressions;
}

/** What a pane takes from the editor around it. */
export interface Surroundings {
  host: Host;
  viewport: Viewport;
  needsFor(layout: Layout): TileNeeds;
  /** The pinned and the hovered pixel. */
  pointsRead(): Point[];
  /** False for a layout that is only being tried beside the file's own. */
  remembers(): boolean;
  /** False for a view that is made of more than the panes' own tiles. */
  takesDrafts(): boolean;
  playing: ReadonlySignal<boolean>;
  tell: (what: unknown) => void;
}

/** One buffer, the layout that the user gives it, and the picture that results. */
export class Pane {
  readonly host: Host;
  readonly feed: Feed;
  readonly form = new LayoutForm();
  readonly guesses: Guesses;
  readonly checked: ReadonlySignal<Checked | undefined>;
  readonly frame = signal(0);
  readonly showPadding = signal(false);
  /** Set while the pane is being played or scrubbed. */
  readonly motion = signal<{ axis: Axis } | undefined>(undefined);
  /** The last picture that loaded. It stays, dimmed, while there is a problem. */
  readonly picture = signal<Picture | undefined>(undefined);
  /** The picture whose first screenful of tiles has come. */
  private readonly drawn = signal<Picture | undefined>(undefined);
  /** Why the host could not answer. */
  private readonly failure = signal<Refusal | Fault | undefined>(undefined);
  private readonly loaded = signal<Wanted | undefined>(undefined);
  private loading = 0;

  private readonly stated = computed(
    (): StatedLayout | undefined => this.guesses.previewed.value ?? this.form.stated.value,
  );
  readonly layout = computed(() => this.stated.value?.layout);

  /** The buffer's length in bytes. Undefined for a debugger's pointer, which has none. */
  readonly size = computed(() => {
    const known = this.feed.state.value?.size;
    return known === undefined ? undefined : (this.current.value?.info.fileSize ?? known);
  });

  /** Why the buffer cannot be read just now. That may pass by itself. */
  readonly absence = computed(() => {
    const state = this.feed.state.value;
    return state?.problem ?? (state?.size === 0 ? 'The file is empty.' : undefined);
  });

  readonly problem = computed((): Refusal | undefined =>
    this.absence.value ? new Refusal(this.absence.value) : (this.form.refusal.value ?? this.failure.value),
  );

  /** The picture, as long as it is true to the form. Values are reported from this one only. */
  readonly current = computed((): Picture | undefined => {
    const picture = this.picture.value;
    return picture?.layout === this.layout.value && !this.problem.value ? picture : undefined;
  });

  /** Whether its pictures come from `draft` just now. Otherwise each is loaded whole, even in motion. */
  readonly isDrafting = computed(() => {
    const [axis, file] = [this.motion.value?.axis, this.feed.file.value];
    if (!axis || !file?.isFile || !this.current.value || this.showPadding.value) return false;
    // Each file of a series may have another header.
    return (axis === 'frame' || (!file.header && !!file.state.size)) && this.editor.takesDrafts();
  });

  /** The current picture once it is drawn, so that work on the whole frame does not hold up its tiles. */
  readonly analysable = computed(() =>
    this.drawn.value === this.current.value && !this.editor.playing.value && !this.motion.value
      ? this.current.value
      : undefined,
  );

  /** As text, so that a display setting which needs nothing new of the tiles loads nothing. */
  private readonly needs = computed(() =>
    JSON.stringify(this.layout.value ? this.editor.needsFor(this.layout.value) : {}),
  );

  /**
   * The source and state that the form's header was read from. Undefined while those are the ones that the file opened
   * with.
   */
  private readonly headerReadFrom = signal<{ source: Source; state: BufferState } | undefined>(undefined);

  /**
   * Set while the header must be read again: it may change with the file, and within a series. A file that opened
   * without one is not asked.
   */
  private readonly headerWanted = computed(() => {
    const [file, source, state] = [this.feed.file.value, this.feed.source.value, this.feed.state.value];
    if (!file?.isFile || !state || this.absence.value || (!file.header && file.state.size)) return undefined;
    const known = this.headerReadFrom.value ?? { source: { member: undefined }, state: file.state };
    return known.state === state && known.source.member === source.member ? undefined : { source, state };
  });

  /** The stop that the form's expressions were last evaluated at. */
  private readonly evaluated = signal<Evaluation | undefined>(undefined);

  private readonly evaluationWanted = computed((): Evaluation | undefined => {
    const [state, expressions, done] = [
      this.feed.state.value,
      this.form.expressions.active.value,
      this.evaluated.value,
    ];
    if (!state || !expressions || this.absence.value) return undefined;
    return done?.state === state && done.expressions === expressions ? undefined : { state, expressions };
  });

  private readonly wanted = computed((): Wanted | undefined => {
    const { state, source, following } = this.feed;
    const stated = this.stated.value;
    if (!stated || !state.value || this.absence.value || this.headerWanted.value || this.evaluationWanted.value)
      return undefined;
    const target = {
      ...source.value,
      layout: stated.given,
      frame: following.value ? ('newest' as const) : this.frame.value,
    };
    const needs = JSON.parse(this.needs.value) as TileNeeds;
    return {
      stated,
      state: state.value,
      target,
      needs,
      padding: this.showPadding.value,
      keepsLevels: !!this.motion.value,
    };
  });

  /** False while a picture is on its way. */
  readonly upToDate = computed(
    () =>
      this.problem.value !== undefined ||
      // Playback moves the position only together with the picture.
      (this.isDrafting.value && this.editor.playing.value) ||
      (this.feed.state.value !== undefined &&
        !this.headerWanted.value &&
        !this.evaluationWanted.value &&
        (!this.wanted.value || this.wanted.value === this.loaded.value)),
  );

  /** Up to date, and with every visible tile. */
  readonly idle = computed(() => this.upToDate.value && !this.current.value?.tiles.busy.value);

  constructor(
    private readonly editor: Surroundings,
    side: number,
  ) {
    const { host, viewport, tell } = editor;
    this.host = host;
    const feed = (this.feed = new Feed(host, side, layout => this.form.followVariable(layout)));
    this.guesses = new Guesses(
      this.form,
      (typed, cancel) =>
        host.call('detect', { target: feed.source.value, typed, named: feed.file.value?.named?.layout ?? {} }, cancel),
      tell,
    );
    this.checked = query({
      params: () => (this.guesses.previewed.value ? undefined : this.analysable.value?.target),
      ask: (target, cancel) => host.call('findings', { target }, cancel),
      onError: tell,
      afterMs: SETTLE_MS,
    });
    const hasCanvas = computed(() => viewport.canvas.value.width > 0);
    followLatest(
      () => (hasCanvas.value && !this.isDrafting.value ? this.wanted.value : undefined),
      (wanted, cancel) => this.load(wanted, cancel),
      error => (this.failure.value = reported(error)),
    );
    followLatest(
      () => this.headerWanted.value,
      (wanted, cancel) => this.readHeader(wanted, cancel),
      this.fail,
    );
    followLatest(
      () => this.evaluationWanted.value,
      (wanted, cancel) => this.evaluate(wanted, cancel),
      this.fail,
    );
    keepTilesComing(this.current, viewport);
    effect(() => {
      const picture = this.current.value;
      if (picture && picture.tiles.arrivals.value > 0 && !picture.tiles.busy.value) this.drawn.value = picture;
    });
    feed.watch(
      computed(() =>
        this.idle.value && !this.isDrafting.value ? (this.current.value?.info ?? feed.state.value)?.stamp : undefined,
      ),
      this.fail,
    );
    effect(() => {
      const rule = feed.rule.value;
      untracked(() => this.followRule(rule));
    });
    // Also when a file that was empty on opening gets its first bytes.
    const hasBytes = computed(() => Boolean(feed.state.value?.size));
    effect(() => {
      if (hasBytes.value && this.form.unfilled.peek().length > 0) this.guesses.start();
    });
  }

  /** Asks about the buffer, and then loads the picture afresh. */
  async open(): Promise<void> {
    try {
      const file = await this.feed.ask();
      batch(() => {
        this.failure.value = undefined;
        this.headerReadFrom.value = undefined;
        if (this.form.isBlank && file.start) this.frame.value = file.start.frame ?? 0;
        this.form.start(file);
        this.feed.adopt(file);
      });
    } catch (error) {
      this.fail(error);
    }
  }

  /** Waits out a picture that is still loading. */
  async settled(): Promise<Picture> {
    await until(() => this.upToDate.value);
    if (this.current.value) return this.current.value;
    throw this.problem.value ?? new Refusal('Give the format and the size first.');
  }

  /** Another frame or file, with the levels of the picture on show. */
  async draft(axis: Axis, position: number, budget: DraftBudget, cancel: AbortSignal): Promise<Picture> {
    const [shown, wanted] = [this.current.value, this.wanted.value];
    if (!shown || !wanted) throw new Stale();
    const { layout, info } = shown;
    const { transform, unturned } = this.editor.viewport;
    const place = axis === 'frame' ? { frame: position } : { member: this.feed.series.value.at(position) };
    const request = { target: { ...wanted.target, ...place }, layout, info, needs: wanted.needs, onError: this.fail };
    const plan = planDraft(layout, transform.value, unturned.value, budget);
    const points = this.editor.pointsRead().filter(point => partAt(shown, point));
    return loadDraft(this.host, { ...request, plan, points }, cancel);
  }

  /** Whether a draft may still be shown, as the form or the view may have changed since it was asked for. */
  takes(draft: Picture): boolean {
    return this.isDrafting.value && draft.layout === this.layout.value;
  }

  /** A stale request is no failure: the feed is about to bring the new bytes. */
  readonly fail = (error: unknown): void => {
    if (!(error instanceof Stale)) this.failure.value = reported(error);
  };

  private followRule(rule: Hint | undefined): void {
    const { form, feed, guesses } = this;
    if (form.followRule(rule, feed.file.value?.named) && form.unfilled.value.length > 0) guesses.start();
  }

  private async readHeader(
    wanted: { source: Source; state: BufferState } | undefined,
    signal: AbortSignal,
  ): Promise<void> {
    if (!wanted) return;
    // A file that cannot be read just now keeps its header: the request for its picture says why.
    const header = await this.host.call('header', { target: wanted.source }, signal).catch((error: unknown) => {
      if (signal.aborted || !(error instanceof Refusal)) throw error;
      return this.form.header.value;
    });
    batch(() => {
      this.headerReadFrom.value = wanted;
      if (this.form.follow(header ?? undefined) && this.form.unfilled.value.length > 0) this.guesses.start();
    });
  }

  private async evaluate(wanted: Evaluation | undefined, signal: AbortSignal): Promise<void> {
    if (!wanted) return;
    const { expressions } = wanted;
    const values = await this.host.call('evaluate', { source: this.feed.source.value, expressions }, signal);
    batch(() => {
      this.evaluated.value = wanted;
      this.form.expressions.answer(expressions, values);
    });
  }

  private async load(wanted: Wanted | undefined, signal: AbortSignal): Promise<void> {
    if (!wanted) return;
    this.failure.value = undefined;
    const { viewport } = this.editor;
    const { stated, target, padding, needs } = wanted;
    const { layout } = stated;
    const levels = wanted.keepsLevels ? this.current.value?.info : undefined;
    const request = { target, layout, padding, needs, levels, fitZoom: viewport.fitZoom(layout), onError: this.fail };
    // While scrubbing, one load overtakes another, and the coarse picture is better than none.
    const overtaking = this.loading++ > 0;
    const layoutChanged = this.loaded.value?.stated !== stated;
    try {
      const picture = await loadSteadily(this.host, request, signal);
      // A layout that a program gave holds for that stop only.
      if (!this.feed.file.value?.isFile && picture.info.stamp !== wanted.state.stamp)
        return await this.feed.catchUp(wanted.state.stamp, signal);
      const before = this.picture.value?.layout;
      if (this.picture.value?.isDraft) picture.tiles.hurry();
      if (!overtaking && before?.width === layout.width && before.height === layout.height)
        await preload(picture, viewport, this.editor.pointsRead(), signal);
      batch(() => {
        this.picture.value = picture;
        this.loaded.value = wanted;
      });
    } finally {
      this.loading--;
    }
    if (this.form.chosen && layoutChanged && stated === this.form.stated.value && this.editor.remembers()) {
      const kept = { layout: this.form.kept ?? stated.given, expressions: this.form.expressions.active.value };
      await this.host.call('remember', { source: this.feed.source.value, ...kept });
    }
  }
}
