import { batch, computed, effect, signal } from '@lit-labs/preact-signals';
import { messageOf, Refusal } from '../../src/errors';
import type { FileInfo } from '../../src/protocol';
import type { Host } from '../host';
import { followLatest } from './latest';
import { LayoutForm, type StatedLayout } from './layout-form';
import { loadPicture, partsOf, transformOf, type Picture } from './picture';
import { visibleRegions } from './tile-plan';
import { until } from './until';
import type { Viewport } from './viewport';

/** How long a new picture waits for its tiles before replacing the old one, which saves a blurred flash. */
const SWAP_PATIENCE_MS = 200;

interface Wanted {
  stated: StatedLayout;
  frame: number;
  member: string | undefined;
  padding: boolean;
}

/** One file, the layout that the user gives it, and the picture that results. */
export class Pane {
  readonly file = signal<FileInfo | undefined>(undefined);
  readonly form = new LayoutForm();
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
  readonly layout = computed(() => this.form.stated.value?.layout);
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

  private readonly wanted = computed((): Wanted | undefined => {
    const stated = this.file.value && this.form.stated.value;
    return stated && { stated, frame: this.frame.value, member: this.member.value, padding: this.showPadding.value };
  });

  /** False while a picture is on its way. */
  readonly upToDate = computed(
    () =>
      this.problem.value !== undefined ||
      (this.file.value !== undefined && (!this.wanted.value || this.wanted.value === this.loaded.value)),
  );

  constructor(
    private readonly host: Host,
    private readonly viewport: Viewport,
  ) {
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
  }

  /** Asks about the file, and then loads the picture afresh. */
  async open(): Promise<void> {
    try {
      const file = await this.host.call('ready', null);
      batch(() => {
        this.failure.value = undefined;
        this.form.start(file);
        this.file.value = file;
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
    const { stated, frame, member, padding } = wanted;
    const { given, layout } = stated;
    const target = { layout: given, frame, member };
    const request = { target, layout, padding, fitZoom: this.viewport.fitZoom(layout), onError: this.fail };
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
    if (this.form.chosen && layoutChanged) await this.host.call('remember', { layout: given });
  }
}
