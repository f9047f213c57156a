import { batch, computed, effect, signal, type ReadonlySignal } from '@lit-labs/preact-signals';
import type { Finding } from '../../src/analysis/findings';
import { messageOf, Refusal } from '../../src/errors';
import type { Layout } from '../../src/layout/layout';
import type { FileInfo, Source } from '../../src/protocol';
import type { Host } from '../host';
import type { OverlayChoice } from './display';
import { Guesses } from './guesses';
import { followLatest } from './latest';
import { LayoutForm, type StatedLayout } from './layout-form';
import { loadPicture, partsOf, transformOf, type Picture } from './picture';
import { query } from './query';
import { visibleRegions } from './tile-plan';
import { until } from './until';
import type { Viewport } from './viewport';

/** How long a new picture waits for its tiles before replacing the old one, which saves a blurred flash. */
const SWAP_PATIENCE_MS = 200;
/** How long a picture must stay before it is worth examining. */
const SETTLE_MS = 150;

interface Wanted {
  stated: StatedLayout;
  frame: number;
  source: Source;
  padding: boolean;
  overlay: OverlayChoice | undefined;
}

/** What a pane takes from the editor around it. */
export interface Surroundings {
  host: Host;
  viewport: Viewport;
  overlayFor(layout: Layout): OverlayChoice | undefined;
  playing: ReadonlySignal<boolean>;
  tell: (what: unknown) => void;
}

/** One file, the layout that the user gives it, and the picture that results. */
export class Pane {
  readonly file = signal<FileInfo | undefined>(undefined);
  readonly form = new LayoutForm();
  readonly host: Host;
  readonly guesses: Guesses;
  readonly findings: ReadonlySignal<Finding[] | undefined>;
  private readonly viewport: Viewport;
  /** The picture whose first screenful of tiles has come. */
  private readonly drawn = signal<Picture | undefined>(undefined);
  readonly frame = signal(0);
  /** The numbered files that this one belongs to, and which of them stands in for it. */
  readonly series = signal<string[]>([]);
  readonly member = signal<string | undefined>(undefined);
  readonly showPadding = signal(false);
  /** The last picture that loaded. It stays, dimmed, while the form is wrong. */
  readonly picture = signal<Picture | undefined>(undefined);
  /** Why the host could not answer. */
  private readonly failure = signal<Refusal | undefined>(undefined);
  private readonly loaded = signal<Wanted | undefined>(undefined);
  private loading = 0;

  readonly name = computed(() => this.member.value ?? this.file.value?.name ?? '');
  readonly source = computed((): Source => ({ member: this.member.value }));
  private readonly stated = computed(
    (): StatedLayout | undefined => this.guesses.previewed.value ?? this.form.stated.value,
  );
  readonly layout = computed(() => this.stated.value?.layout);
  readonly size = computed(() => this.current.value?.info.fileSize ?? this.file.value?.size);

  readonly problem = computed((): Refusal | undefined => {
    if (this.file.value?.size === 0 && !this.member.value) return new Refusal('The file is empty.');
    return this.form.refusal.value ?? this.failure.value;
  });

  /** The picture, as long as it is true to the form. Values are reported from this one only. */
  readonly current = computed((): Picture | undefined => {
    const picture = this.picture.value;
    return picture?.layout === this.layout.value && !this.problem.value ? picture : undefined;
  });

  /** The current picture once it is drawn, so that work on the whole frame does not hold up its tiles. */
  readonly analysable = computed(() =>
    this.drawn.value === this.current.value && !this.around.playing.value ? this.current.value : undefined,
  );

  /** As text, so that a display setting which leaves the overlay alone loads nothing. */
  private readonly overlay = computed(() =>
    JSON.stringify((this.layout.value && this.around.overlayFor(this.layout.value)) ?? null),
  );

