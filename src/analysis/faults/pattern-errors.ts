import { type Frame, wholeRows } from '../../decode/frame';
import { readCodes } from '../../decode/rows';
import type { Component, Layout } from '../../layout/layout';
import { range } from '../../lists';
import { counted, grouped, listed } from '../../text';
import { type Finding, MAX_PLACES, type Place } from '../finding';
import { colourComponents, type Patch, type Period, periodOf, type RowSpan } from './patches';
import { type CutBars, patternOf } from './pattern-kinds';
import { expectedRows, type Model, modelOf } from './pattern-model';

const LEAST_SIDE = 16;
/** In a pattern, at least this share of the samples repeat the one to the left or the one above. */
const LEAST_REPEATED = 0.75;
/** With more of its pixels broken than this, a frame is not taken for the pattern. */
const MOST_BROKEN = 0.1;
const MOST_BITS_LISTED = 4;
/** So few errors may share a line by chance. */
const FEW_BITS = 2;
/** Errors keep to one place if they lie in this share of the rows or the columns, and are too many to do so by chance. */
const LOCAL = { share: 1 / 32, inRows: 4, inColumn: 8 };

/** A quick test that turns away every picture with noise. */
function mayBePattern(patches: Patch[], { across, down }: Period): boolean {
  const pairs = patches.filter(patch => patch.length > down).map(patch => [patch[0], patch[down]]);
  const total = pairs.reduce((sum, [, row]) => sum + Math.max(0, row.length - across), 0);
  let spare = (1 - LEAST_REPEATED) * total;
  for (const [above, row] of pairs)
    for (let x = across; x < row.length; x++)
      if (row[x] !== above[x] && row[x] !== row[x - across] && --spare < 0) return false;
  return total > 0;
}

/** How a frame differs from its pattern. */
class Errors {
  pixels = 0;
  samples = 0;
  /** Wrong samples that have several wrong bits. */
  garbled = 0;
  /** Wrong samples that are one level off, and those of them that are garbled by a carry. */
  nudged = 0;
  carried = 0;
  /** Wrong samples below another, or with the value of a wrong one to their left. */
  joined = 0;
  /** Those that have a wrong one both above and to the left. */
  enclosed = 0;
  /** Wrong bits that are 1. */
  raised = 0;
  /** How often each bit is wrong, by its name. */
  readonly bits = new Map<string, number>();
  readonly columns = new Set<number>();
  readonly rows = { first: Infinity, last: -Infinity };
  /** A bit for each pixel. */
  private readonly broken: Uint32Array;

  constructor(readonly layout: Layout) {
    this.broken = new Uint32Array(Math.ceil((layout.width * layout.height) / 32));
  }

  /**
   * Returns a function that checks each row of the component. A subsampled sample counts at the first of its pixels.
   */
  watch(model: Model, limit: number): (codes: Uint32Array, row: number) => void {
    const { component, period, lines } = model;
    const [across, down] = lines === 'rows' ? [period.along, period.between] : [period.between, period.along];
    const expectedAt = expectedRows(model);
    const lastWrongRow = new Float64Array(component.columns).fill(-Infinity);
    return (codes, row) => {
      if (this.pixels > limit) return;
      const expected = expectedAt(row);
      for (let x = 0; x < codes.length; x++) {
        if (codes[x] === expected[x]) continue;
        const [isAfter, isBelow] = [lastWrongRow[x - across] === row, row - lastWrongRow[x] <= down];
        if (isBelow || (isAfter && codes[x - across] === codes[x])) this.joined++;
        if (isBelow && isAfter) this.enclosed++;
        lastWrongRow[x] = row;
        this.addSample(component, codes[x], expected[x]);
        this.addPixel(row * component.subY * this.layout.width + x * component.subX);
      }
    };
  }

