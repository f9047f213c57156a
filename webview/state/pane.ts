import { batch, computed, effect, signal } from '@lit-labs/preact-signals';
import { messageOf, orRefusal, Refusal } from '../../src/errors';
import { findFormat } from '../../src/formats/lookup';
import type { Layout } from '../../src/layout/layout';
import { resolveLayout } from '../../src/layout/resolve';
import type { FileInfo } from '../../src/protocol';
import type { Host } from '../host';
import { formOf, specOf, unfilledFields, type Form } from './form';
import { followLatest } from './latest';
import { loadPicture, type Picture } from './picture';
import { visibleRegions } from './tile-plan';
import type { Viewport } from './viewport';

/** One file, the layout that the user gives it, and the picture that results. */
export class Pane {
  readonly file = signal<FileInfo | undefined>(undefined);
  readonly form = signal<Form>({});
  /** The last picture that loaded. It stays, dimmed, while the form is wrong. */
  readonly picture = signal<Picture | undefined>(undefined);
  /** Why the host could not answer. */
  readonly failure = signal<Refusal | undefined>(undefined);
  private edited = false;

  private readonly parsed = computed(() => {
    const form = this.form.value;
    return orRefusal(() => {
      if (form.format?.trim()) findFormat(form.format.trim());
      return unfilledFields(form).length > 0 ? undefined : resolveLayout(specOf(form));
    });
  });

  readonly layout = computed(() => (this.parsed.value instanceof Refusal ? undefined : this.parsed.value));

  readonly problem = computed((): Refusal | undefined => {
    if (this.file.value?.size === 0) return new Refusal('The file is empty.');
    return this.parsed.value instanceof Refusal ? this.parsed.value : this.failure.value;
  });

  /** The picture, as long as it is true to the form. Values are reported from this one only. */
  readonly current = computed(() => {
    const picture = this.picture.value;
    return picture?.layout === this.layout.value && !this.problem.value ? picture : undefined;
  });

  constructor(
    private readonly host: Host,
    private readonly viewport: Viewport,
  ) {
    const hasCanvas = computed(() => viewport.canvas.value.width > 0);
    followLatest(
      () => (hasCanvas.value && this.file.value ? this.layout.value : undefined),
      (layout, signal) => this.load(layout, signal),
      this.fail,
    );
    effect(() => {
      const picture = this.current.value;
      return () => picture?.tiles.want([]);
    });
    effect(() => {
      const picture = this.current.value;
      picture?.tiles.want(visibleRegions(picture.layout, viewport.transform.value, viewport.canvas.value));
    });
  }

  /** Asks about the file, and then loads the picture afresh. */
  async open(): Promise<void> {
    try {
      const file = await this.host.call('ready', null);
      batch(() => {
        this.failure.value = undefined;
        if (file.remembered && Object.keys(this.form.value).length === 0) this.form.value = formOf(file.remembered);
        this.file.value = file;
      });
    } catch (error) {
      this.fail(error);
    }
  }

  edit(changes: Form): void {
    this.replace({ ...this.form.value, ...changes });
  }

  replace(form: Form): void {
    this.edited = true;
    this.form.value = form;
  }

  readonly fail = (error: unknown): void => {
    this.failure.value = error instanceof Refusal ? error : new Refusal(messageOf(error));
  };

  private async load(layout: Layout | undefined, signal: AbortSignal): Promise<void> {
    if (!layout) return;
    this.failure.value = undefined;
    const spec = specOf(this.form.value);
    const request = { target: { layout: spec }, layout, fitZoom: this.viewport.fitZoom(layout), onError: this.fail };
    this.picture.value = await loadPicture(this.host, request, signal);
    if (this.edited) await this.host.call('remember', { layout: spec });
  }
}
