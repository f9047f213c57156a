import { computed, type ReadonlySignal, signal } from '@lit-labs/preact-signals';
import {
  bufferPoint,
  bufferStep,
  type Orientation,
  shownPoint,
  shownSize,
  UPRIGHT,
} from '../../src/layout/orientation';
import type { Point, Rect, Size } from '../../src/layout/rect';
import { clamp } from '../../src/numbers';

/** A picture pixel (x, y) has its corner at (left + x * zoom, top + y * zoom) of the unturned canvas. */
export interface Transform {
  zoom: number;
  left: number;
  top: number;
}

/** The picture point at the middle of the canvas, which stays there when the canvas is resized. */
export interface Camera extends Point {
  zoom: number;
}

/** The largest size of a cell, and that at which its value is easy to read, in CSS pixels a side. */
const MAX_CELL = 160;
const READABLE_CELL = 48;
const READABLE_CHARACTER = 8;

/** Zoom and pan. Lengths on the screen are in device pixels, so that 100% is sharp at any density. */
export class Viewport {
  readonly canvas = signal({ width: 0, height: 0, density: 1 });
  /** Undefined while the picture is fitted. */
  readonly camera = signal<Camera | undefined>(undefined);

  constructor(
    private readonly content: ReadonlySignal<Size>,
    readonly orientation: ReadonlySignal<Orientation> = signal(UPRIGHT),
  ) {}

  /** The canvas along the buffer's axes. Tiles are planned and drawn on this, and the drawing is turned as a whole. */
  readonly unturned = computed((): Size => shownSize(this.canvas.value, this.orientation.value));

  readonly transform = computed((): Transform => {
    const { x, y, zoom } = this.currentCamera();
    const { width, height } = this.unturned.value;
    return { zoom, left: Math.round(width / 2 - x * zoom), top: Math.round(height / 2 - y * zoom) };
  });

  fitZoom(content = this.content.value): number {
    const { width, height } = this.unturned.value;
    const { density } = this.canvas.value;
    const zoom = Math.min(Math.max(1, width) / content.width, Math.max(1, height) / content.height, MAX_CELL * density);
    // Uneven cells would look like a pattern in the data.
    return zoom >= 2 ? Math.floor(zoom) : zoom;
  }

  /** The picture pixel that covers the middle of a screen pixel. It may lie outside the picture. */
  pixelAt(screen: Point): Point {
    const { zoom, left, top } = this.transform.value;
    const middle = { x: Math.floor(screen.x) + 0.5, y: Math.floor(screen.y) + 0.5 };
    const { x, y } = bufferPoint(middle, this.unturned.value, this.orientation.value);
    return { x: Math.floor((x - left) / zoom), y: Math.floor((y - top) / zoom) };
  }

  /** Where these pixels are shown, in CSS pixels from the canvas's corner. */
  boxOf({ x, y, width = 1, height = 1 }: Point & Partial<Size>): Rect {
    const { zoom, left, top } = this.transform.value;
    const { density } = this.canvas.value;
    const [from, to] = [0, 1].map(far => {
      const corner = { x: left + (x + far * width) * zoom, y: top + (y + far * height) * zoom };
      return shownPoint(corner, this.unturned.value, this.orientation.value);
    });
    return {
      x: Math.min(from.x, to.x) / density,
      y: Math.min(from.y, to.y) / density,
      width: Math.abs(to.x - from.x) / density,
      height: Math.abs(to.y - from.y) / density,
    };
  }

  fit(): void {
    this.camera.value = undefined;
  }

  /** Keeps the picture point under `anchor` in place. */
  zoomTo(wanted: number, anchor?: Point): void {
    const { width, height, density } = this.canvas.value;
    const camera = this.currentCamera();
    const zoom = clamp(wanted, Math.min(1, this.fitZoom()) / 2, MAX_CELL * density);
    const drift = 1 / camera.zoom - 1 / zoom;
    const { x, y } = anchor ?? { x: width / 2, y: height / 2 };
    const offCentre = bufferStep({ x: x - width / 2, y: y - height / 2 }, this.orientation.value);
    this.moveTo({ zoom, x: camera.x + offCentre.x * drift, y: camera.y + offCentre.y * drift });
  }

  /** Zooms in or out to the next power of two. */
  step(direction: 1 | -1): void {
    const octave = Math.log2(this.currentCamera().zoom);
    this.zoomTo(2 ** (direction > 0 ? Math.floor(octave + 1.05) : Math.ceil(octave - 1.05)));
  }

  panBy(screenX: number, screenY: number): void {
    this.shift(bufferStep({ x: screenX, y: screenY }, this.orientation.value));
  }

  /** Goes in at least far enough to read values of this many characters. */
  centreOn({ x, y }: Point, characters: number): void {
    const cell = Math.max(READABLE_CELL, READABLE_CHARACTER * characters);
    const zoom = Math.max(this.currentCamera().zoom, cell * this.canvas.value.density);
    this.moveTo({ zoom, x: x + 0.5, y: y + 0.5 });
  }

  /** Brings a rectangle into the middle, with some of what is around it. */
  show({ x, y, width, height }: Rect): void {
    const zoom = Math.min(READABLE_CELL * this.canvas.value.density, 0.9 * this.fitZoom({ width, height }));
    this.moveTo({ zoom, x: x + width / 2, y: y + height / 2 });
  }

  /** Pans just enough to show the pixel whole. */
  reveal({ x, y }: Point): void {
    const { zoom, left, top } = this.transform.value;
    const { width, height } = this.unturned.value;
    const overhang = (start: number, length: number): number => clamp(start, 0, length - zoom) - start;
    const by = { x: overhang(left + x * zoom, width), y: overhang(top + y * zoom, height) };
    if (Math.max(Math.abs(by.x), Math.abs(by.y)) >= 1) this.shift(by);
  }

  /** Moves the picture on the unturned canvas. */
  private shift(by: Point): void {
    const { x, y, zoom } = this.currentCamera();
    this.moveTo({ zoom, x: x - by.x / zoom, y: y - by.y / zoom });
  }

  private moveTo(camera: Camera): void {
    this.camera.value = this.withinReach(camera);
  }

  private currentCamera(): Camera {
    const { width, height } = this.content.value;
    return this.withinReach(this.camera.value ?? { zoom: this.fitZoom(), x: width / 2, y: height / 2 });
  }

  /** Some of the picture always stays in sight. */
  private withinReach({ x, y, zoom }: Camera): Camera {
    const { width, height } = this.content.value;
    const slackX = (0.45 * this.unturned.value.width) / zoom;
    const slackY = (0.45 * this.unturned.value.height) / zoom;
    return { zoom, x: clamp(x, -slackX, width + slackX), y: clamp(y, -slackY, height + slackY) };
  }
}
