import type { Frame } from '../decode/frame';
import { readPresent } from '../decode/present';
import { channelAt } from '../formats/cfa';

/** One channel's samples along a line. The first is at pixel `first`, and the rest follow `step` pixels apart. */
export interface Trace {
  channel: string;
  first: number;
  step: number;
  values: number[];
}

export interface Profile {
  row: Trace[];
  column: Trace[];
}

/** The raw values along the row and the column through a pixel. */
export async function profileAt(frame: Frame, x: number, y: number): Promise<Profile> {
  const { width, height, bayer, components } = frame.layout;
  const along = async (across: boolean): Promise<Trace[]> => {
    const traces: Trace[] = [];
    const line = across ? { x: 0, y, width, height: 1 } : { x, y: 0, width: 1, height };
    for (const component of components) {
      const values: number[] = [];
      await readPresent(frame, component, line, samples => {
        for (const value of samples) values.push(value);
      });
      if (!bayer)
        traces.push({ channel: component.name, first: 0, step: across ? component.subX : component.subY, values });
      for (const first of bayer ? [0, 1] : []) {
        const channel = channelAt(bayer ?? 'RGGB', across ? first : x, across ? y : first);
        traces.push({ channel, first, step: 2, values: values.filter((_, index) => index % 2 === first) });
      }
    }
    return traces;
  };
  return { row: await along(true), column: await along(false) };
}
