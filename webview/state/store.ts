import { batch, computed, type ReadonlySignal, signal } from '@lit-labs/preact-signals';
import { reported, Stale } from '../../src/errors';
import type { Layout } from '../../src/layout/layout';
import type { Point, Rect, Size } from '../../src/layout/rect';
import { times } from '../../src/lists';
import type { Look } from '../../src/render/tone';
import type { Host } from '../host';
import { Analysis } from './analysis';
import { CaptureState } from './capture';
import { Comparison } from './comparison';
import {
  canShareLevels,
  DEFAULT_DISPLAY,
  type Display,
  orientationOf,
  rescaledDisplay,
  tileNeeds,
  toneOf,
  viewOf,
} from './display';
import { Pane, type Surroundings } from './pane';
import { extentOf, type Picture, valueLength } from './picture';
import { Playback } from './playback';
import { type Readout, readoutAt } from './readout';
import type { Section } from './sections';
import type { StoreCore } from './store-core';
import { Viewport } from './viewport';

const REMARK_MS = 3000;

/** Everything that the components show. They read it, and change it through its signals and methods. */
export class Store implements StoreCore {
  readonly viewport: Viewport;
  /** One, or the two sides of a comparison. They share the zoom, the pin and the display. */
  readonly panes: Pane[];
  /** The pane that the panel and the keys act on. */
  readonly side = signal(0);
  readonly comparison?: Comparison;
  readonly playback: Playback;
  readonly analysis: Analysis;
  readonly capture: CaptureState;
  readonly display = signal<Display>(DEFAULT_DISPLAY);
  /** In screen pixels from the corner of the canvas that it is over. */
  readonly pointer = signal<(Point & { view: number }) | undefined>(undefined);
  readonly pin = signal<Point | undefined>(undefined);
  /** The places of a finding that the user asked to see, and which of them the view is on. */
  readonly highlight = signal<{ places: Rect[]; index: number } | undefined>(undefined);
  /** The pixel under the pointer and the pinned one, for each pane. */
  readonly hovered: ReadonlySignal<Readout | undefined>[];
  readonly pinned: ReadonlySignal<Readout | undefined>[];
  /** Whether the editor is too narrow or too short to hold the panel as well as the picture. */
  readonly cramped = signal(false);
  /** The user's choice for an editor with room. */
  readonly panelOpen = signal(true);
  /** In a cramped editor the panel is folded until it is asked for. */
  private readonly panelAskedFor = signal(false);
  readonly panelShown = computed(() => (this.cramped.value ? this.panelAskedFor : this.panelOpen).value);
  /** Whether the panel holds the guesses and the stepper. It then has their room, and not the picture's. */
  readonly panelHoldsRows = computed(() => this.cramped.value && this.panelShown.value);
  /** A row of main fields for each pane: for both sides at once, or in place of a panel that had no room. */
  readonly hasLayoutBar = computed(() => (this.cramped.value ? !this.panelShown.value : this.panes.length > 1));
  readonly foldedSections = signal<Section[]>([]);
  readonly asking = signal<'pixel' | 'offset' | undefined>(undefined);
  /** A passing remark over the picture. */
  readonly remark = signal<string | undefined>(undefined);
  private remarkTimer?: number;

  /** What the tooltip is about, for each pane. Answers for two different pixels are never shown together. */
  readonly readouts = computed((): (Readout | undefined)[] => {
    const all = (this.pointer.value ? this.hovered : this.pinned).map(readout => readout.value);
    const at = all.find(readout => readout)?.at;
    return all.map(readout => (readout?.at.x === at?.x && readout?.at.y === at?.y ? readout : undefined));
  });

  constructor(
    readonly host: Host,
    sides: number,
  ) {
    const content = computed((): Size => this.contentSize());
    const viewport = (this.viewport = new Viewport(content, orientationOf(this.display)));
    const playing = signal(false);
    const pointed = computed(() => this.pointer.value && viewport.pixelAt(this.pointer.value));
    const around: Surroundings = {
      host,
      viewport,
      playing,
      tell: this.tell,
      needsFor: layout => tileNeeds(this.displayFor(layout), layout),
      pointsRead: () => [this.pin.value, pointed.value].filter(point => point !== undefined),
      takesDrafts: () => this.comparison?.mode.value !== 'difference',
      remembers: () => !this.comparison?.sameFile.value,
    };
    this.panes = times(sides, side => new Pane(around, side));
    this.playback = new Playback(this.panes, playing);
    this.hovered = this.panes.map(pane => readoutAt(pane, pointed));
    this.pinned = this.panes.map(pane => readoutAt(pane, this.pin));
    this.analysis = new Analysis(this);
    this.capture = new CaptureState(this, this.analysis.selection);
    this.comparison = sides > 1 ? new Comparison(this) : undefined;
  }

  get pane(): Pane {
    return this.panes[this.side.value];
  }

  readonly tell = (what: unknown): void => {
    if (what instanceof Stale) return;
    this.remark.value = typeof what === 'string' ? what : reported(what).message;
    clearTimeout(this.remarkTimer);
    this.remarkTimer = window.setTimeout(() => (this.remark.value = undefined), REMARK_MS);
  };

  /** The display with its levels scaled to a layout. `display` itself keeps them in the depth of side A. */
  displayFor(layout: Layout): Display {
    const [first] = this.panes;
    return rescaledDisplay(this.display.value, first.layout.value ?? first.picture.value?.layout ?? layout, layout);
  }

  /** Two captures both take A's automatic levels, or a change of exposure between them would be levelled away. */
  lookFor(picture: Picture): Look {
    const display = this.display.value;
    const first = this.panes[0].picture.value ?? picture;
    const shared =
      this.comparison?.comparable.value && !this.comparison.isOfLayouts() && canShareLevels(first, picture);
    return {
      view: viewOf(display, picture),
      tone: toneOf(display, picture, first, shared ? first : picture),
      demosaic: display.demosaic,
      colourMap: display.colourMap,
      colourMatrix: display.colourMatrix,
      marks: picture.overlay,
    };
  }

  adjust(changes: Partial<Display>): void {
    this.display.value = { ...this.display.value, ...changes };
  }

  showPanel(shown: boolean): void {
    (this.cramped.value ? this.panelAskedFor : this.panelOpen).value = shown;
  }

  fold(section: Section, folded: boolean): void {
    if (this.foldedSections.value.includes(section) === folded) return;
    const others = this.foldedSections.value.filter(name => name !== section);
    this.foldedSections.value = folded ? [...others, section] : others;
  }

  isShowing(section: Section): boolean {
    return this.panelShown.value && !this.foldedSections.value.includes(section);
  }

  showPixel(point: Point): void {
    batch(() => {
      this.pointer.value = undefined;
      this.pin.value = point;
      const shown = this.capture.overTime.picture.value ?? this.pane.picture.value;
      this.viewport.centreOn(point, shown ? valueLength(shown) : 0);
    });
  }

  /** Each call goes on to the next of the places. */
  showPlaces(places: Rect[]): void {
    const shown = this.highlight.value;
    const index = shown?.places === places ? (shown.index + 1) % places.length : 0;
    this.highlight.value = { places, index };
    this.viewport.show(places[index]);
  }

  contentSize(): Size {
    const extents = this.panes.flatMap(({ picture }) => (picture.value ? extentOf(picture.value) : []));
    return {
      width: Math.max(1, ...extents.map(({ width }) => width)),
      height: Math.max(1, ...extents.map(({ height }) => height)),
    };
  }
}
