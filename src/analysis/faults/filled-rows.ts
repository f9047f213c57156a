import { readBytes } from '../../decode/byte-source';
import { componentCoverage, type Frame } from '../../decode/frame';
import { times } from '../../lists';
import { withWorkspace } from '../../simd/workspace';
import { hex } from '../../text';
import type { RowSpan } from './patches';

/** Rows that hold one byte, or one word, over and over. */
export interface Run extends RowSpan {
  fill: number;
}

const BAND_BYTES = 1 << 17;
/** Of a row longer than this, the start is read first. */
const LONG_ROW_BYTES = 16_384;

/** "zeros", "the byte 0xFF" or "the bytes 0x10 0x80" */
export function fillNamed(fill: number, unit: number): string {
  const bytes = times(unit, byte => Math.floor(fill / 256 ** (unit - 1 - byte)) % 256);
  return fill === 0 ? 'zeros' : `the byte${unit > 1 ? 's' : ''} ${bytes.map(byte => hex(byte)).join(' ')}`;
}

function addRow(runs: Run[], row: number, fill?: number): void {
  if (fill === undefined) return;
  const last = runs.at(-1);
  if (last?.to === row && last.fill === fill) last.to++;
  else runs.push({ from: row, to: row + 1, fill });
}

/** One plane's rows as bytes. */
export class PlaneRows {
  readonly count: number;
  /** Rows of the picture for each row of the plane. */
  readonly span: number;

  constructor(
    private readonly frame: Frame,
    private readonly plane: number,
    /** Bytes in which a fill repeats. */
    readonly unit: number,
  ) {
    const [first] = frame.layout.components.filter(component => component.plane === plane);
    this.count = componentCoverage(frame, first).rows;
    this.span = first.subY;
  }

  read(row: number, length: number): Promise<Uint8Array> {
    const { source, extents, layout } = this.frame;
    return readBytes(source, extents[this.plane].start + row * layout.planes[this.plane].pitch, length);
  }

  private fillOf(bytes: Uint8Array, from = 0, to = bytes.length): number | undefined {
    for (let at = from + this.unit; at < to; at++) if (bytes[at] !== bytes[at - this.unit]) return undefined;
    return this.unitAt(bytes, from);
  }

  private unitAt(bytes: Uint8Array, at: number): number {
    let value = 0;
    for (let byte = 0; byte < this.unit; byte++) value = 256 * value + bytes[at + byte];
    return value;
  }

  runs({ from, to }: RowSpan = { from: 0, to: this.count }): Promise<Run[]> {
    const { source, extents, layout } = this.frame;
    const { pitch, rowBytes } = layout.planes[this.plane];
    const bandRows = pitch > LONG_ROW_BYTES ? 1 : Math.floor(BAND_BYTES / pitch);
    const bandBytes = (rows: number): number => (rows - 1) * pitch + rowBytes;
    return withWorkspace(async workspace => {
      const band = workspace.bytes(workspace.allocate(bandBytes(bandRows)), bandBytes(bandRows));
      const runs: Run[] = [];
      for (let first = from; first < to; first += bandRows) {
        if (bandRows === 1 && this.fillOf(await this.read(first, Math.min(64, rowBytes))) === undefined) continue;
        const rows = Math.min(bandRows, to - first);
        await source.read(band.subarray(0, bandBytes(rows)), extents[this.plane].start + first * pitch);
        for (let index = 0; index < rows; index++)
          addRow(runs, first + index, this.fillOf(band, index * pitch, index * pitch + rowBytes));
      }
      return runs;
    });
  }

  /** Whether a row is picture that gives no sign of fading into the fill. */
  async isUnlike(row: number, fill: number): Promise<boolean> {
    if (row < 0 || row >= this.count) return true;
    const bytes = await this.read(row, this.frame.layout.planes[this.plane].rowBytes);
    let filled = 0;
    for (let at = 0; at < bytes.length; at += this.unit) if (this.unitAt(bytes, at) === fill) filled += this.unit;
    return filled < bytes.length * (fill === 0 ? 0.5 : 0.05) && this.fillOf(bytes) === undefined;
  }
}