  private addSample({ name, depth }: Component, code: number, expected: number): void {
    const flipped = code ^ expected;
    const isGarbled = (flipped & (flipped - 1)) !== 0;
    const isNudged = Math.abs(code - expected) === 1;
    this.samples++;
    this.garbled += Number(isGarbled);
    this.nudged += Number(isNudged);
    this.carried += Number(isGarbled && isNudged);
    // Components that share bytes, as in RGB565, have their bits on different lines.
    const owner = depth < 8 && !this.layout.raw ? ` of ${name}` : '';
    for (let bit = 0; bit < depth; bit++) {
      if (((flipped >>> bit) & 1) === 0) continue;
      const key = `bit ${bit}${owner}`;
      this.bits.set(key, (this.bits.get(key) ?? 0) + 1);
      this.raised += (code >>> bit) & 1;
    }
  }

  private addPixel(index: number): void {
    const [word, mask] = [Math.floor(index / 32), 1 << (index % 32)];
    if ((this.broken[word] & mask) === 0) this.pixels++;
    this.broken[word] |= mask;
    const y = Math.floor(index / this.layout.width);
    this.columns.add(index % this.layout.width);
    this.rows.first = Math.min(this.rows.first, y);
    this.rows.last = Math.max(this.rows.last, y);
  }

  /**
   * Whether the differences belong to the picture. Noise moves samples by a level and a drawing covers areas, whereas a
   * bad line flips bits.
   */
  get areNoiseOrDrawing(): boolean {
    const isNoise = this.nudged > this.samples / 2 && this.carried > this.samples / 10;
    return (
      isNoise || this.enclosed > this.samples / 3 || (this.garbled > this.samples / 4 && this.joined > this.samples / 3)
    );
  }

  /** The first broken pixels, with those side by side as one place. */
  get places(): Place[] {
    const { width } = this.layout;
    const places: Place[] = [];
    for (let word = 0; word < this.broken.length; word++) {
      for (let bit = 0; bit < 32 && this.broken[word] >>> bit !== 0; bit++) {
        if (((this.broken[word] >>> bit) & 1) === 0) continue;
        const [x, y, last] = [(32 * word + bit) % width, Math.floor((32 * word + bit) / width), places.at(-1)];
        if (last?.y === y && last.x + last.width === x) last.width++;
        else if (places.length === MAX_PLACES) return places;
        else places.push({ x, y, width: 1, height: 1 });
      }
    }
    return places;
  }
}

/** A marginal line fails all over the frame, so where the errors lie comes before which bits they are in. */
function causeOf({ bits, pixels, columns, rows: { first, last }, layout: { width, height } }: Errors): string {
  if (pixels <= FEW_BITS) return 'So few pixels do not show the cause: check more frames.';
  if (pixels >= LOCAL.inRows && last - first < LOCAL.share * height) {
    const rows = first === last ? `row ${first}` : `rows ${first} to ${last}`;
    return `All are in ${rows}, which suggests one damaged packet or burst rather than a marginal line.`;
  }
  if (pixels >= LOCAL.inColumn * columns.size && columns.size <= LOCAL.share * width) {
    const named = columns.size === 1 ? `column ${[...columns][0]}` : `${columns.size} columns`;
    return `All are in ${named}, which suggests a line buffer or, where the pattern changes there, a line that settles late.`;
  }
  if (bits.size === 1) return 'That data line is likely marginal: check its joint, level and timing.';
  return bits.size <= MOST_BITS_LISTED
    ? 'Those data lines are likely marginal, or the clock samples them too near an edge.'
    : 'Errors in so many bits point to the clock, the lanes or the memory rather than to one line.';
}

function wrongBitsNamed(errors: Errors): string {
  const { bits, raised } = errors;
  const sorted = [...bits].sort(([a, ofA], [b, ofB]) => ofB - ofA || a.localeCompare(b, 'en', { numeric: true }));
  const total = sorted.reduce((sum, [, count]) => sum + count, 0);
  const sense = raised === total ? ', read as 1 for 0' : raised === 0 ? ', read as 0 for 1' : '';
  const places = sorted.map(([bit, count]) => `${bit} in ${grouped(count)}`);
  const which = sorted.length > 1 ? listed(places, 'and') : total > 1 ? `always ${sorted[0][0]}` : sorted[0][0];
  const cause = total <= FEW_BITS ? 'Check more frames to see whether one data line is at fault.' : causeOf(errors);
  return `${counted(total, 'bit')} ${total > 1 ? 'are' : 'is'} wrong${sense}: ${which}. ${cause}`;
}

