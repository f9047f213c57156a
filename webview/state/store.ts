import { computed, signal, type ReadonlySignal } from '@lit-labs/preact-signals';
import { messageOf } from '../../src/errors';
import type { Rect } from '../../src/layout/rect';
import type { Host } from '../host';
import { Analysis } from './analysis';
import { DEFAULT_DISPLAY, overlayChoice, type Display } from './display';
import { Pane, type Surroundings } from './pane';
import { extentOf } from './picture';
import { Playback } from './playback';
import { readingAt, type Reading } from './reading';
import { Viewport, type Point, type Size } from './viewport';

const REMARK_MS = 3000;

/** Everything that the components show. They read it, and change it through its signals and methods. */
export class Store {
  readonly viewport: Viewport;
  readonly pane: Pane;
  readonly playback: Playback;
  readonly analysis: Analysis;
  /** The places of a finding that the user asked to see, and which of them the view is on. */
  readonly highlight = signal<{ places: Rect[]; index: number } | undefined>(undefined);
  readonly display = signal<Display>(DEFAULT_DISPLAY);
  /** In screen pixels from the canvas's corner. */
  readonly pointer = signal<Point | undefined>(undefined);
  readonly pin = signal<Point | undefined>(undefined);
  readonly hovered: ReadonlySignal<Reading | undefined>;
  readonly pinned: ReadonlySignal<Reading | undefined>;
  readonly panelOpen = signal(true);
  readonly foldedSections = signal<string[]>([]);
  readonly askingForPixel = signal(false);

  /** A passing remark over the picture. */
  readonly remark = signal<string | undefined>(undefined);
  private remarkTimer?: number;

  constructor(readonly host: Host) {
    this.viewport = new Viewport(computed((): Size => this.contentSize()));
    const playing = signal(false);
    const overlayFor: Surroundings['overlayFor'] = layout => overlayChoice(this.display.value, layout);
    this.pane = new Pane({ host, viewport: this.viewport, overlayFor, playing, tell: this.tell });
    this.playback = new Playback(this.pane, playing);
    this.hovered = readingAt(
      this.pane,
      computed(() => this.pointer.value && this.viewport.pixelAt(this.pointer.value)),
    );
    this.pinned = readingAt(this.pane, this.pin);
    this.analysis = new Analysis(this);
  }

  readonly tell = (what: unknown): void => {
    this.remark.value = messageOf(what);
    clearTimeout(this.remarkTimer);
    this.remarkTimer = window.setTimeout(() => (this.remark.value = undefined), REMARK_MS);
  };

  adjust(changes: Partial<Display>): void {
    this.display.value = { ...this.display.value, ...changes };
  }

  fold(section: string, folded: boolean): void {
    const others = this.foldedSections.value.filter(name => name !== section);
    this.foldedSections.value = folded ? [...others, section] : others;
  }

  isShowing(section: string): boolean {
    return this.panelOpen.value && !this.foldedSections.value.includes(section);
  }

  /** Each call goes on to the next of the places. */
  showPlaces(places: Rect[]): void {
    const shown = this.highlight.value;
    const index = shown?.places === places ? (shown.index + 1) % places.length : 0;
    this.highlight.value = { places, index };
    this.viewport.show(places[index]);
  }

  private contentSize(): Size {
    const picture = this.pane.picture.value;
    return picture ? extentOf(picture) : { width: 1, height: 1 };
  }
}
