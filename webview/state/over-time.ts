import { computed, type ReadonlySignal, signal } from '@lit-labs/preact-signals';
import { reported, Stale } from '../../src/errors';
import type { Layout } from '../../src/layout/layout';
import type { Point } from '../../src/layout/rect';
import { resolveLayout } from '../../src/layout/resolve';
import { viewsOf } from '../../src/render/develop';
import { type Look, plainTone } from '../../src/render/tone';
import { counted } from '../../src/text';
import type { Selection, SoundFrames } from '../../src/timeline';
import { figureText } from '../figures';
import { followLatest } from './latest';
import { loadPicture, type Picture } from './picture';
import { keepTilesComing } from './picture-loader';
import { query } from './query';
import type { CaptureParams, Scan } from './scan';
import type { StoreCore } from './store-core';

/** In the order of the host's two frames. */
const FIGURES = ['mean', 'deviation'] as const;
const FIGURE_NAMES = { mean: 'Mean', deviation: 'Deviation' };

export interface ViewOverTime {
  /** As `Display.view` has it. */
  name: string;
  figure: (typeof FIGURES)[number];
  component: number;
  /** Such as "Mean" or "Mean of U". */
  label: string;
}

/** What the views take from the capture. */
interface CaptureCore {
  readonly scan: Scan;
  readonly sound: ReadonlySignal<SoundFrames | undefined>;
  paramsOfSound(): CaptureParams & { selection: Selection };
}

/** YUV and RGB have them for each component, in grey. */
function viewsOverTime({ components }: Layout): ViewOverTime[] {
  return FIGURES.flatMap(figure =>
    components.map(({ name }, component) => ({
      name: component > 0 ? `${figure} ${component}` : figure,
      label: FIGURE_NAMES[figure] + (components.length > 1 ? ` of ${name}` : ''),
      figure,
      component,
    })),
  );
}

/** Each pixel's mean and standard deviation over the sound frames, as pictures of floats that the host holds. */
export class OverTime {
  readonly views: ReadonlySignal<ViewOverTime[]>;
  /** Undefined while the view is of one frame. */
  readonly view: ReadonlySignal<ViewOverTime | undefined>;
  /** Undefined until it has been worked out. */
  readonly picture: ReadonlySignal<Picture | undefined>;
  /** Both figures of the pixel that the tooltip is about. */
  readonly readout: ReadonlySignal<Record<ViewOverTime['figure'], number> | undefined>;
  readonly failure = signal<string | undefined>(undefined);
  private readonly pictures = signal<Picture[] | undefined>(undefined);

  constructor(
    private readonly store: StoreCore,
    private readonly capture: CaptureCore,
  ) {
    const { scan, sound } = capture;
    this.views = computed(() => {
      const picture = store.pane.picture.value;
      return picture && scan.axis.value ? viewsOverTime(picture.layout) : [];
    });
    this.view = computed(() => this.views.value.find(({ name }) => name === store.display.value.view));
    this.picture = computed(() => this.view.value && this.pictures.value?.[FIGURES.indexOf(this.view.value.figure)]);
    const component = computed(() => this.view.value?.component);
    followLatest(
      () => ({ component: component.value, frames: sound.value }),
      async ({ component, frames }, cancel) => {
        this.pictures.value = this.failure.value = undefined;
        if (component !== undefined && frames && frames.count > 1) await this.load(component, cancel);
      },
      error => {
        if (!(error instanceof Stale)) this.failure.value = reported(error).message;
      },
    );
    keepTilesComing(this.picture, store.viewport);
    this.readout = query({
      params: () => {
        const [id, readout] = [this.pictures.value?.[0].target.overTime, store.readouts.value[0]];
        return id && readout?.picture.left === 0 ? { id, ...readout.at } : undefined;
      },
      ask: ({ x, y }, cancel) => this.read({ x, y }, cancel),
      onError: store.tell,
    });
  }

  /** The mean of Bayer or grey samples looks as a frame does. The rest have levels of their own, and the user's gain. */
  lookFor(picture: Picture): Look {
    const frame = this.store.pane.picture.value;
    const { gain, colourMap, colourMatrix } = this.store.display.value;
    const { linearTone } = picture.info;
    if (this.view.value?.figure === 'deviation')
      return {
        view: 'grey',
        tone: { ...plainTone(picture.layout), white: Math.max(linearTone.white, 1e-30), gain },
        colourMap,
      };
    const tone = frame?.layout.raw && !frame.layout.knees ? this.store.lookFor(frame).tone : { ...linearTone, gain };
    return { view: viewsOf(picture.layout)[0], tone, colourMap, colourMatrix };
  }

  /** What the tooltip's figures are of, such as "Over 38 frames" or "U over 38 frames". */
  get heading(): string {
    const components = this.store.pane.picture.value?.layout.components ?? [];
    const start = components.length > 1 ? `${components[this.view.value?.component ?? 0].name} over` : 'Over';
    return `${start} ${counted(this.capture.sound.value?.count ?? 0, 'frame')}`;
  }

  /** The tooltip's line for a pixel, as text. Undefined while no view over time is on show. */
  async textAt(at: Point): Promise<string | undefined> {
    if (!this.picture.value) return undefined;
    const { mean, deviation } = await this.read(at);
    return `${this.heading}: mean ${figureText(mean)}, σ ${figureText(deviation)}`;
  }

  private async load(component: number, cancel: AbortSignal): Promise<void> {
    const { host, viewport, pane, tell } = this.store;
    const params = this.capture.paramsOfSound();
    const { width, height, mosaic } = (await pane.settled()).layout;
    const id = Math.random().toString(36).slice(2);
    const { side, member } = params.target;
    host.call('keepOverTime', { target: { side, member }, id }, cancel).catch(() => undefined);
    await host.call('overTime', { ...params, component, id }, cancel);
    const spec = { format: 'grayf32le', width, height, cfa: mosaic?.pattern };
    const layout = resolveLayout(spec);
    const request = { layout, padding: false, needs: {}, fitZoom: viewport.fitZoom(layout), onError: tell };
    this.pictures.value = await Promise.all(
      FIGURES.map((_, frame) =>
        loadPicture(host, { ...request, target: { side, member, layout: spec, frame, overTime: id } }, cancel),
      ),
    );
  }

  private async read(at: Point, cancel?: AbortSignal): Promise<{ mean: number; deviation: number }> {
    const pixels = await Promise.all((this.pictures.value ?? []).map(picture => picture.probe(at, cancel)));
    const [mean, deviation] = pixels.map(({ samples }) => Number(samples[0].value));
    return { mean, deviation };
  }
}
