import { pause } from '../../decode/byte-source';
import { wholeRows } from '../../decode/frame';
import { readSamples } from '../../decode/rows';
import { Stale } from '../../errors';
import { isWide, type Samples } from '../../formats/sample';
import type { Component } from '../../layout/layout';
import type { Rect } from '../../layout/rect';
import { range } from '../../lists';
import { withWorkspace } from '../../simd/workspace';
import type { Capture } from './capture';
import { NarrowSums, WideSums } from './temporal-sums';

/** Few enough for their sums to stay in the processor's cache, and enough for a long read of each frame. */
const BAND_SAMPLES = 2 ** 17;
const LEAST_BAND_ROWS = 16;

/** Some rows of a component over time. The rectangle counts in its samples, and the arrays run row by row. */
export interface Band extends Rect {
  means: Float64Array;
  /** With one less than the number of frames as divisor. Both are NaN where any frame has a NaN or an infinity. */
  variances: Float64Array;
}

export interface StackVisitor {
  /** Sees each row of each frame. `row` counts from the band's first. */
  row?(samples: Samples, row: number): void;
  band(band: Band): void;
}

/** Takes one band through all the frames before the next, so that memory depends on neither their size nor number. */
export function stack(
  capture: Capture,
  frames: number[],
  component: Component,
  rect: Rect,
  visitor: StackVisitor,
): Promise<void> {
  const { subX, subY } = component;
  const [x, top] = [Math.floor(rect.x / subX), Math.floor(rect.y / subY)];
  const [width, bottom] = [Math.ceil((rect.x + rect.width) / subX) - x, Math.ceil((rect.y + rect.height) / subY)];
  const bandRows = Math.min(bottom - top, Math.max(LEAST_BAND_ROWS, Math.floor(BAND_SAMPLES / width)));
  return withWorkspace(async workspace => {
    const length = bandRows * width;
    const sums = isWide(component) ? new WideSums(length) : new NarrowSums(length, workspace);
    for (let y = top; y < bottom; y += bandRows) {
      const rows = range(y, Math.min(bottom, y + bandRows));
      const add = (samples: Samples, row: number): void => {
        sums.add(samples, (row - y) * width);
        visitor.row?.(samples, row - y);
      };
      for (const index of frames) {
        await capture.withFrame(index, async frame => {
          if (wholeRows(frame) < frame.layout.height) throw new Stale();
          await readSamples(frame, component, rows, [x, x + width], add);
          sums.endFrame();
          if (index !== frames.at(-1)) return;
          await pause(frame.source);
          const band = { x, y, width, height: rows.length, ...sums.finish() };
          await pause(frame.source);
          visitor.band(band);
        });
      }
    }
  });
}