function cutNamed({ first, last, usual, wraps }: CutBars): string {
  return wraps
    ? ` One bar is split between its two sides, about ${first} and ${counted(last, 'pixel')} wide. The receiver missed the start of the frame, unless the sensor scrolls its pattern.`
    : ` Its outer bars are about ${first} and ${counted(last, 'pixel')} wide, and the others ${usual}: it is cropped, or out of step.`;
}

/** The part of the first bar that has come round to the far side. */
function lastBarOf({ last, isVertical }: CutBars, width: number, { from, to }: RowSpan): Place {
  return isVertical
    ? { x: width - last, y: from, width: last, height: to - from }
    : { x: 0, y: to - last, width, height: last };
}

async function modelsOf(frame: Frame, span: RowSpan, lines: Model['lines']): Promise<Model[] | undefined> {
  const models: Model[] = [];
  for (const component of colourComponents(frame.layout)) {
    const model = await modelOf(frame, component, span, lines);
    if (!model) return undefined;
    models.push(model);
  }
  return models;
}

/** Where the rows of `picture` are a test pattern, compares every sample with it. `patches` are of the main component. */
export async function findPatternErrors(
  frame: Frame,
  picture: RowSpan,
  patches: Patch[],
): Promise<Finding | undefined> {
  const { layout } = frame;
  const span = { from: picture.from, to: Math.min(picture.to, wholeRows(frame)) };
  const isExact = layout.components.every(({ sample, packings }) => sample !== 'float' && !packings[0].decompress);
  if (!isExact || Math.min(layout.width, span.to - span.from) < LEAST_SIDE) return undefined;
  if (!mayBePattern(patches, periodOf(layout))) return undefined;

  const total = layout.width * (span.to - span.from);
  for (const lines of ['rows', 'columns'] as const) {
    const models = await modelsOf(frame, span, lines);
    const pattern = models && patternOf(models, layout.format.model === 'yuv');
    if (!pattern) continue;
    const errors = new Errors(layout);
    for (const model of models) {
      const { component, span: rows } = model;
      const watcher = errors.watch(model, MOST_BROKEN * total);
      await readCodes(frame, component, range(rows.from, rows.to), [0, component.columns], watcher);
    }
    if (errors.pixels > MOST_BROKEN * total || errors.areNoiseOrDrawing) continue;
    if (pattern.mayBeUnlit && errors.nudged > errors.samples / 2) return undefined;

    const hasBlends = models.some(({ bands }) => bands.flat().some(({ isThin }) => isThin));
    const blends = hasBlends ? ' Lines that blend two bars are checked only where they are flat.' : '';
    const { name, cut } = pattern;
    const caveat = (cut ? cutNamed(cut) : '') + blends;
    const subject = `The frame is a noiseless test pattern (${name})`;
    if (errors.pixels === 0 && cut?.wraps) {
      const message = `The test pattern (${name}) wraps round.${caveat} No bit is wrong.`;
      return { id: 'pattern-errors', severity: 'warning', message, where: [lastBarOf(cut, layout.width, span)] };
    }
    if (errors.pixels === 0) {
      const message = `${subject}, with no errors: none of its ${grouped(total)} pixels breaks it.${caveat}`;
      return { id: 'pattern-errors', severity: 'info', message };
    }
    const where = errors.places;
    const breaks = errors.pixels > 1 ? 'break it, the first' : 'breaks it,';
    const message = `${subject}, and ${counted(errors.pixels, 'pixel')} of ${grouped(total)} ${breaks} at (${where[0].x}, ${where[0].y}). ${wrongBitsNamed(errors)}${caveat}`;
    return { id: 'pattern-errors', severity: 'warning', message, where };
  }
  return undefined;
}
