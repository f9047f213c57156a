import { type Frame, openFrame } from '../../decode/frame';
import type { Layout } from '../../layout/layout';

/** Frames of one layout: those of a file, or the first of each file of a series. */
export interface Capture {
  layout: Layout;
  count: number;
  isSeries: boolean;
  /** A file of a series is open only for the length of the job. */
  withFrame<T>(index: number, job: (frame: Frame) => Promise<T>): Promise<T>;
}

export function captureOf({ source, layout, sequence }: Frame): Capture {
  return {
    layout,
    count: sequence.count,
    isSeries: false,
    withFrame: async (index, job) => job(await openFrame(source, layout, index)),
  };
}