  private readonly wanted = computed((): Wanted | undefined => {
    const stated = this.file.value && this.stated.value;
    const overlay = (JSON.parse(this.overlay.value) as OverlayChoice | null) ?? undefined;
    return (
      stated && { stated, overlay, frame: this.frame.value, source: this.source.value, padding: this.showPadding.value }
    );
  });

  /** False while a picture is on its way. */
  readonly upToDate = computed(
    () =>
      this.problem.value !== undefined ||
      (this.file.value !== undefined && (!this.wanted.value || this.wanted.value === this.loaded.value)),
  );

  constructor(private readonly around: Surroundings) {
    const { host, viewport, tell } = around;
    this.host = host;
    this.viewport = viewport;
    this.guesses = new Guesses(
      this.form,
      (typed, signal) =>
        host.call('detect', { target: this.source.value, typed, named: this.file.value?.named?.layout ?? {} }, signal),
      tell,
    );
    this.findings = query({
      params: () => (this.guesses.previewed.value ? undefined : this.analysable.value?.target),
      ask: (target, signal) => host.call('findings', { target }, signal),
      onError: tell,
      afterMs: SETTLE_MS,
    });
    const hasCanvas = computed(() => viewport.canvas.value.width > 0);
    followLatest(
      () => (hasCanvas.value ? this.wanted.value : undefined),
      (wanted, signal) => this.load(wanted, signal),
      this.fail,
    );
    effect(() => {
      const picture = this.current.value;
      return () => {
        if (picture) this.release(picture);
      };
    });
    effect(() => {
      if (this.current.value) this.wantVisible(this.current.value);
    });
    effect(() => {
      const picture = this.current.value;
      if (picture && picture.tiles.arrivals.value > 0 && !picture.tiles.busy.value) this.drawn.value = picture;
    });
  }

  /** Asks about the file, and then loads the picture afresh. */
  async open(): Promise<void> {
    try {
      const file = await this.host.call('ready', null);
      batch(() => {
        this.failure.value = undefined;
        this.form.start(file);
        this.file.value = file;
        if (file.size > 0 && this.form.unfilled.value.length > 0) this.guesses.start();
      });
      this.series.value = await this.host.call('series', null);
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

  readonly fail = (error: unknown): void => {
    this.failure.value = error instanceof Refusal ? error : new Refusal(messageOf(error));
  };

  private wantVisible(picture: Picture): void {
    const { transform, canvas } = this.viewport;
    for (const part of partsOf(picture)) {
      part.tiles.want(visibleRegions(part.layout, transformOf(part, transform.value), canvas.value));
    }
  }

  private release(picture: Picture): void {
    for (const part of partsOf(picture)) part.tiles.want([]);
  }

  private async load(wanted: Wanted | undefined, signal: AbortSignal): Promise<void> {
    if (!wanted) return;
    this.failure.value = undefined;
    const { stated, frame, source, padding, overlay } = wanted;
    const { given, layout } = stated;
    const target = { ...source, layout: given, frame };
    const request = { target, layout, padding, overlay, fitZoom: this.viewport.fitZoom(layout), onError: this.fail };
    // While scrubbing, one load overtakes another, and the coarse picture is better than none.
    const overtaking = this.loading++ > 0;
    const layoutChanged = this.loaded.value?.stated !== stated;
    try {
      const picture = await loadPicture(this.host, request, signal);
      const before = this.picture.value?.layout;
      if (!overtaking && before?.width === layout.width && before.height === layout.height) {
        this.wantVisible(picture);
        await until(() => !picture.tiles.busy.value, AbortSignal.any([signal, AbortSignal.timeout(SWAP_PATIENCE_MS)]));
        if (signal.aborted) this.release(picture);
        signal.throwIfAborted();
      }
      batch(() => {
        this.picture.value = picture;
        this.loaded.value = wanted;
      });
    } finally {
      this.loading--;
    }
    if (this.form.chosen && layoutChanged && stated === this.form.stated.value)
      await this.host.call('remember', { layout: given });
  }
}
